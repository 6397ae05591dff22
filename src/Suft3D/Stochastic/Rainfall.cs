using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>Storms that come as a Poisson process, with exponentially distributed depths.</summary>
/// <param name="Frequency">λ, the storms in a unit of time.</param>
/// <param name="Depth">α, their mean depth.</param>
public sealed record Rainfall(Seasonal Frequency, Seasonal Depth)
{
    /// <summary>The mean rate of rain at a time.</summary>
    public double MeanRate(double time) => Frequency.At(time) * Depth.At(time);

    /// <summary>The storms from time 0 on, without end. One seed always gives the same ones.</summary>
    public IEnumerable<(double Time, double Depth)> Storms(long seed)
    {
        // Storms are drawn at the highest frequency, and thinned to the season's (Lewis and Shedler).
        (RandomStream random, double highest) = (new RandomStream((ulong)seed).Branch("storms"), Frequency.At(Frequency.Peak));
        for (double time = random.Exponential() / highest; double.IsFinite(time); time += random.Exponential() / highest)
        {
            (double chance, double size) = (random.Uniform(), random.Exponential());
            if (chance * highest < Frequency.At(time))
            {
                yield return (time, size * Depth.At(time));
            }
        }
    }
}
