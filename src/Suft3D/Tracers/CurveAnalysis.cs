namespace Suft3D.Tracers;

/// <summary>The temporal moments of the load above background.</summary>
/// <param name="Load">∫Q·C dt.</param>
/// <param name="MeanTime">Its centroid.</param>
/// <param name="Variance">About that.</param>
/// <param name="Skewness">Positive for a tail.</param>
/// <param name="Volume">∫Q dt up to the mean time.</param>
internal sealed record CurveMoments(double Load, double MeanTime, double Variance, double Skewness, double Volume)
{
    /// <summary>Readings far below the background can give moments that no tracer has.</summary>
    public bool ArePossible => Load > 0 && MeanTime > 0 && Variance >= 0;
}

/// <summary>What a curve shows, in its own units. Its background has been taken off, and time 0 is the injection.</summary>
internal sealed class CurveAnalysis
{
    /// <summary>In times the noise: what a curve must reach, what a peak must stand out by, and what counts as tracer.</summary>
    private const double SignalOverNoise = 5;
    private const double ProminenceOverNoise = 6;
    private const double TracerOverNoise = 3;

    /// <summary>What a peak must stand out by, as a share of the highest.</summary>
    private const double ProminenceShare = 0.05;

    private readonly double[] times;
    private readonly double[] values;
    private readonly double[] smoothed;

    /// <param name="measured">With at least three different times.</param>
    /// <param name="arrivalShare">The share of the peak that counts as tracer.</param>
    public CurveAnalysis(BreakthroughCurve measured, double arrivalShare = 0.01)
    {
        Curve = measured.Merged();
        (times, values) = Curve;
        Noise = ReadingNoise.Of(values);
        smoothed = ReadingNoise.Smoothed(values);
        int highest = Array.IndexOf(smoothed, smoothed.Max());
        IsOnlyNoise = smoothed[highest] <= SignalOverNoise * Noise;
        double prominence = Math.Max(ProminenceShare * smoothed[highest], ProminenceOverNoise * Noise);
        IEnumerable<int> summits = IsOnlyNoise ? [] : FindPeaks(prominence).Append(highest).Select(Summit).Distinct().Order();
        Peaks = [.. summits.Select(row => (times[row], values[row]))];
        Threshold = Math.Max(arrivalShare * values[Summit(highest)], TracerOverNoise * Noise);
        Passage = IsOnlyNoise ? new([], []) : FindPassage();
    }

    /// <summary>With one value at each time.</summary>
    public BreakthroughCurve Curve { get; }

    /// <summary>The standard deviation of one reading.</summary>
    public double Noise { get; }

    public bool IsOnlyNoise { get; }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<(double Time, double Height)> Peaks { get; }

    /// <summary>What counts as tracer: a share of the peak, or three times the noise if that is more.</summary>
    public double Threshold { get; }

    /// <summary>The readings from the last return to background before the tracer to the first after it, so that noise far out has no say.</summary>
    public BreakthroughCurve Passage { get; }

    /// <summary>The share of the peak that is left when the record ends.</summary>
    public double Unfinished => smoothed[^1] / smoothed.Max();

    /// <summary>The last rise through the threshold before the first peak. Null if the record starts above it.</summary>
    public double? FirstArrival =>
        !IsOnlyNoise && values[FirstPeak] >= Threshold && Array.FindLastIndex(values, FirstPeak, value => value < Threshold) is >= 0 and int before
            ? double.Lerp(times[before], times[before + 1], (Threshold - values[before]) / (values[before + 1] - values[before]))
            : null;

    private int FirstPeak => Array.IndexOf(times, Peaks[0].Time);

    /// <summary>Of the passage.</summary>
    public CurveMoments Moments(Func<double, double> discharge)
    {
        double load = Moment(0, 0);
        double mean = Moment(1, 0) / load;
        double variance = Moment(2, mean) / load;
        double[] untilMean = [0, .. times.Where(time => time > 0 && time < mean), mean];
        double volume = new BreakthroughCurve(untilMean, [.. untilMean.Select(discharge)]).Area();
        return new(load, mean, variance, Moment(3, mean) / load / Math.Pow(variance, 1.5), volume);

        double Moment(int order, double about) =>
            Passage.Select((row, value) => discharge(Passage.Times[row]) * value * Math.Pow(Passage.Times[row] - about, order)).Area();
    }

    private BreakthroughCurve FindPassage()
    {
        int first = Array.FindLastIndex(values, FirstPeak, value => value <= 0);
        int lastTracer = Math.Max(Array.FindLastIndex(smoothed, value => value > Threshold), FirstPeak);
        int last = Array.FindIndex(smoothed, lastTracer, value => value <= 0);
        return new BreakthroughCurve(times, values).Where(row => row >= first && (last < 0 || row <= last));
    }

    /// <summary>A peak counts once the curve has risen to it, and fallen from it, by the prominence. A rise counts from the background at the lowest.</summary>
    private IEnumerable<int> FindPeaks(double prominence)
    {
        int top = -1;
        double trough = 0;
        for (int k = 0; k < smoothed.Length; k++)
        {
            if (top >= 0 && smoothed[k] < smoothed[top] - prominence)
            {
                yield return top;
                top = -1;
                trough = smoothed[k];
            }

            trough = Math.Max(Math.Min(trough, smoothed[k]), 0);
            top = smoothed[k] > (top < 0 ? trough + prominence : smoothed[top]) ? k : top;
        }
    }

    /// <summary>The highest reading near a peak of the smoothed curve.</summary>
    private int Summit(int near) =>
        ReferenceEquals(smoothed, values) ? near : Enumerable.Range(near - 2, 5).Where(k => k >= 0 && k < values.Length).MaxBy(k => values[k]);
}
