using System.CommandLine;
using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;
using Suft3D.IO.Units;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Cli;

/// <summary>A curve that is ready to be fitted.</summary>
/// <param name="Units">With the curve itself.</param>
/// <param name="Dilution">By a discharge that varies.</param>
/// <param name="Warnings">Of the record.</param>
internal sealed record FitInput(ChannelUnits Units, Func<double, double>? Dilution, string[] Warnings);

/// <summary>The options that say what a blind fit is of: the curve, the test and the model.</summary>
internal sealed partial class FitProblemOptions
{
    private const string All = "all";

    private readonly DischargeOptions flow;
    private readonly Option<string> model = new("--model") { Description = "The channels' model.", DefaultValueFactory = _ => ChannelKind.All[0].Name };
    private readonly QuantityOption logFloor = new("--log-floor", Quantity.Number.Above(0), "Fits ln(C + this), which gives the tail its say. In the curve's unit.");
    private readonly Option<string?> weights = new("--weight-column") { Description = "A column of weights, such as 1 over each reading's error.", HelpName = "name" };
    private readonly QuantityOption duration = new("--duration", Quantity.Number.AtLeast(0), "Of a steady injection, in the curve's unit of time. By default it is instantaneous.");
    private readonly QuantityOption retardation = new("--retardation", Quantity.Number.AtLeast(1), "The tracer's, if it is known.");
    private readonly QuantityOption decay = new("--decay", Quantity.Number.AtLeast(0), "The tracer's rate, for each of the curve's units of time.");
    private readonly QuantityOption length = new("--length", Quantity.Length.Above(0), "Of the channels, for their velocities and dispersion. Without it, omega is ω·L.");

    public FitProblemOptions(Command command)
    {
        Curve = new(command);
        flow = new(command, Curve, "A constant discharge Q. A bare number is a volume for each of the curve's units of time.");
        model.AcceptOnlyFromAmong([.. ChannelKind.All.Select(kind => kind.Name), All]);
        length.Aliases.Add("--distance");
        Array.ForEach<Option>([model, logFloor, weights, duration, retardation, decay, length], command.Add);
    }

    public CurveOptions Curve { get; }

    public ChannelKind[] Kinds(ParseResult parsed) =>
        ChannelKind.All.Where(kind => parsed.GetValue(model) is All || parsed.GetValue(model) == kind.Name).Where(kind => kind.HasMass || !(duration.Read(parsed) > 0)).ToArray()
            is { Length: > 0 } kinds
            ? kinds
            : throw new InputException(new(duration.Name), "the decaying-injection model has an injection of its own");

    public FitInput Read(ParseResult parsed, BackgroundMethod background, TextWriter messages)
    {
        if (parsed.GetValue(flow.Constant) is null && !flow.Varies(parsed))
        {
            throw new InputException(new(flow.Constant.Name), "it is required, unless --flow-column or --flow-file gives a discharge that varies");
        }

        CurveFile file = Curve.Read(
            parsed,
            messages,
            choices => choices with { WeightColumn = parsed.GetValue(weights), Background = background, OtherColumns = flow.ColumnsInCurveFile(parsed) }
        );
        var analysis = new CurveAnalysis(file.Curve);
        CheckSignal(file, analysis, Curve.Path(parsed), messages);
        var warnings = new CurveWarnings(file.Readings, analysis, file.ShowTime);
        if (!flow.Varies(parsed))
        {
            return new(WithConstantFlow(parsed, file, messages), null, [.. warnings.OfRecord()]);
        }

        Discharge discharge = flow.Read(parsed, file, messages)!;
        double mean = discharge.MeanOver(analysis.Curve);
        return Array.FindIndex(file.Curve.Times, time => discharge.At(time) == 0) is >= 0 and int dry
            ? throw new InputException(new(Curve.Path(parsed)), $"nothing flows at {file.ShowTime(file.Curve.Times[dry])}, so no concentration can be fitted there; see --mask")
            : new(new(file, mean, "m3", length.Read(parsed)), time => mean / discharge.At(time), [.. warnings.OfRecord(), .. warnings.OfDischarge(discharge)]);
    }

    public ChannelProblem Problem(ParseResult parsed, FitInput input, ChannelKind kind, ChannelControls controls, CancellationToken cancellation)
    {
        var responses = new ChannelResponses(kind)
        {
            Duration = duration.Read(parsed) ?? 0,
            Retardation = retardation.Read(parsed) ?? 1,
            Decay = decay.Read(parsed) ?? 0,
            Dilution = input.Dilution,
        };
        return new(responses, new CurveTarget(input.Units.File.Curve, LogFloor: logFloor.Read(parsed))) { Controls = controls, Cancellation = cancellation };
    }

    [GeneratedRegex(@"^\s*(?<number>[-+0-9.]+(?:[eE][-+]?[0-9]+)?)\s*(?<volume>[^/\s]*)\s*(?:/\s*(?<time>\w+)\s*$)?")]
    private static partial Regex WrittenFlow();

    private static void CheckSignal(CurveFile file, CurveAnalysis analysis, string path, TextWriter messages)
    {
        const double NoiseRange = 10;
        const double NotableLevel = 0.01;
        BreakthroughCurve curve = file.Curve;
        double level = Baseline.Constant(curve).Level;
        if (new CurveAnalysis(curve.Select((_, value) => value - level)).IsOnlyNoise && curve.Times.Length > 20 && curve.Peak - curve.Values.Min() <= NoiseRange * analysis.Noise)
        {
            throw new InputException(new(path), "the curve is only noise: nothing rises clear of the background");
        }

        double least = Math.Max(ChannelProblem.StrongShare * curve.Peak, 0);
        if (!curve.Times.Where((time, row) => time > 0 && curve.Values[row] > least).Any())
        {
            throw new InputException(new(path), "the curve does not rise above zero after the injection; check --start and --background");
        }

        if (Math.Abs(level) > NotableLevel * curve.Peak && file.Readings.Cleaned.Baseline is null)
        {
            messages.WriteLine($"notice: the curve starts at about {level:G3}; if that is background, give --background");
        }
    }

    /// <summary>Brings the curve and the flow to common units.</summary>
    private ChannelUnits WithConstantFlow(ParseResult parsed, CurveFile file, TextWriter messages)
    {
        double discharge = flow.Constant.Read(parsed)!.Value;
        GroupCollection parts = WrittenFlow().Match(parsed.GetValue(flow.Constant)!).Groups;
        if (parts["volume"].Length == 0)
        {
            return new(file, discharge, null, length.Read(parsed));
        }

        if (file.TimeUnit is null)
        {
            file = Unit.Parse(parts["time"].Value)?.Dimension == Dimension.Time
                ? file with { TimeUnit = parts["time"].Value }
                : throw new InputException(new(Curve.Path(parsed)), "its times have no unit; give --time-unit");
            messages.WriteLine($"notice: the times have no unit, and are taken to be in the flow's, {file.TimeUnit}; --time-unit gives another");
        }

        string volume = Unit.Parse(parts["volume"].Value)?.Dimension == Dimension.Volume ? parts["volume"].Value : "m3";
        return new(file, discharge * file.TimeSize!.Value / Unit.Parse(volume)!.Value.Size, volume, length.Read(parsed));
    }
}
