using System.CommandLine;
using System.Text.Json.Nodes;
using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.Tracers;

namespace Suft3D.Cli;

internal sealed class AnalyzeCommand : Command
{
    private const string PlotName = "curve.png",
        SummaryName = "analysis.json";

    private static readonly Quantity Discharge = new Quantity("volume/time", Dimension.Discharge).Above(0);

    private readonly CurveOptions curve;
    private readonly QuantityOption flow = new("--flow", Discharge, "A constant discharge where the curve was measured.");
    private readonly Option<string?> flowColumn = new("--flow-column") { Description = "The column of a discharge that varies.", HelpName = "name" };
    private readonly Option<string?> flowFile = new("--flow-file")
    {
        Description = "The file of a discharge that varies, if it is not the curve's.",
        HelpName = "file",
    };
    private readonly Option<string?> flowUnit = new("--flow-unit") { Description = "Of that discharge. By default its header's.", HelpName = "unit" };
    private readonly QuantityOption mass = new("--mass", new Quantity("mass", Dimension.Mass).Above(0), "What was injected, for the recovery.");
    private readonly QuantityOption distance = new(
        "--distance",
        Quantity.Length.Above(0),
        "From the injection, for velocities and the dispersivity."
    );
    private readonly QuantityOption background = new(
        "--background",
        Quantity.Number,
        "In the curve's unit. By default the median before the tracer arrives."
    );
    private readonly Option<bool> json = new("--json") { Description = "Prints JSON, and writes no files unless -o is given." };

    public AnalyzeCommand(TextWriter output, TextWriter messages)
        : base(
            "analyze",
            "Finds a measured curve's arrival, peaks, recovery and moments. Example: suft3d analyze spring.csv --flow 40L/s --mass 200g --distance 770m"
        )
    {
        (curve, FolderOptions results) = (new CurveOptions(this), new FolderOptions(this));
        Array.ForEach<Option>([flow, flowColumn, flowFile, flowUnit, mass, distance, background, json], Add);
        SetAction(parsed =>
        {
            CurveFile file = curve.Read(parsed, messages);
            var analysis = new CurveAnalysis(file.Curve, background.Read(parsed));
            TracerTestFigures test = ReadTest(parsed, file, analysis, messages);
            (string Name, double? Value, string? Unit)[] figures = Named(file, analysis, test);
            JsonObject summary = Json.Map(figures, figure => figure.Name, figure => Json.Number(figure.Value));
            (summary["only_noise"], summary["units"]) = (analysis.IsOnlyNoise, Json.Map(figures, figure => figure.Name, figure => figure.Unit));
            summary["peaks"] = Json.List(analysis.Peaks, peak => new JsonObject
            {
                ["time"] = Json.Number(peak.Time),
                ["height"] = Json.Number(peak.Height),
            });
            output.WriteLine(
                parsed.GetValue(json)
                    ? summary.ToJsonString(Json.Options)
                    : string.Join(
                        '\n',
                        [
                            .. figures
                                .Where(figure => figure.Value is not null)
                                .Select(figure => $"{figure.Name.Replace('_', ' '), -20}{figure.Value, 12:G5} {figure.Unit}"),
                            analysis.IsOnlyNoise
                                ? "The curve is only noise: nothing rises clear of the background."
                                : $"peaks: {string.Join(", ", analysis.Peaks.Take(20).Select(peak => $"{peak.Height:G4} at {peak.Time:G5}"))}",
                        ]
                    )
            );
            if (test.EndsTooSoon)
            {
                messages.WriteLine($"warning: the record ends at {analysis.Unfinished:P0} of the peak, so the recovery and the moments are too low");
            }

            if (!parsed.GetValue(json) || results.IsGiven(parsed))
            {
                using ResultFolder folder = results.Open(parsed, curve.Path(parsed), name => name is PlotName or SummaryName);
                Json.Write(folder, SummaryName, summary);
                folder.Write(PlotName, stream => Figure.Write(stream, 1, Draw(file, analysis)));
                messages.WriteLine($"The plot is {folder.PathOf(PlotName)}.");
            }
        });
    }

