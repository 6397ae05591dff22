using MathNet.Numerics.Statistics;

namespace Suft3D.Tracers.Cleaning;

internal enum BackgroundMethod
{
    None,
    Constant,
    Sloping,

    /// <summary>Constant if the record plainly has one, and otherwise none.</summary>
    IfPlain,
}

/// <summary>A span of time, both ends included.</summary>
internal readonly record struct Stretch(double From, double To)
{
    public bool Holds(double time) => time >= From && time <= To;
}

/// <summary>The steps from a record to a curve of tracer alone, in the order in which they act. Time 0 is the injection.</summary>
internal sealed record CleaningPlan
{
    public Stretch Window { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public Stretch[] Masks { get; init; } = [];

    public BreakthroughCurve? Turbidity { get; init; }

    /// <summary>Without it, it is estimated from the record.</summary>
    public double? TurbidityFactor { get; init; }

    public bool RemovesSpikes { get; init; }

    public BackgroundMethod Background { get; init; }

    /// <summary>In place of a method.</summary>
    public double? BackgroundLevel { get; init; }

    /// <summary>Those that hold no tracer, if the user names them.</summary>
    public Stretch[] BaselineStretches { get; init; } = [];

    public double? ResamplingStep { get; init; }

    public CleanedCurve Apply(CleanedCurve record)
    {
        record = LeaveOut(record, "window", "outside the window", row => !Window.Holds(record.Curve.Times[row]));
        record = LeaveOut(record, "masks", "within a mask", row => Array.Exists(Masks, mask => mask.Holds(record.Curve.Times[row])));
        if (record.Curve.Times is [] or [.., < 0])
        {
            throw new ModelException("no reading is left after the injection; check its time, the window and the masks");
        }

        record = CorrectTurbidity(record);
        if (RemovesSpikes)
        {
            bool[] isSpike = Spikes.Find(record.Curve);
            record = LeaveOut(record, "spikes", "in spikes", row => isSpike[row]);
        }

        record = SubtractBackground(record);
        record = record with { Earlier = record.Curve.Where(row => record.Curve.Times[row] < 0) };
        record = LeaveOut(record, "injection", "before the injection", row => record.Curve.Times[row] < 0);
        return ResamplingStep is { } step && Resampling.Means(record.Curve, step) is var means
            ? record.Then(CleanedCurve.ResamplingStep, $"{record.Curve.Times.Length} readings became {means.Times.Length} means", means)
            : record;
    }

    private static CleanedCurve LeaveOut(CleanedCurve record, string name, string where, Func<int, bool> isLeftOut)
    {
        BreakthroughCurve kept = record.Curve.Where(row => !isLeftOut(row));
        int count = record.Curve.Times.Length - kept.Times.Length;
        return count == 0 ? record : record.Then(name, count == 1 ? $"1 reading {where} was left out" : $"{count} readings {where} were left out", kept);
    }

    private CleanedCurve CorrectTurbidity(CleanedCurve record)
    {
        if (Turbidity?.Merged() is not { } measured)
        {
            return record;
        }

        double[] turbidity = Array.ConvertAll(record.Curve.Times, measured.NearestAt);
        double factor = TurbidityFactor
            ?? TurbidityEffect.Estimate(record.Curve.Values, turbidity)
            ?? throw new ModelException("the turbidity never changes sharply enough to show its effect; give the turbidity factor");
        string origin = TurbidityFactor is null ? ", a factor estimated from its sharp changes" : "";
        return record.Then("turbidity", $"{factor:G4} times the turbidity was taken off{origin}", record.Curve.Select((row, value) => value - (factor * turbidity[row])));
    }

    private CleanedCurve SubtractBackground(CleanedCurve record)
    {
        BreakthroughCurve curve = record.Curve;
        if (FindBaseline(curve) is not { } line)
        {
            return record;
        }

        string description = line.Slope == 0
            ? $"a level of {line.Level:G4} was taken off"
            : $"a line from {line.At(curve.Times[0]):G4} to {line.At(curve.Times[^1]):G4} was taken off";
        record = record with { Baseline = line };
        return line is (0, 0) ? record : record.Then(CleanedCurve.BackgroundStep, description, curve.Select((row, value) => value - line.At(curve.Times[row])));
    }

    private Baseline? FindBaseline(BreakthroughCurve curve)
    {
        BreakthroughCurve[] stretches = Array.ConvertAll(BaselineStretches, stretch => curve.Where(row => stretch.Holds(curve.Times[row])));
        if (Array.Exists(stretches, stretch => stretch.Times.Length == 0))
        {
            throw new ModelException("a stretch of the baseline holds no reading");
        }

        return Background switch
        {
            _ when BackgroundLevel is { } level => new(level),
            BackgroundMethod.None => null,
            BackgroundMethod.Sloping => stretches.Length > 0 ? Baseline.Through(stretches) : Baseline.Sloping(curve),
            _ when stretches.Length > 0 => new(stretches.SelectMany(stretch => stretch.Values).Median()),
            _ => Background == BackgroundMethod.Constant || Baseline.IsPlain(curve) ? Baseline.Constant(curve) : null,
        };
    }
}
