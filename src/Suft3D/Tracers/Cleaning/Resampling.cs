namespace Suft3D.Tracers.Cleaning;

internal static class Resampling
{
    /// <summary>One mean reading, at its mean time, for each step from time 0 that holds any. A gap stays a gap.</summary>
    public static BreakthroughCurve Means(BreakthroughCurve curve, double step)
    {
        // Rounding must not put a reading that starts a step into the one before.
        const double Slack = 1e-9;
        int[][] bins = [.. Enumerable.Range(0, curve.Times.Length).GroupBy(row => Math.Floor((curve.Times[row] / step) + Slack), (_, rows) => rows.ToArray())];
        return new(Each(rows => rows.Average(row => curve.Times[row])), Each(rows => rows.Average(row => curve.Values[row])))
        {
            Limits = curve.Limits is { } limits ? Each(rows => rows.Min(row => limits[row])) : null,
            IsOverRange = curve.IsOverRange is { } isOver ? Each(rows => rows.Any(row => isOver[row])) : null,
            Weights = curve.Weights is { } weights ? Each(rows => WeightOfMean(rows, weights)) : null,
        };

        T[] Each<T>(Converter<int[], T> summarize) => Array.ConvertAll(bins, summarize);
    }

    /// <summary>A weight is 1 over an error.</summary>
    private static double WeightOfMean(int[] rows, double[] weights) => rows.Length / Math.Sqrt(rows.Sum(row => 1 / (weights[row] * weights[row])));
}