    private static Chart Draw(CurveFile file, CurveAnalysis analysis) =>
        file.Chart([
            Trace.Across("background", analysis.Background) with
            {
                Colour = 0,
            },
            .. analysis.IsOnlyNoise
                ? []
                : (Trace[])
                    [
                        new(
                            "peak",
                            [.. analysis.Peaks.Select(peak => peak.Time)],
                            [.. analysis.Peaks.Select(peak => peak.Height + analysis.Background)],
                            Stroke.Points
                        )
                        {
                            Colour = 3,
                        },
                        Trace.At(analysis.FirstArrival is null ? "first reading" : "first arrival", analysis.FirstArrival ?? file.Curve.Times[0]),
                    ],
        ]);

    private static (string Name, double? Value, string? Unit)[] Named(CurveFile file, CurveAnalysis analysis, TracerTestFigures test)
    {
        const double GramsInKilogram = 1e3;
        string? time = file.TimeUnit;
        string speed = $"m/{time ?? "time"}";
        return
        [
            ("background", analysis.Background, file.ValueUnit),
            ("noise", analysis.Noise, file.ValueUnit),
            ("first_arrival", test.FirstArrival, time),
            ("peak_time", test.Peak?.Time, time),
            ("peak", test.Peak?.Height, file.ValueUnit),
            ("mean_time", test.Moments?.MeanTime, time),
            ("variance", test.Moments?.Variance, time is null ? null : $"{time}2"),
            ("skewness", test.Moments?.Skewness, null),
            ("peclet", test.Peclet, null),
            ("recovered_mass", GramsInKilogram * test.RecoveredMass, "g"),
            ("recovery", test.Recovery, null),
            ("conduit_volume", test.ConduitVolume, "m3"),
            ("fastest_velocity", test.FastestVelocity, speed),
            ("peak_velocity", test.PeakVelocity, speed),
            ("mean_velocity", test.MeanVelocity, speed),
            ("dispersivity", test.Dispersivity, "m"),
        ];
    }

    private TracerTestFigures ReadTest(ParseResult parsed, CurveFile file, CurveAnalysis analysis, TextWriter messages)
    {
        double? length = distance.Read(parsed);
        double? injected = mass.Read(parsed);
        Func<double, double>? discharge = ReadDischarge(parsed, file, messages);
        return injected is not null && (discharge is null || file.ValueSize is null)
            ? throw new InputException(new(mass.Name), "a recovery needs a discharge (--flow or --flow-column) and a unit of concentration (--unit)")
            : new(analysis, discharge)
            {
                Distance = length,
                InjectedMass = injected,
                ConcentrationUnit = file.ValueSize,
            };
    }

    /// <summary>In m³ for each of the curve's units of time. Beyond its record, a discharge keeps its nearest value.</summary>
    private Func<double, double>? ReadDischarge(ParseResult parsed, CurveFile file, TextWriter messages)
    {
        bool varies = (parsed.GetValue(flowColumn) ?? parsed.GetValue(flowFile)) is not null;
        if (flow.Read(parsed) is null && !varies)
        {
            return null;
        }

        double seconds = file.TimeSize
            ?? throw new InputException(new(curve.Path(parsed)), "its times have no unit, which a discharge needs; give --time-unit");
        if (flow.Read(parsed) is { } constant)
        {
            return varies ? throw new InputException(new(flow.Name), "give either a constant discharge or one that varies") : _ => constant * seconds;
        }

        string path = parsed.GetValue(flowFile) ?? curve.Path(parsed);
        CurveChoices choices = curve.Choices(parsed) with { Column = parsed.GetValue(flowColumn), Unit = parsed.GetValue(flowUnit) };
        CurveFile flows = CurveFile.Read(
            path,
            choices with
            {
                Start = file.Start is { } date ? $"{date:yyyy-MM-dd HH:mm:ss}" : choices.Start,
                TimeColumn = parsed.GetValue(flowFile) is null ? choices.TimeColumn : null,
            }
        );
        messages.WriteLine($"Read the discharge in {path}: {flows.Understood}");
        double size = Discharge.SizeOf(
            flows.ValueUnit ?? throw new InputException(new(path), "the discharge has no unit; give --flow-unit"),
            cause => new InputException(new(path), cause)
        );
        (BreakthroughCurve record, double stretch) = (flows.Curve.Merged(), seconds / (flows.TimeSize ?? seconds));
        return time => size * seconds * record.At(Math.Clamp(time * stretch, record.Times[0], record.Times[^1]));
    }
}
