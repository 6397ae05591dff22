using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO.Curves;
using Suft3D.IO.Units;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Fitting;

/// <summary>A curve that is ready for channels to be fitted to it. Times and values are in its own units.</summary>
/// <param name="Units">With the curve itself.</param>
/// <param name="Dilution">By a discharge that varies.</param>
/// <param name="Warnings">Of the record.</param>
internal sealed partial record FitInput(ChannelUnits Units, Func<double, double>? Dilution, string[] Warnings)
{
    public const string AllModels = "all";

    public double? LogFloor { get; init; }

    /// <summary>Of a steady injection, or 0.</summary>
    public double Duration { get; init; }

    public double Retardation { get; init; } = 1;

    public double Decay { get; init; }

    /// <param name="file">The curve.</param>
    /// <param name="flow">A constant discharge, or one that varies.</param>
    /// <param name="length">Of the channels (m).</param>
    /// <param name="tell">Takes what the user should know.</param>
    public static FitInput Of(CurveFile file, DischargeChoices flow, double? length, Action<string> tell)
    {
        var analysis = new CurveAnalysis(file.Curve);
        CheckSignal(file, analysis, tell);
        var warnings = new CurveWarnings(file.Readings, analysis, file.ShowTime);
        if (!flow.Varies)
        {
            return new(WithConstantFlow(file, flow, length, tell), null, [.. warnings.OfRecord()]);
        }

        Discharge discharge = flow.Read(file, tell)!;
        double mean = discharge.MeanOver(analysis.Curve);
        return Array.FindIndex(file.Curve.Times, time => discharge.At(time) == 0) is >= 0 and int dry
            ? throw new InputException(new(file.Path), $"nothing flows at {file.ShowTime(file.Curve.Times[dry])}, so no concentration can be fitted there; see --mask")
            : new(new(file, mean, "m3", length), time => mean / discharge.At(time), [.. warnings.OfRecord(), .. warnings.OfDischarge(discharge)]);
    }

    /// <summary>The model of a name, or all that suit the injection.</summary>
    public ChannelKind[] Kinds(string model) =>
        ChannelKind.All.Where(kind => model == AllModels || model == kind.Name).Where(kind => kind.HasMass || Duration == 0).ToArray() is { Length: > 0 } kinds
            ? kinds
            : throw new InputException(new("--duration"), "the decaying-injection model has an injection of its own");

    public ChannelProblem Problem(ChannelKind kind, ChannelControls controls, CancellationToken cancellation)
    {
        var responses = new ChannelResponses(kind)
        {
            Duration = Duration,
            Retardation = Retardation,
            Decay = Decay,
            Dilution = Dilution,
        };
        return new(responses, new CurveTarget(Units.File.Curve, LogFloor: LogFloor)) { Controls = controls, Cancellation = cancellation };
    }

    /// <summary>Refuses a count of channels that leaves nothing to fit, or more than the readings can give.</summary>
    public static void CheckCount(ChannelProblem[] problems, int channels, string option)
    {
        int[] free = Array.ConvertAll(problems, problem => problem.FreeCount(channels));
        if (free.Min() == 0)
        {
            throw new InputException(new("--fix"), "nothing is left to fit");
        }

        if (free.Max() >= problems[0].Readings)
        {
            throw new InputException(new(option), $"that is {free.Max()} parameters, for only {problems[0].Readings} readings; ask for fewer channels");
        }
    }

    [GeneratedRegex(@"^\s*(?<number>[-+0-9.]+(?:[eE][-+]?[0-9]+)?)\s*(?<volume>[^/\s]*)\s*(?:/\s*(?<time>\w+)\s*$)?")]
    private static partial Regex WrittenFlow();

    private static void CheckSignal(CurveFile file, CurveAnalysis analysis, Action<string> tell)
    {
        const double NoiseRange = 10;
        const double NotableLevel = 0.01;
        BreakthroughCurve curve = file.Curve;
        double level = Baseline.Constant(curve).Level;
        if (new CurveAnalysis(curve.Select((_, value) => value - level)).IsOnlyNoise && curve.Times.Length > 20 && curve.Peak - curve.Values.Min() <= NoiseRange * analysis.Noise)
        {
            throw new InputException(new(file.Path), "the curve is only noise: nothing rises clear of the background");
        }

        double least = Math.Max(ChannelProblem.StrongShare * curve.Peak, 0);
        if (!curve.Times.Where((time, row) => time > 0 && curve.Values[row] > least).Any())
        {
            throw new InputException(new(file.Path), "the curve does not rise above zero after the injection; check --start and --background");
        }

        if (Math.Abs(level) > NotableLevel * curve.Peak && file.Readings.Cleaned.Baseline is null)
        {
            tell($"notice: the curve starts at about {level:G3}; if that is background, give --background");
        }
    }

    /// <summary>Brings the curve and the flow to common units.</summary>
    private static ChannelUnits WithConstantFlow(CurveFile file, DischargeChoices flow, double? length, Action<string> tell)
    {
        double discharge = flow.ReadConstant()!.Value;
        GroupCollection parts = WrittenFlow().Match(flow.Constant!).Groups;
        if (parts["volume"].Length == 0)
        {
            return new(file, discharge, null, length);
        }

        if (file.TimeUnit is null)
        {
            file = Unit.Parse(parts["time"].Value)?.Dimension == Dimension.Time
                ? file with { TimeUnit = parts["time"].Value }
                : throw new InputException(new(file.Path), "its times have no unit; give --time-unit");
            tell($"notice: the times have no unit, and are taken to be in the flow's, {file.TimeUnit}; --time-unit gives another");
        }

        string volume = Unit.Parse(parts["volume"].Value)?.Dimension == Dimension.Volume ? parts["volume"].Value : "m3";
        return new(file, discharge * file.TimeSize!.Value / Unit.Parse(volume)!.Value.Size, volume, length);
    }
}
