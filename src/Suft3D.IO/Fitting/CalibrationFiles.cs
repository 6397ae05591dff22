using System.Text;
using System.Text.Json.Nodes;
using ScottPlot;
using Suft3D.Calibration;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>A calibration's checkpoint and results.</summary>
internal sealed class CalibrationFiles(DeckCalibration calibration, ResultFolder folder)
{
    public const string SummaryName = "calibration.json";

    private const string CheckpointName = "calibration.checkpoint",
        PlotName = "calibration.png";

    public static bool IsResultName(string name) =>
        name is SummaryName or CheckpointName or PlotName or EstimateFiles.SamplesName or EstimateFiles.HistogramsName
        || (name.StartsWith("calibrated", StringComparison.Ordinal) && name.EndsWith(".yaml", StringComparison.Ordinal));

    public void Save(FitState state) =>
        folder.Write(
            CheckpointName,
            stream =>
                CheckpointFile.Write(
                    stream,
                    calibration.Fingerprint,
                    new Dictionary<string, double[]>
                    {
                        ["place"] = state.Place,
                        ["residuals"] = state.Residuals,
                        ["search"] = [state.Damping, state.Iterations, state.Stalls],
                    }
                ),
            mustSurvivePowerLoss: true
        );

    public FitState? Load() =>
        folder.Has(CheckpointName) && CheckpointFile.Read(folder.PathOf(CheckpointName), calibration.Fingerprint) is var saved
            ? new FitState(saved["place"], saved["residuals"], saved["search"][0], (int)saved["search"][1], (int)saved["search"][2])
            : null;

    /// <summary>Writes each deck as calibrated, and a plot. Returns how each now compares with what was observed.</summary>
    public Comparison[][] WriteDecks(double[] values)
    {
        RunResult[] results = calibration.Problem.Map(calibration.Decks.Count, deck => calibration.Run(deck, values));
        foreach ((int deck, (string path, _)) in calibration.Decks.Index())
        {
            // JSON's strings are YAML's too, so a path stays text whatever is in it.
            string text =
                $"version: 1\ninclude: {Quoted(Path.GetRelativePath(folder.Path, path))}\nset:\n"
                + string.Concat(
                    calibration
                        .Settings(deck, values)
                        .Select(setting => setting.Split('=', 2))
                        .GroupBy(sides => sides[0])
                        .Select(sides => $"  {Quoted(sides.Key)}: {sides.Last()[1].ReplaceLineEndings("\n    ")}\n")
                );
            folder.Write(deck == 0 ? "calibrated.yaml" : $"calibrated-{deck + 1}.yaml", stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        folder.Write(PlotName, stream =>
            Figure.Write(
                stream,
                2,
                [
                    .. calibration
                        .Decks.Zip(results)
                        .SelectMany(entry =>
                            entry.First.Deck.Observations.Select<Observation, Action<Plot>>(observation =>
                                plot => Draw(plot, observation, entry.Second, entry.First.Deck.Units)
                            )
                        )
                        .Take(60),
                ]
            )
        );
        return
        [
            .. calibration.Decks.Zip(results, (entry, result) =>
                entry.Deck.Observations.SelectMany(observation => observation.Compare(result)).ToArray()
            ),
        ];

        static string Quoted(string text) => JsonValue.Create(text).ToJsonString(Json.Options);
    }

    private static void Draw(Plot plot, Observation observation, RunResult result, UnitSystem units)
    {
        (double time, double size) = (units.Size(Dimension.Time), units.Size(observation.Column.Dimension));
        if (observation.Curve?.Until(result.Time) is { } curve)
        {
            Figure.Points(plot, "measured", Array.ConvertAll(curve.Times, at => at / time), Array.ConvertAll(curve.Values, value => value / size));
        }

        Figure.Line(
            plot,
            "calibrated",
            Array.ConvertAll(result.Series["time"], at => at / time),
            Array.ConvertAll(result.Series[observation.Column.Name], value => value / size)
        );
        foreach (
            (string name, double? at, LinePattern pattern) in ((string, double?, LinePattern)[])
                [
                    ("observed first arrival", observation.FirstArrival, LinePattern.Dotted),
                    ("observed peak", observation.PeakTime, LinePattern.Dashed),
                ]
        )
        {
            if (at is { } known)
            {
                plot.Add.VerticalLine(known / time, 1.5f, Colors.Black, pattern).LegendText = name;
            }
        }

        Figure.Label(plot, $"time ({units.Time})", $"{observation.Column.Name} ({units.Label(observation.Column.Dimension)})");
    }
}
