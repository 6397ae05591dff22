using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Simulations;

/// <summary>One measured feature beside its simulated value, in SI units. Either is null where there is none.</summary>
internal sealed record Comparison(string Column, string Feature, Dimension Dimension, double? Observed, double? Simulated)
{
    /// <summary>Of a single reading (s).</summary>
    public double? Time { get; init; }
}

/// <summary>What was measured of one column of the series: a curve, some features of it, or both.</summary>
internal sealed record Observation(Column Column)
{
    /// <summary>Fewer readings have no shape, and no spread that could stand for their error.</summary>
    public const int FewestInACurve = 5;

    /// <summary>The share of the peak that counts as arrival.</summary>
    public double Threshold { get; init; } = 0.01;

    public double? FirstArrival { get; init; }

    public double? PeakTime { get; init; }

    public double? Peak { get; init; }

    /// <summary>The share of all the solute supplied that has left through the column's boundary or well.</summary>
    public double? Recovery { get; init; }

    public BreakthroughCurve? Curve { get; init; }

    /// <summary>A factor on its residuals in a calibration.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The error of one reading. Without it, the curve's share of PHI is 1 less its Nash-Sutcliffe efficiency, and that of a few readings is their squared relative miss.</summary>
    public double? Error { get; init; }

    /// <summary>The relative error of each feature. Without it, a feature adds its squared relative miss to PHI.</summary>
    public double? FeatureError { get; init; }

    /// <inheritdoc cref="CurveTarget"/>
    public double? LogFloor { get; init; }

    public bool HasFeatures => (FirstArrival ?? PeakTime ?? Peak ?? Recovery) is not null;

    /// <summary>Whether its residuals are in standard deviations.</summary>
    public bool HasErrors => (Curve is null || Error is not null) && (!HasFeatures || FeatureError is not null);

    public bool IsFitted(double endTime) => Weight > 0 && (HasFeatures || Curve?.Until(endTime).Times.Length > 0);

    public IEnumerable<Comparison> Compare(RunResult result)
    {
        string name = Column.Name;
        var simulated = new BreakthroughCurve(result.Sampled["time"], result.Sampled[name]);
        BreakthroughCurve? measured = Curve?.Until(double.PositiveInfinity).Merged();
        CurveAnalysis? tracer = AsTracerCurve();
        bool fewShowAPeak = AreFewWithAPeak(measured);
        if (tracer is not null || fewShowAPeak || Curve is null || (FirstArrival ?? PeakTime ?? Peak) is not null)
        {
            BreakthroughCurve? shaped = fewShowAPeak || measured?.Times.Length >= FewestInACurve ? measured : null;
            double? arrival = FirstArrival ?? (tracer is null ? shaped?.FirstArrival(Threshold) : tracer.FirstArrival);
            yield return new(name, "first_arrival", Dimension.Time, arrival, simulated.FirstArrival(Threshold));
            yield return new(name, "peak_time", Dimension.Time, PeakTime ?? shaped?.PeakTime, simulated.PeakTime);
            yield return new(name, "peak", Column.Dimension, Peak ?? shaped?.Peak, simulated.Peak);
        }

        foreach ((int row, double time) in (measured?.Times.Length < FewestInACurve ? measured.Times : []).Index())
        {
            double? value = time <= simulated.Times[^1] * (1 + 1e-12) ? simulated.NearestAt(time) : null;
            yield return new(name, row == 0 ? "reading" : $"reading_{row + 1}", Column.Dimension, measured!.Values[row], value) { Time = time };
        }

        if (result.Series.Columns.Any(column => column.Name == $"{name}.mass"))
        {
            yield return new(name, "recovery", Dimension.None, Recovery, SimulatedRecovery(result.Budget));
        }

        if (Curve is not null)
        {
            (double RootMeanSquare, double? NashSutcliffe)? match = simulated.Against(Curve);
            yield return new(name, "rms_error", Column.Dimension, null, match?.RootMeanSquare);
            yield return new(name, "nash_sutcliffe", Dimension.None, null, match?.NashSutcliffe);
        }
    }

    /// <summary>Null if none of the solute was supplied.</summary>
    public double? SimulatedRecovery(ResultTable budget)
    {
        string[] names = Column.Name.Split('.');
        double supplied = budget
            .Columns.Where(column => column.Name.Split('.') is var line && line[0] == names[1] && line[^1] is "in" or "released" or "produced")
            .Sum(column => budget[column.Name][^1]);
        return supplied > 0 ? -budget[$"{names[1]}.{names[0]}.out"][^1] / supplied : null;
    }

    /// <summary>Whether readings that are too few for an analysis still rise and fall as a tracer does.</summary>
    private bool AreFewWithAPeak(BreakthroughCurve? measured)
    {
        const double LeastOverEnds = 2;
        return Column.Dimension == Dimension.Concentration
            && measured is { Values: [double first, .., double last], Times.Length: < FewestInACurve }
            && measured.Peak > LeastOverEnds * Math.Max(first, last);
    }

    /// <summary>Null unless the readings are many, are of a concentration, and rise clear of their background.</summary>
    private CurveAnalysis? AsTracerCurve()
    {
        if (Column.Dimension != Dimension.Concentration || Curve is null || Curve.Times.Where(time => time >= 0).Distinct().Count() < FewestInACurve)
        {
            return null;
        }

        double background = Baseline.Constant(Curve).Level;
        var analysis = new CurveAnalysis(Curve.Until(double.PositiveInfinity).Select((_, value) => value - background), Threshold);
        return analysis.IsOnlyNoise ? null : analysis;
    }
}
