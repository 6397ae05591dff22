using MathNet.Numerics.Statistics;

namespace Suft3D.Tracers;

/// <summary>The temporal moments of the load above background.</summary>
/// <param name="Load">∫Q·C dt.</param>
/// <param name="MeanTime">Its centroid.</param>
/// <param name="Variance">About that.</param>
/// <param name="Skewness">Positive for a tail.</param>
/// <param name="Volume">∫Q dt up to the mean time.</param>
internal sealed record CurveMoments(double Load, double MeanTime, double Variance, double Skewness, double Volume);

/// <summary>What a measured curve shows, in its own units. Time 0 is the injection.</summary>
internal sealed class CurveAnalysis
{
    private readonly double[] times,
        excess,
        smoothed;

    /// <summary>It needs at least five different times.</summary>
    public CurveAnalysis(BreakthroughCurve measured, double? background = null)
    {
        BreakthroughCurve curve = measured.Merged();
        (times, double[] values) = curve;

        // Second differences leave the noise and take out the curve. A low quantile of them ignores its sharp parts.
        double resolution = values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a)).Where(step => step > 0).DefaultIfEmpty().Min();
        Noise = Math.Max(
            Enumerable.Range(1, values.Length - 2).Select(k => Math.Abs(values[k - 1] - (2 * values[k]) + values[k + 1])).Quantile(0.3)
                / (0.3853 * Math.Sqrt(6)),
            values.Length > 20 ? 0.3 * resolution : 0
        );

        // A median of three passes over single spikes.
        double[] medians = [.. values.Select((_, k) => values[Math.Clamp(k - 1, 0, values.Length - 3)..][..3].Median())];
        int highest = Array.IndexOf(medians, medians.Max()),
            early = Array.FindIndex(medians, value => value > medians[0] + Math.Max(0.01 * (medians[highest] - medians[0]), 5 * Noise));
        Background = background ?? (early < 0 ? values : values[..Math.Max(1, (3 * early) / 4)]).Median();
        (excess, smoothed) = (Array.ConvertAll(values, value => value - Background), Array.ConvertAll(medians, value => value - Background));
        IsOnlyNoise = smoothed[highest] <= 5 * Noise;
        Peaks = IsOnlyNoise
            ? []
            :
            [
                .. FindPeaks(Math.Max(0.05 * smoothed[highest], 6 * Noise))
                    .Append(highest)
                    .Select(Summit)
                    .Distinct()
                    .Order()
                    .Select(k => (times[k], excess[k])),
            ];
        Threshold = Math.Max(0.01 * excess[Summit(highest)], 3 * Noise);
    }

    public double Background { get; }

    /// <summary>The standard deviation of one reading.</summary>
    public double Noise { get; }

    public bool IsOnlyNoise { get; }

    /// <summary>Above background, in order of time.</summary>
    public IReadOnlyList<(double Time, double Height)> Peaks { get; }

    /// <summary>What counts as tracer: 1 % of the peak, or three times the noise if that is more.</summary>
    public double Threshold { get; }

    /// <summary>The share of the peak that is left when the record ends.</summary>
    public double Unfinished => smoothed[^1] / smoothed.Max();

    /// <summary>The last rise through the threshold before the first peak. Null if the record starts above it.</summary>
    public double? FirstArrival =>
        Array.FindLastIndex(excess, Array.IndexOf(times, Peaks[0].Time), value => value < Threshold) is >= 0 and int before
            ? double.Lerp(times[before], times[before + 1], (Threshold - excess[before]) / (excess[before + 1] - excess[before]))
            : null;

    /// <summary>Taken from the last return to background before the tracer to the first after it, so that noise far out has no say.</summary>
    public CurveMoments Moments(Func<double, double> discharge)
    {
        int first = Math.Max(Array.FindLastIndex(excess, Array.IndexOf(times, Peaks[0].Time), value => value <= 0), 0);
        int last = Array.FindIndex(smoothed, Array.FindLastIndex(smoothed, value => value > Threshold), value => value <= 0) is >= 0 and int end
            ? end
            : times.Length - 1;
        double load = Moment(0, 0),
            mean = Moment(1, 0) / load,
            variance = Moment(2, mean) / load;
        return new(
            load,
            mean,
            variance,
            Moment(3, mean) / load / Math.Pow(variance, 1.5),
            Trapezoids([0, .. times.Where(time => time > 0 && time < mean), mean], (time, _) => discharge(time))
        );

        double Moment(int order, double about) =>
            Trapezoids(times[first..(last + 1)], (time, k) => discharge(time) * excess[first + k] * Math.Pow(time - about, order));
    }

    private static double Trapezoids(double[] at, Func<double, int, double> value) =>
        Enumerable.Range(1, at.Length - 1).Sum(k => 0.5 * (at[k] - at[k - 1]) * (value(at[k - 1], k - 1) + value(at[k], k)));

    /// <summary>A peak counts once the curve has risen to it, and fallen from it, by the prominence.</summary>
    private IEnumerable<int> FindPeaks(double prominence)
    {
        (int top, double trough) = (-1, 0);
        for (int k = 0; k < smoothed.Length; k++)
        {
            if (top >= 0 && smoothed[k] < smoothed[top] - prominence)
            {
                yield return top;
                (top, trough) = (-1, smoothed[k]);
            }

            trough = Math.Min(trough, smoothed[k]);
            top = smoothed[k] > (top < 0 ? trough + prominence : smoothed[top]) ? k : top;
        }
    }

    private int Summit(int near) => Enumerable.Range(near - 2, 5).Where(k => k >= 0 && k < excess.Length).MaxBy(k => excess[k]);
}
