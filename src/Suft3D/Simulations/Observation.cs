using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Simulations;

/// <summary>One measured feature beside its simulated value, in SI units. Either is null where there is none.</summary>
internal sealed record Comparison(string Column, string Feature, Dimension Dimension, double? Observed, double? Simulated)
{
    /// <summary>Of a single reading (s).</summary>
    public double? Time { get; init; }

    /// <summary>Of a single reading of a profile (m).</summary>
    public double? Depth { get; init; }
}

/// <summary>What was measured of one column of the series or of a profile: a curve, some features of it, or both.</summary>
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

    /// <summary>Set if it is of a profile: its name, the time, and the column of its table. The curve then runs down in depth.</summary>
    public (string Name, double Time, string Column)? Profile { get; init; }

    /// <summary>What its curve runs along.</summary>
    public Column Axis => Profile is null ? new("time", Dimension.Time) : DepthProfile.Depth;

    /// <summary>The times at which the series is wanted.</summary>
    public double[] Times => Profile is null ? Curve?.Times ?? [] : [];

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

    public bool IsFitted(double endTime) => Weight > 0 && (HasFeatures || Readings(endTime)?.Times.Length > 0);

    /// <summary>Those that lie within a run.</summary>
    public BreakthroughCurve? Readings(double endTime) => Profile is null ? Curve?.Until(endTime) : Curve;

    /// <summary>One reading, with nothing simulated yet.</summary>
    public Comparison Reading(string feature, double place, double value) =>
        new(Column.Name, feature, Column.Dimension, value, null) { Time = Profile?.Time ?? place, Depth = Profile is null ? null : place };

    /// <summary>It is empty for a profile that the run did not reach.</summary>
    public BreakthroughCurve Simulated(RunResult result) =>
        Profile is not { } profile ? new(result.Sampled["time"], result.Sampled[Column.Name])
        : result.Profiles.FirstOrDefault(taken => taken.Name == profile.Name && taken.Time == profile.Time) is { } found ? new(found.Table[Axis.Name], found.Table[profile.Column])
        : new([], []);

    public IEnumerable<Comparison> Compare(RunResult result)
    {
        string name = Column.Name;
        BreakthroughCurve simulated = Simulated(result);
        if (simulated.Times.Length == 0)
        {
            yield break;
        }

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
            yield return Reading(row == 0 ? "reading" : $"reading_{row + 1}", time, measured!.Values[row]) with { Simulated = value };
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
            && Profile is null
            && measured is { Values: [double first, .., double last], Times.Length: < FewestInACurve }
            && measured.Peak > LeastOverEnds * Math.Max(first, last);
    }

    /// <summary>Null unless the readings are many, are of a concentration, and rise clear of their background.</summary>
    private CurveAnalysis? AsTracerCurve()
    {
        if (Column.Dimension != Dimension.Concentration || Profile is not null || Curve is null || Curve.Times.Where(time => time >= 0).Distinct().Count() < FewestInACurve)
        {
            return null;
        }

        double background = Baseline.Constant(Curve).Level;
        var analysis = new CurveAnalysis(Curve.Until(double.PositiveInfinity).Select((_, value) => value - background), Threshold);
        return analysis.IsOnlyNoise ? null : analysis;
    }
}
