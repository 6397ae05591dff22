namespace Suft3D.Stochastic;

/// <summary>A value that follows the year: mean·(1 + amplitude·cos(2π·(t - peak)/year)). Any consistent units serve.</summary>
/// <param name="Mean">Over a year.</param>
/// <param name="Amplitude">As a share of the mean, from 0 to 1.</param>
/// <param name="Peak">A time at which it is highest.</param>
/// <param name="Year">The length of a year. By default it is in seconds.</param>
public sealed record Seasonal(double Mean, double Amplitude = 0, double Peak = 0, double Year = 365.25 * 86400)
{
    /// <summary>The value at a time.</summary>
    public double At(double time) => Mean * (1 + (Amplitude * Math.Cos(Angle(time))));

    internal double Integral(double from, double to) =>
        Mean * (to - from + (Amplitude * Year / Math.Tau * (Math.Sin(Angle(to)) - Math.Sin(Angle(from)))));

    private double Angle(double time) => Math.Tau * (time - Peak) / Year;
}
