using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Cli;

internal sealed partial class FitCommand : Command
{
    private const string All = "all";

    private readonly QuantityOption flow = new(
        "--flow",
        new Quantity("volume/time", Dimension.Discharge).Above(0),
        "Q. A bare number is a volume for each of the curve's units of time."
    )
    {
        Required = true,
    };
    private readonly Option<string> model = new("--model")
    {
        Description = "The channels' model.",
        DefaultValueFactory = _ => ChannelKind.All[0].Name,
    };
    private readonly CountOption most = new("--max-channels", 3, 1, 30, "Every count from 1 to this is fitted."),
        threads = CountOption.Threads(),
        samples = CountOption.Samples(),
        seed = CountOption.Seed();
    private readonly QuantityOption background = new("--background", Quantity.Number, "Taken off the curve first, in its unit.");
    private readonly QuantityOption logFloor = new(
        "--log-floor",
        Quantity.Number.Above(0),
        "Fits ln(C + this), which gives the tail its say. In the curve's unit."
    );
    private readonly Option<string?> weights = new("--weight-column")
    {
        Description = "A column of weights, such as 1 over each reading's error.",
        HelpName = "name",
    };
    private readonly QuantityOption duration = new(
        "--duration",
        Quantity.Number.AtLeast(0),
        "Of a steady injection, in the curve's unit of time. By default it is instantaneous."
    );
    private readonly QuantityOption retardation = new("--retardation", Quantity.Number.AtLeast(1), "The tracer's, if it is known.");
    private readonly QuantityOption decay = new("--decay", Quantity.Number.AtLeast(0), "The tracer's rate, for each of the curve's units of time.");
    private readonly QuantityOption length = new(
        "--length",
        Quantity.Length.Above(0),
        "Of the channels, for the mobile-immobile model. By default 1 m, so that omega is ω·L."
    );

    public FitCommand(TextWriter output, TextWriter messages)
        : base(
            "fit",
            "Fits independent channels to a measured curve, with no starting values. Example: suft3d fit spring.csv --flow 40L/s --model all --max-channels 4"
        )
    {
        (CurveOptions curve, FolderOptions results) = (new CurveOptions(this), new FolderOptions(this));
        Array.ForEach<Option>(
            [
                flow,
                model.AcceptOnlyFromAmong([.. ChannelKind.All.Select(kind => kind.Name), All]),
                most,
                background,
                logFloor,
                weights,
                duration,
                retardation,
                decay,
                length,
                samples,
                seed,
                threads,
            ],
            Add
        );
        SetAction(parsed =>
        {
            ChannelFitFiles files = Understand(parsed, curve.Read(parsed, messages, parsed.GetValue(weights)), curve.Path(parsed), messages);
            using var interruption = new Interruption();
            ChannelFitter[] fitters = Fitters(parsed, files, interruption.Token);
            using ResultFolder folder = results.Open(parsed, curve.Path(parsed), ChannelFitFiles.IsResultName);
            output.WriteLine($"{"model",-22}{"channels",9}{"parameters",11}{"PHI",13}{"AIC",11}{"BIC",11}");
            ChannelFit[] fits =
            [
                .. fitters
                    .SelectMany(fitter => fitter.Fit(parsed.GetValue(most)))
                    .Select(fit =>
                    {
                        output.WriteLine(
                            $"{fit.Fitter.Kind.Name, -22}{fit.Paths.Length, 9}{fit.ParameterCount, 11}{fit.Phi, 13:G5}{fit.Aic, 11:F1}{fit.Bic, 11:F1}"
                        );
                        return fit;
                    }),
            ];
            ChannelFit best = fits.MinBy(fit => fit.Bic)!;
            FitProblem problem = best.Fitter.ProblemAt(best.Paths);
            FitState state = new LevenbergMarquardt(problem).Begin(problem.StartingPoint)
                ?? throw new InputException(new(curve.Path(parsed)), "no channel could be fitted to it; check its values, --decay and --retardation");
            var estimates = new EstimateFiles(new Uncertainty(problem, state), parameter => files.Scale(best, parameter.Name.Split('.')[1]));
            string recommended =
                $"Recommended, by the lowest BIC: {best.Fitter.Kind.Name} with {best.Paths.Length} {(best.Paths.Length == 1 ? "channel" : "channels")}.";
            output.WriteLine($"\n{recommended}");
            JsonObject json = files.Describe(fits, best);
            estimates.Print(output);
            estimates.AddTo(json);
            string held =
                best.Fitter.Kind.Amount == "share"
                    ? "The data cannot separate C0 from the shares, so the shares add up to 1."
                    : $"Masses are in {json["units"]!["mass"]}. The data cannot separate the flow from the masses{(best.Fitter.Names.Contains("omega") ? ", or the length from omega, so flow and length are" : ", so the flow is")} held as given.";
            output.WriteLine(held);
            folder.Delete(_ => true);
            var page = new Page($"Channels fitted to {Path.GetFileName(curve.Path(parsed))}", $"{recommended} {held}");
            page.Box("warning", estimates.Uncertainty.Warnings);
            page.Box("notice", [$"The curve was read as {files.File.Understood}"]);
            files.Write(folder, page, fits, best);
            estimates.AddTo(page);
            if (parsed.GetValue(samples) > 0)
            {
                estimates.AddSamples(json, page, folder, parsed.GetValue(samples), parsed.GetValue(seed), output);
            }

            page.Write(folder);
            Json.Write(folder, "fit.json", json);
            messages.WriteLine($"Results are in {folder.Path}.");
        });
    }

