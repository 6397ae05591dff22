namespace Suft3D.Conduits;

/// <summary>A conduit's size from a tracer's travel time and the discharges at its ends (Li and Liu 2014). Any consistent units serve.</summary>
/// <param name="UpperRadius">Of the upstream half.</param>
/// <param name="LowerRadius">Of the downstream half.</param>
/// <param name="Seepage">The flux through the wall.</param>
/// <param name="UpperTravelTime">The time spent in the upstream half.</param>
/// <param name="SpreadingTime">How long dispersion smears a front at the spring: 8·√(aZ)/W, with the larger radius and the mean speed (inequality 19).</param>
public sealed record ConduitEstimate(double UpperRadius, double LowerRadius, double Seepage, double UpperTravelTime, double SpreadingTime)
{
    /// <summary>Appendix C, which for a ratio of 1 is equations 17 and 18.</summary>
    /// <param name="length">Z, along the conduit.</param>
    /// <param name="travelTime">T, of the tracer's peak.</param>
    /// <param name="sinkFlow">Q0.</param>
    /// <param name="springFlow">QS, which must be larger.</param>
    /// <param name="radiusRatio">k, the upstream half's radius over the downstream half's.</param>
    public static ConduitEstimate Of(double length, double travelTime, double sinkFlow, double springFlow, double radiusRatio = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(((double[])[length, travelTime, sinkFlow, radiusRatio]).Min(), "every argument");
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(springFlow, sinkFlow);
        double middleFlow = (sinkFlow + (radiusRatio * springFlow)) / (1 + radiusRatio),
            upper = Math.Log(middleFlow / sinkFlow),
            lower = Math.Log(springFlow / middleFlow);
        double upperTime = travelTime * radiusRatio * upper / (lower + (radiusRatio * upper));
        double radius = Math.Sqrt(2 * (middleFlow - sinkFlow) * upperTime / (Math.PI * length * upper));
        return new(
            radius,
            radius / radiusRatio,
            (middleFlow - sinkFlow) / (Math.PI * radius * length),
            upperTime,
            8 * travelTime * Math.Sqrt(Math.Max(radius, radius / radiusRatio) / length)
        );
    }

    /// <summary>Z, for a conduit of known upstream radius a. For a ratio of 1 it is equation 18: Z = (QS - Q0)·T/(π·a²·ln(QS/Q0)).</summary>
    internal static double LengthOf(double radius, double travelTime, double sinkFlow, double springFlow, double radiusRatio) =>
        Math.Pow(Of(1, travelTime, sinkFlow, springFlow, radiusRatio).UpperRadius / radius, 2);

    /// <summary>Inequality 19, taking "much less than 1" as under a tenth.</summary>
    public bool MayIgnoreDispersion(double injectionTime) => SpreadingTime < 0.1 * injectionTime;
}
