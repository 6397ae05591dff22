using MathNet.Numerics.Statistics;

namespace Suft3D.Tracers;

/// <summary>The scatter of a record's readings, judged without a model of its curve.</summary>
internal static class ReadingNoise
{
    /// <summary>σ over the median absolute deviation, for normal noise.</summary>
    public const double SigmaPerMedianDeviation = 1.4826;

    /// <summary>In a shorter record, as of grab samples, neighbours differ by the curve and not by noise.</summary>
    private const int FewestInDenseRecord = 15;

    /// <summary>A low quantile of second differences ignores the curve's sharp parts. This one of |z| is 0.3853.</summary>
    private const double LowQuantile = 0.3;
    private const double LowQuantileOfNormal = 0.3853;

    /// <summary>The least of about seven normal readings lies so many σ below their median.</summary>
    private const double LeastOfFew = 1.35;

    /// <summary>The standard deviation of one reading.</summary>
    public static double Of(double[] values)
    {
        if (!IsDense(values))
        {
            return Math.Min((values.Median() - values.Min()) / LeastOfFew, DepartureFromOnePeak(values));
        }

        double curvature = Enumerable.Range(1, values.Length - 2).Select(k => Math.Abs(values[k - 1] - (2 * values[k]) + values[k + 1])).Quantile(LowQuantile);
        return Math.Max(curvature / (LowQuantileOfNormal * Math.Sqrt(6)), RoundingError(values));
    }

    /// <summary>The least difference between two readings that differ.</summary>
    public static double Resolution(double[] values)
    {
        double[] distinct = [.. values.Distinct().Order()];
        return distinct.Zip(distinct.Skip(1), (lower, higher) => higher - lower).DefaultIfEmpty().Min();
    }

    /// <summary>The standard deviation of rounding to that resolution.</summary>
    public static double RoundingError(double[] values) => Resolution(values) / Math.Sqrt(12);

    /// <summary>Running medians of three, which pass over single spikes. A short record is left as it is.</summary>
    public static double[] Smoothed(double[] values) =>
        IsDense(values) ? [.. values.Select((_, k) => new ArraySegment<double>(values, Math.Clamp(k - 1, 0, values.Length - 3), 3).Median())] : values;

    private static bool IsDense(double[] values) => values.Length >= FewestInDenseRecord;

    /// <summary>The largest fall before the highest reading, or rise after it.</summary>
    private static double DepartureFromOnePeak(double[] values)
    {
        int top = Array.IndexOf(values, values.Max());
        return Enumerable.Range(1, values.Length - 1).Select(k => (k <= top ? 1 : -1) * (values[k - 1] - values[k])).Append(0).Max();
    }
}
