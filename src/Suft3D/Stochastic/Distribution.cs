using MathNet.Numerics.Distributions;

namespace Suft3D.Stochastic;

/// <summary>What an uncertain number may be.</summary>
/// <param name="Quantile">From a share between 0 and 1 to a value, so that one uniform number gives one draw.</param>
/// <param name="Least">No draw is lower.</param>
/// <param name="Most">No draw is higher.</param>
internal sealed record Distribution(Func<double, double> Quantile, double Least, double Most)
{
    /// <summary>Shares stay this far from 0 and 1, where a quantile may be infinite.</summary>
    private const double Tail = 1e-12;

    /// <summary>Whether it is the logarithm that is uniform or normal.</summary>
    public bool IsLog { get; init; }

    public bool IsDiscrete { get; init; }

    /// <summary>The normal distribution that stands for it within its bounds, of the logarithm if <see cref="IsLog"/>. Null if it is flat there.</summary>
    public (double Mean, double Deviation)? Bell { get; init; }

    public static Distribution Uniform(double least, double most) => new(share => double.Lerp(least, most, share), least, most);

    public static Distribution LogUniform(double least, double most) => new(share => least * Math.Pow(most / least, share), least, most) { IsLog = true };

    public static Distribution Triangle(double least, double mode, double most)
    {
        var triangle = new Triangular(least, most, mode);
        return new(triangle.InverseCumulativeDistribution, least, most) { Bell = (mode, triangle.StdDev) };
    }

    /// <summary>What lies beyond the bounds is left out, and not piled onto them.</summary>
    public static Distribution Gaussian(double mean, double deviation, double least, double most)
    {
        double from = Normal.CDF(mean, deviation, least);
        double to = Normal.CDF(mean, deviation, most);
        return to - from > 1e-6
            ? new(share => Normal.InvCDF(mean, deviation, double.Lerp(from, to, share)), least, most) { Bell = (mean, deviation) }
            : throw new ModelException("'min' and 'max' leave almost none of the distribution");
    }

    public static Distribution LogGaussian(double median, double deviation, double least, double most)
    {
        Distribution logarithm = Gaussian(Math.Log(median), deviation, Math.Log(Math.Max(least, 0)), Math.Log(most));
        return new(share => Math.Exp(logarithm.Quantile(share)), Math.Max(least, 0), most) { IsLog = true, Bell = logarithm.Bell };
    }

    /// <summary>Each value is as likely.</summary>
    public static Distribution Choice(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return new(share => sorted[(int)(share * sorted.Length)], sorted[0], sorted[^1]) { IsDiscrete = true };
    }

    /// <summary>The value whose normal score is given: F⁻¹(Φ(z)).</summary>
    public double AtScore(double score) => Quantile(Math.Clamp(Normal.CDF(0, 1, score), Tail, 1 - Tail));

    /// <summary>The same, counted in a unit of some size.</summary>
    public Distribution InUnitsOf(double size) =>
        this with
        {
            Quantile = share => Quantile(share) / size,
            Least = Least / size,
            Most = Most / size,
            Bell = Bell is not var (mean, deviation) ? null : IsLog ? (mean - Math.Log(size), deviation) : (mean / size, deviation / size),
        };
}
