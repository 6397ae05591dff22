using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Suft3D.Tracers.Cleaning;

/// <summary>Finds runs of up to three readings that stand clear of their neighbours.</summary>
internal static class Spikes
{
    private const int LongestRun = 3;

    /// <summary>The neighbours on each side.</summary>
    private const int Reach = 4;

    /// <summary>In standard deviations.</summary>
    private const double Threshold = 5;

    /// <summary>By row. Hampel's filter bears several spikes in a window, and a parabola then finds those that hide on a steep limb.</summary>
    public static bool[] Find(BreakthroughCurve curve)
    {
        double noise = ReadingNoise.Of(curve.Values);
        bool[] found = [.. curve.Values.Select((_, row) => curve.Values.Length > 2 * Reach && FailsHampel(curve, row, noise))];
        int[] rest = [.. Enumerable.Range(0, found.Length).Where(row => !found[row])];
        BreakthroughCurve left = curve.Where(row => !found[row]);
        double lowest = left.Values.Min();
        for (int length = 1; length <= LongestRun; length++)
        {
            for (int first = Reach; first + length + Reach <= rest.Length; first++)
            {
                if (MissesParabola(left, first, length, noise, lowest))
                {
                    Array.ForEach(rest[first..(first + length)], row => found[row] = true);
                }
            }
        }

        return found;
    }

    /// <summary>Whether each reading of a run lies far off the parabola through its neighbours.</summary>
    private static bool MissesParabola(BreakthroughCurve curve, int first, int length, double noise, double lowest)
    {
        // Eight neighbours may by chance show less noise than there is, so it counts as at least this share of the signal.
        const double LeastShare = 0.02;
        const int Coefficients = 3;
        (double[] times, double[] values) = curve;
        int[] neighbours = [.. Enumerable.Range(first - Reach, Reach), .. Enumerable.Range(first + length, Reach)];
        double[] offsets = Array.ConvertAll(neighbours, row => times[row] - times[first]);
        double least = Math.Max(noise, LeastShare * (neighbours.Average(row => values[row]) - lowest));
        if (offsets.Distinct().Count() < Coefficients || Math.Abs(values[first] - values[first - 1]) + Math.Abs(values[first + length - 1] - values[first + length]) < Threshold * least)
        {
            return false;
        }

        var parabola = Polynomial.Fit(offsets, Array.ConvertAll(neighbours, row => values[row]), Coefficients - 1);
        double scatter = Math.Sqrt(neighbours.Sum(row => Miss(row) * Miss(row)) / (neighbours.Length - Coefficients));
        return Enumerable.Range(first, length).All(row => Math.Abs(Miss(row)) > Threshold * Math.Max(scatter, least));

        double Miss(int row) => values[row] - parabola.Evaluate(times[row] - times[first]);
    }

    /// <summary>Hampel's test, about the window's median slope.</summary>
    private static bool FailsHampel(BreakthroughCurve curve, int row, double noise)
    {
        (double[] times, double[] values) = curve;
        int first = Math.Clamp(row - Reach, 0, values.Length - (2 * Reach) - 1);
        int[] window = [.. Enumerable.Range(first, (2 * Reach) + 1)];
        double slope = window[1..].Where(k => times[k] > times[k - 1]).Select(k => (values[k] - values[k - 1]) / (times[k] - times[k - 1])).DefaultIfEmpty().Median();
        double[] levelled = Array.ConvertAll(window, k => values[k] - (slope * (times[k] - times[row])));
        double median = levelled.Median();
        double scatter = Math.Max(noise, ReadingNoise.SigmaPerMedianDeviation * levelled.Select(value => Math.Abs(value - median)).Median());
        int side = Math.Sign(values[row] - median);

        // The foot of a steep limb stands clear of its window too, but not of the readings further up that limb.
        return StandsClearOf(levelled) && StandsClearOf(values[first..row]) && StandsClearOf(values[(row + 1)..(window[^1] + 1)]);

        bool StandsClearOf(double[] others) => others.Length == 0 || side * (values[row] - others.Median()) > Threshold * scatter;
    }
}