    [GeneratedRegex(@"^\s*(?<number>[-+0-9.]+(?:[eE][-+]?[0-9]+)?)\s*(?<volume>[^/\s]*)\s*(?:/\s*(?<time>\w+)\s*$)?")]
    private static partial Regex Discharge();

    /// <summary>Brings the curve and the flow to common units.</summary>
    private ChannelFitFiles Understand(ParseResult parsed, CurveFile file, string path, TextWriter messages)
    {
        GroupCollection parts = Discharge().Match(parsed.GetRequiredValue(flow)!).Groups;
        string? volume =
            parts["volume"].Length == 0 ? null
            : Unit.Parse(parts["volume"].Value)?.Dimension == Dimension.Volume ? parts["volume"].Value
            : "m3";
        double discharge = flow.Read(parsed)!.Value,
            level = background.Read(parsed) ?? 0;
        if (volume is not null && file.TimeUnit is null)
        {
            file = file with
            {
                TimeUnit =
                    Unit.Parse(parts["time"].Value)?.Dimension == Dimension.Time
                        ? parts["time"].Value
                        : throw new InputException(new(path), "its times have no unit; give --time-unit"),
            };
            messages.WriteLine($"notice: the times have no unit, and are taken to be in the flow's, {file.TimeUnit}; --time-unit gives another");
        }

        file = file with
        {
            Curve = file.Curve with
            {
                Values = Array.ConvertAll(file.Curve.Values, value => value - level),
                Limits = file.Curve.Limits?.Select(limit => limit > 0 ? Math.Max(limit - level, double.Epsilon) : 0).ToArray(),
            },
        };
        var analysis = new CurveAnalysis(file.Curve);
        if (analysis.IsOnlyNoise && file.Curve.Times.Length > 20 && file.Curve.Peak - file.Curve.Values.Min() <= 10 * analysis.Noise)
        {
            throw new InputException(new(path), "the curve is only noise: nothing rises clear of the background");
        }

        if (!file.Curve.Times.Where((time, row) => time > 0 && file.Curve.Values[row] > Math.Max(0.05 * file.Curve.Peak, 0)).Any())
        {
            throw new InputException(new(path), "the curve does not rise above zero after the injection; check --start and --background");
        }

        if (Math.Abs(analysis.Background) > 0.01 * file.Curve.Peak && background.Read(parsed) is null)
        {
            messages.WriteLine($"notice: the curve starts at about {analysis.Background:G3}; if that is background, give --background");
        }

        return new ChannelFitFiles(
            file,
            volume is null ? discharge : discharge * file.TimeSize!.Value / Unit.Parse(volume)!.Value.Size,
            volume,
            length.Read(parsed) ?? 1,
            duration.Read(parsed) ?? 0
        );
    }

    private ChannelFitter[] Fitters(ParseResult parsed, ChannelFitFiles files, CancellationToken cancellation)
    {
        ChannelFitter[] fitters =
        [
            .. ChannelKind
                .All.Where(kind => parsed.GetValue(model) is All || parsed.GetValue(model) == kind.Name)
                .Where(kind => files.Duration == 0 || kind.Amount != "share")
                .Select(kind => new ChannelFitter(kind, new CurveTarget(files.File.Curve, LogFloor: logFloor.Read(parsed)))
                {
                    Injection = files.Duration > 0 ? Injection.Pulse(files.Duration) : null,
                    Retardation = retardation.Read(parsed) ?? 1,
                    Decay = decay.Read(parsed) ?? 0,
                    Threads = parsed.GetValue(threads),
                    Cancellation = cancellation,
                }),
        ];
        return fitters.Length == 0 ? throw new InputException(new(duration.Name), "the decaying-injection model has an injection of its own")
            : fitters.Max(fitter => fitter.Names.Count()) * parsed.GetValue(most) is var count && count < files.File.Curve.Times.Length ? fitters
            : throw new InputException(
                new(most.Name),
                $"that is {count} parameters, for only {files.File.Curve.Times.Length} readings; ask for fewer channels"
            );
    }
}
