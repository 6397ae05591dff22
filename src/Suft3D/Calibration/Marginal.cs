using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Suft3D.Calibration;

/// <summary>One parameter before and after the data, in SI.</summary>
/// <param name="Name">The parameter's.</param>
/// <param name="Dimension">Its dimension.</param>
/// <param name="Samples">Of the posterior.</param>
/// <param name="Prior">Its quantiles at even shares, ascending. Empty if it had no prior.</param>
/// <param name="IsLog">Whether it is best seen on a logarithmic axis.</param>
internal sealed record Marginal(string Name, Dimension Dimension, double[] Samples, double[] Prior, bool IsLog)
{
    /// <summary>The data have informed what they narrow to this share of its prior spread, or shift by this many of its standard deviations.</summary>
    public const double Narrowed = 0.75;
    public const double Shifted = 0.5;

    private const int PriorQuantiles = 1000;

    /// <summary>Null if it had no prior. It is judged on normal scores, so that the prior's shape makes no difference.</summary>
    public bool? IsInformed
    {
        get
        {
            if (Prior.Length == 0)
            {
                return null;
            }

            (double Mean, double Deviation) before = Prior.Select(ScoreOf).MeanStandardDeviation();
            (double Mean, double Deviation) after = Samples.Select(ScoreOf).MeanStandardDeviation();
            return after.Deviation < Narrowed * before.Deviation || Math.Abs(after.Mean - before.Mean) > Shifted * before.Deviation;
        }
    }

    /// <param name="parameter">Its values are in a unit of its own.</param>
    /// <param name="dimension">Its dimension.</param>
    /// <param name="size">Of that unit in SI.</param>
    /// <param name="samples">In that unit.</param>
    public static Marginal Of(Parameter parameter, Dimension dimension, double size, IEnumerable<double> samples)
    {
        IEnumerable<double> shares = Enumerable.Range(0, parameter.Prior is null ? 0 : PriorQuantiles).Select(k => (k + 0.5) / PriorQuantiles);
        double[] prior = [.. shares.Select(share => size * parameter.Prior!.Quantile(share))];
        return new(parameter.Name, dimension, [.. samples.Select(value => size * value)], prior, parameter.IsLog);
    }

    /// <summary>Equal values, as those of a choice are, share their middle rank.</summary>
    private double ScoreOf(double value)
    {
        double rank = 0.5 * (Prior.Count(quantile => quantile < value) + Prior.Count(quantile => quantile <= value));
        return Normal.InvCDF(0, 1, (rank + 0.5) / (Prior.Length + 1));
    }
}
