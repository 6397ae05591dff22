using Suft3D.IO.Fitting;

namespace Suft3D.Workbench.State;

/// <summary>What a setting changes, and so which results it puts out of date.</summary>
internal enum Stage
{
    Curve,
    Fit,
    Neither,
}

/// <summary>A field of the workbench. It has the name of the command's option that does the same, and takes the same text.</summary>
/// <param name="Name">That option's, without its dashes.</param>
/// <param name="Label">Beside the field.</param>
/// <param name="Hint">In the field while it is blank.</param>
/// <param name="Stage">What it changes.</param>
internal sealed record Setting(string Name, string Label, string Hint, Stage Stage = Stage.Curve)
{
    /// <summary>Parts the items of a list.</summary>
    public const char Separator = ';';

    private const string Found = "as the file says";

    private static readonly List<Setting> Declared = [];

    public static IReadOnlyList<Setting> All => Declared;

    public static Setting Column { get; } = Add(new("column", "Column of values", Found));

    public static Setting Unit { get; } = Add(new("unit", "Unit of values", "such as ug/L"));

    public static Setting TimeColumn { get; } = Add(new("time-column", "Column of times", Found));

    public static Setting TimeUnit { get; } = Add(new("time-unit", "Unit of time", "such as h"));

    public static Setting Start { get; } = Add(new("start", "Injected at", "a time, or 2024-04-16 06:00"));

    public static Setting Dates { get; } = Add(new("dates", "Order of dates", Found) { Choices = ["day-first", "month-first", "year-first"] });

    public static Setting DecimalMark { get; } = Add(new("decimal", "Decimal mark", Found) { Choices = ["point", "comma"] });

    public static Setting Missing { get; } = Add(new("missing", "Marks of no value", "such as -9999; -1"));

    public static Setting WeightColumn { get; } = Add(new("weight-column", "Column of weights", "none"));

    public static Setting Calibration { get; } = Add(new("calibration", "File of standards", "none") { IsFile = true });

    public static Setting Dye { get; } = Add(new("dye", "Dye", "if it has several"));

    public static Setting Dyes { get; } = Add(new("dyes", "Dyes in the water", "all of them"));

    public static Setting Factor { get; } = Add(new("factor", "Or a factor", "0.5 mg/L per uS/cm"));

    public static Setting From { get; } = Add(new("from", "From", "the first reading"));

    public static Setting Until { get; } = Add(new("until", "Until", "the last reading"));

    public static Setting Mask { get; } = Add(new("mask", "Masks", "such as 10..12; 30..31"));

    public static Setting TurbidityColumn { get; } = Add(new("turbidity-column", "Column of turbidity", "none"));

    public static Setting TurbidityFactor { get; } = Add(new("turbidity-factor", "Turbidity factor", "is estimated"));

    public static Setting Despike { get; } = Add(new("despike", "Spikes", "are kept") { Choices = ["true"], Words = ["are left out"] });

    public static Setting Background { get; } = Add(new("background", "Background", "constant, if it is plain") { Suggestions = ["constant", "sloping", "none"] });

    public static Setting Baseline { get; } = Add(new("baseline", "Free of tracer", "found from the curve"));

    public static Setting Resample { get; } = Add(new("resample", "Resample every", "no resampling"));

    public static Setting Flow { get; } = Add(new("flow", "Discharge", "such as 40 L/s"));

    public static Setting FlowColumn { get; } = Add(new("flow-column", "Or its column", "none"));

    public static Setting FlowFile { get; } = Add(new("flow-file", "Or its file", "none") { IsFile = true });

    public static Setting FlowUnit { get; } = Add(new("flow-unit", "Unit of that record", Found));

    public static Setting Mass { get; } = Add(new("mass", "Injected mass", "such as 200 g"));

    public static Setting Distance { get; } = Add(new("distance", "Distance", "such as 770 m"));

    public static Setting Duration { get; } = Add(new("duration", "Injection lasted", "0"));

    public static Setting Retardation { get; } = Add(new("retardation", "Retardation", "1"));

    public static Setting Decay { get; } = Add(new("decay", "Decay rate", "0"));

    public static Setting LogFloor { get; } = Add(new("log-floor", "Fit ln(C + this)", "fit C itself"));

    public static Setting LeastSquares { get; } = Add(new("least-squares", "Error model", "correlated noise", Stage.Fit) { Choices = ["true"], Words = ["plain least squares"] });

    public static Setting Alike { get; } = Add(new("alike", "Draw together", "such as peclet", Stage.Fit));

    public static Setting Regularization { get; } = Add(new("regularization", "Regularisation weight", "the default", Stage.Fit));

    public static Setting TargetPhi { get; } = Add(new("target-phi", "Target PHI", "none", Stage.Fit));

    public static Setting MostChannels { get; } = Add(new("max-channels", "Most channels", "3", Stage.Neither));

    public static Setting Models { get; } = Add(new("model", "Models", "the present one", Stage.Neither) { Choices = [FitInput.AllModels], Words = ["all four"] });

    public static Setting Recalibrates { get; } = Add(new("recalibrate", "Method", "linear theory", Stage.Neither) { Choices = ["true"], Words = ["recalibrate each sample"] });

    public static Setting Samples { get; } = Add(new("samples", "Samples", "100", Stage.Neither));

    public static Setting Seed { get; } = Add(new("seed", "Seed", "1", Stage.Neither));

    public static Setting SaveName { get; } = Add(new("name", "Name", "after the file", Stage.Neither));

    /// <summary>All that it may be, besides blank. With none, it is typed.</summary>
    public string[] Choices { get; private init; } = [];

    /// <summary>For those choices, where they do not speak for themselves.</summary>
    public string[] Words { get; private init; } = [];

    public string[] Suggestions { get; private init; } = [];

    /// <summary>Whether it is a path from the workbench's folder.</summary>
    public bool IsFile { get; private init; }

    public string Option => $"--{Name}";

    public static Setting? Of(string option) => Declared.Find(setting => setting.Option == option);

    public static string[] Items(string? text) => text?.Split(Separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static Setting Add(Setting setting)
    {
        Declared.Add(setting);
        return setting;
    }
}
