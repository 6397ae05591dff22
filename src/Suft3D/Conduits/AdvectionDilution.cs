using MathNet.Numerics.Integration;

namespace Suft3D.Conduits;

/// <summary>
/// The exact solution for a uniform conduit that gains seepage evenly and has no dispersion (Li and Liu 2014, equation B1).
/// Any consistent units serve.
/// </summary>
/// <param name="InletSpeed">W0, the speed of the water at the sinkhole.</param>
/// <param name="DilutionTime">τ, the conduit's area over its lateral inflow: a/2q for a radius a and a seepage flux q. It is above 0 and finite.</param>
public sealed record AdvectionDilution(double InletSpeed, double DilutionTime)
{
    /// <summary>The time that water takes from the sinkhole to a distance (equation 8).</summary>
    public double TravelTime(double distance) => DilutionTime * Math.Log(1 + (distance / (InletSpeed * DilutionTime)));

    /// <summary>The concentration at a distance from the sinkhole and a time. A term that is not given is zero.</summary>
    /// <param name="distance">z.</param>
    /// <param name="time">t.</param>
    /// <param name="initial">The concentration at time 0, by distance.</param>
    /// <param name="sinkhole">The concentration at the sinkhole, by time.</param>
    /// <param name="seepage">The concentration of the seepage, by distance and time.</param>
    public double Concentration(
        double distance,
        double time,
        Func<double, double>? initial = null,
        Func<double, double>? sinkhole = null,
        Func<double, double, double>? seepage = null
    )
    {
        double entered = time - TravelTime(distance),
            start = Math.Max(entered, 0);
        double carried = (entered > 0 ? sinkhole?.Invoke(entered) : initial?.Invoke(Place(0))) ?? 0;
        return (Undiluted(start) * carried)
            + (
                seepage is null || start == time
                    ? 0
                    : GaussKronrodRule.Integrate(when => Undiluted(when) * seepage(Place(when), when), start, time, out _, out _) / DilutionTime
            );

        double Undiluted(double when) => Math.Exp((when - time) / DilutionTime);

        // Equation B2: where this water was.
        double Place(double when) => ((distance + (InletSpeed * DilutionTime)) * Undiluted(when)) - (InletSpeed * DilutionTime);
    }
}
