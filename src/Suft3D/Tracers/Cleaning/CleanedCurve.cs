namespace Suft3D.Tracers.Cleaning;

/// <summary>One thing that was done to a record. Readings are in the unit that each curve has.</summary>
internal sealed record CleaningStep(string Name, string Description, BreakthroughCurve Before, BreakthroughCurve After);

/// <summary>A record as it was read, and all that was done to it.</summary>
internal sealed record CleanedCurve(BreakthroughCurve Raw)
{
    public const string CalibrationStep = "calibration";
    public const string BackgroundStep = "background";
    public const string ResamplingStep = "resampling";

    public CleaningStep[] Steps { get; private init; } = [];

    /// <summary>What was taken off, if anything.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>The readings before the injection, less the background.</summary>
    public BreakthroughCurve Earlier { get; init; } = new([], []);

    public BreakthroughCurve Curve => Steps is [.., var last] ? last.After : Raw;

    public CleanedCurve Then(string name, string description, BreakthroughCurve after) => this with { Steps = [.. Steps, new(name, description, Curve, after)] };
}
