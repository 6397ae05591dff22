using MathNet.Numerics.Statistics;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Tracers;

/// <summary>Finds what makes a record's figures untrustworthy. Each is null where the record is free of it.</summary>
internal sealed class RecordDefects(CleanedCurve record, CurveAnalysis analysis)
{
    /// <summary>A defect matters if it changes the area under the curve by this share, or reaches this share of its peak.</summary>
    private const double Material = 0.05;

    /// <summary>A level stands clear of the noise at so many times it.</summary>
    private const double ClearOfNoise = 5;

    private readonly double peak = analysis.Peaks.Select(summit => summit.Height).DefaultIfEmpty().Max();

    /// <summary>The longest interval within the tracer's passage that is far longer than both its neighbours.</summary>
    public Stretch? Gap
    {
        get
        {
            const double OverNeighbours = 2.5;
            (double[] times, double[] values) = analysis.Curve;
            double least = Material * analysis.Passage.Area();
            IEnumerable<int> gaps =
                from row in Enumerable.Range(1, analysis.IsOnlyNoise ? 0 : times.Length - 1)
                where Interval(row) > OverNeighbours * Math.Max(Interval(row - 1), Interval(row + 1))
                let higher = Math.Max(values[row - 1], values[row])
                where higher > analysis.Threshold && Interval(row) * higher > least
                orderby Interval(row) descending
                select row;
            return gaps.Select(row => (Stretch?)new Stretch(times[row - 1], times[row])).FirstOrDefault();

            double Interval(int row) => row > 0 && row < times.Length ? times[row] - times[row - 1] : 0;
        }
    }

    /// <summary>Where readings are marked as over the instrument's range, or stand on a flat top with steep sides.</summary>
    public Stretch? Clipping
    {
        get
        {
            BreakthroughCurve marked = record.Curve.Where(row => record.Curve.IsOverRange?[row] == true);
            return marked.Times is [double first, ..] ? new(first, marked.Times[^1]) : FlatTop();
        }
    }

    /// <summary>The level on which the record ends, if that is off the background and is not on its way back.</summary>
    public double? Drift
    {
        get
        {
            const int FewestInATenth = 3;
            const double LeastShareOfArea = 0.02;
            const double SlowestReturn = 0.9;
            (double[] times, double[] values) = analysis.Curve;
            int tenth = Math.Max(values.Length / 10, FewestInATenth);
            if (analysis.IsOnlyNoise || values.Length < 5 * tenth)
            {
                return null;
            }

            double last = values[^tenth..].Median();
            double before = values[^(2 * tenth)..^tenth].Median();
            bool matters = Math.Abs(last) > 2 * analysis.Noise && 0.5 * Math.Abs(last) * times[^1] > LeastShareOfArea * analysis.Passage.Area();
            return matters && last < 0.5 * peak && Math.Abs(last) >= SlowestReturn * Math.Abs(before) ? last : null;
        }
    }

    /// <summary>The lowest point, if it is far below the background.</summary>
    public (double Time, double Value)? Dip => Furthest(analysis.Curve, side: -1);

    /// <summary>The highest point before the injection, if it is far above the background.</summary>
    public (double Time, double Value)? EarlyRise => Furthest(record.Earlier, side: 1);

    private (double Time, double Value)? Furthest(BreakthroughCurve curve, int side)
    {
        double least = Math.Max(Material * peak, ClearOfNoise * analysis.Noise);
        return ReadingNoise.Smoothed(curve.Values).Any(value => side * value > least) ? curve.Times.Zip(curve.Values).MaxBy(point => side * point.Second) : null;
    }

    /// <summary>A smooth peak that rounding has flattened falls by only a few steps of the resolution beside its top.</summary>
    private Stretch? FlatTop()
    {
        const int FewestOnTop = 3;
        const double LeastFall = 10;
        HashSet<double> kept = [.. (Array.Find(record.Steps, step => step.Name == CleanedCurve.ResamplingStep)?.Before ?? record.Curve).Times];
        (double[] times, double[] values) = record.Raw.Where(row => kept.Contains(record.Raw.Times[row]));
        double top = values.Max();
        int first = Array.IndexOf(values, top);
        int last = first + values.Skip(first).TakeWhile(value => value == top).Count() - 1;
        bool isFlat = last - first + 1 >= FewestOnTop && first >= 2 && last + 2 < values.Length;
        return isFlat && top - Math.Max(values[first - 2], values[last + 2]) > LeastFall * ReadingNoise.Resolution(values) ? new(times[first], times[last]) : null;
    }
}
