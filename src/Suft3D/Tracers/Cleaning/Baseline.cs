using MathNet.Numerics.Statistics;

namespace Suft3D.Tracers.Cleaning;

/// <summary>The background under a curve: Level + Slope·t.</summary>
internal sealed record Baseline(double Level, double Slope = 0)
{
    /// <summary>The tracer has arrived once the curve has made this share of its rise, and risen by so many times the noise.</summary>
    private const double ArrivalShare = 0.01;
    private const double ArrivalOverNoise = 5;

    /// <summary>The last readings before that hold some tracer already.</summary>
    private const double CleanShare = 0.75;

    /// <summary>A sloping background takes this share of the readings, at the record's end, to be free of tracer.</summary>
    private const double EndShare = 0.12;

    private const int FewestForALevel = 3;

    /// <summary>The median of the readings before the tracer arrives, those before the injection among them.</summary>
    public static Baseline Constant(BreakthroughCurve curve) => new(BeforeArrival(curve).Values.Median());

    /// <summary>The line through the medians of those readings and of the last ones.</summary>
    public static Baseline Sloping(BreakthroughCurve curve)
    {
        int first = curve.Times.Length - Math.Max(FewestForALevel, (int)(EndShare * curve.Times.Length));
        return Through([BeforeArrival(curve), curve.Where(row => row >= first)]);
    }

    /// <summary>The least-squares line through the medians of stretches that hold no tracer. One stretch is taken as its two halves.</summary>
    public static Baseline Through(BreakthroughCurve[] stretches)
    {
        if (stretches is [{ Times.Length: > 1 and int count } only])
        {
            stretches = [only.Where(row => row < count / 2), only.Where(row => row >= count / 2)];
        }

        double[] times = Array.ConvertAll(stretches, stretch => stretch.Times.Median());
        double[] levels = Array.ConvertAll(stretches, stretch => stretch.Values.Median());
        if (times.Min() == times.Max())
        {
            return new(levels.Average());
        }

        (double level, double slope) = MathNet.Numerics.Fit.Line(times, levels);
        return new(level, slope);
    }

    /// <summary>Whether the record starts on a level that is plainly no noise, and no foot of the curve either, and never falls far below it.</summary>
    public static bool IsPlain(BreakthroughCurve curve)
    {
        const double LeastShareOfPeak = 1e-3;
        const double LeastOverScatter = 3;
        double[] before = BeforeArrival(curve).Values;
        double level = before.Median();
        double scatter = Math.Max(ReadingNoise.Of(curve.Values), before.StandardDeviation());
        return before.Length >= FewestForALevel
            && Math.Abs(level) > Math.Max(LeastOverScatter * scatter, LeastShareOfPeak * (curve.Peak - level))
            && curve.Values[^FewestForALevel..].Median() > level - (0.5 * Math.Abs(level));
    }

    public double At(double time) => Level + (Slope * time);

    private static BreakthroughCurve BeforeArrival(BreakthroughCurve curve)
    {
        int injection = curve.Times.Count(time => time < 0);
        double[] after = ReadingNoise.Smoothed(curve.Values)[injection..];
        double start = injection >= FewestForALevel ? curve.Values[..injection].Median() : after[0];
        double rise = Math.Max(ArrivalShare * (after.Max() - start), ArrivalOverNoise * ReadingNoise.Of(curve.Values));
        int arrival = Array.FindIndex(after, value => value > start + rise);
        int count = arrival < 0 ? curve.Times.Length : Math.Max(1, injection + (int)(CleanShare * arrival));
        return curve.Where(row => row < count);
    }
}
