namespace Suft3D.Tracers;

/// <summary>The tail beyond a record's end: C = Level·exp(-Rate·(t - Start)). Real tails fall more slowly, so it gives a lower bound.</summary>
internal sealed record ExponentialTail(double Start, double Level, double Rate)
{
    private const int FewestReadings = 3;

    /// <summary>∫C dt.</summary>
    public double Area => Level / Rate;

    /// <summary>The centroid of that.</summary>
    public double MeanTime => Start + (1 / Rate);

    /// <summary>Fitted to the last third of the readings after the last peak. Null if the record reaches the background, or is not falling.</summary>
    public static ExponentialTail? Fit(CurveAnalysis analysis)
    {
        if (analysis.IsOnlyNoise || analysis.Passage.Times[^1] < analysis.Curve.Times[^1])
        {
            return null;
        }

        (double[] times, double[] values) = analysis.Passage;
        int count = Math.Max(times.Count(time => time > analysis.Peaks[^1].Time) / 3, FewestReadings);
        if (count > times.Length || times[^count] < analysis.Peaks[^1].Time || values[^count..].Min() <= analysis.Noise)
        {
            return null;
        }

        double[] beforeEnd = Array.ConvertAll(times[^count..], time => time - times[^1]);
        (double level, double slope) = MathNet.Numerics.Fit.Exponential(beforeEnd, values[^count..]);

        // A fall that is slower than this over the whole record cannot be told from a background.
        return -slope * times[^1] > 0.5 ? new(times[^1], level, -slope) : null;
    }

    public double At(double time) => Level * Math.Exp(-Rate * (time - Start));
}
