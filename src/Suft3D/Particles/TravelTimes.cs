using System.Numerics.Tensors;

namespace Suft3D.Particles;

/// <summary>How long the mass of one solute that has left through one port had been in the model.</summary>
internal sealed class TravelTimes(string solute, string outlet, double endTime)
{
    private const int BinsInDecade = 100,
        Bins = 8 * BinsInDecade;

    /// <summary>The mass in each bin of age (kg), and last the sum of mass times age.</summary>
    private readonly double[] sums = new double[Bins + 1];

    public string Solute => solute;

    public string Outlet => outlet;

    /// <summary>kg.</summary>
    public double Mass => TensorPrimitives.Sum<double>(sums.AsSpan(0, Bins));

    /// <summary>s.</summary>
    public double Mean => sums[Bins] / Mass;

    /// <summary>Ages (s), from the last with no mass to the first with all, each with the share of the mass that is younger.</summary>
    public IEnumerable<(double Age, double Share)> Cumulative()
    {
        (double total, double younger) = (Mass, 0);
        for (
            int edge = Array.FindIndex(sums, mass => mass > 0);
            edge >= 0 && edge <= Array.FindLastIndex(sums, Bins - 1, mass => mass > 0) + 1;
            younger += sums[edge++]
        )
        {
            yield return (endTime * Math.Pow(10, (double)(edge - Bins) / BinsInDecade), Math.Min(younger / total, 1));
        }
    }

    public double Quantile(double share) =>
        Cumulative()
            .Zip(Cumulative().Skip(1))
            .Where(bin => bin.Second.Share >= share)
            .Select(bin => double.Lerp(bin.First.Age, bin.Second.Age, (share - bin.First.Share) / (bin.Second.Share - bin.First.Share)))
            .FirstOrDefault(double.NaN);

    public void Add(double age, double mass)
    {
        sums[(int)Math.Clamp(Bins + (BinsInDecade * Math.Log10(age / endTime)), 0, Bins - 1)] += mass;
        sums[Bins] += mass * age;
    }

    public void Sync(SavedState saved) => saved.Sync($"particles.travel.{solute}.{outlet}", sums);
}
