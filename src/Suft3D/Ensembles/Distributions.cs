using MathNet.Numerics.Distributions;

namespace Suft3D.Ensembles;

/// <summary>Distributions as quantile functions, so that one uniform value gives one draw.</summary>
internal static class Distributions
{
    public static Func<double, double> Uniform(double least, double most) => share => double.Lerp(least, most, share);

    public static Func<double, double> LogUniform(double least, double most) => share => least * Math.Pow(most / least, share);

    public static Func<double, double> Triangle(double least, double mode, double most) => share => Triangular.InvCDF(least, most, mode, share);

    /// <summary>What lies beyond the bounds is left out, and not piled onto them.</summary>
    public static Func<double, double> Gaussian(double mean, double deviation, double least, double most)
    {
        (double from, double to) = (Normal.CDF(mean, deviation, least), Normal.CDF(mean, deviation, most));
        return to - from > 1e-6
            ? share => Normal.InvCDF(mean, deviation, double.Lerp(from, to, share))
            : throw new ModelException("'min' and 'max' leave almost none of the distribution");
    }

    public static Func<double, double> LogGaussian(double median, double deviation, double least, double most)
    {
        Func<double, double> logarithm = Gaussian(Math.Log(median), deviation, Math.Log(Math.Max(least, 0)), Math.Log(most));
        return share => Math.Exp(logarithm(share));
    }
}
