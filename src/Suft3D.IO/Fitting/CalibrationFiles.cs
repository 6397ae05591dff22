using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Decks;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>A calibration's checkpoint and results.</summary>
internal sealed class CalibrationFiles(DeckCalibration calibration, ResultFolder folder)
{
    public const string SummaryName = "calibration.json";

    private const string CheckpointName = "calibration.checkpoint",
        PlotName = "calibration.png";

    public static bool IsResultName(string name) =>
        name is SummaryName or CheckpointName or PlotName or Page.Name or EstimateFiles.SamplesName or EstimateFiles.HistogramsName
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
                        ["place"] = state.Parameters,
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

    /// <summary>Writes each deck as calibrated, and its curves as a plot and on the page. Returns how each now compares with what was observed.</summary>
    public Comparison[][] WriteDecks(double[] values, Page page)
    {
        RunResult[] results = calibration.Problem.Map(calibration.Decks.Count, deck => calibration.Run(deck, values));
        foreach ((int deck, (string path, _)) in calibration.Decks.Index())
        {
            string text =
                $"version: 1\ninclude: {Json.Quote(Path.GetRelativePath(folder.Path, path))}\nset:\n"
                + string.Concat(
                    calibration
                        .Settings(deck, values)
                        .Select(setting => setting.Split('=', 2))
                        .GroupBy(sides => sides[0])
                        .Select(sides => $"  {Json.Quote(sides.Key)}: {sides.Last()[1].ReplaceLineEndings("\n    ")}\n")
                );
            folder.Write(deck == 0 ? "calibrated.yaml" : $"calibrated-{deck + 1}.yaml", text);
        }

        (List<Chart> plotted, List<Comparison[]> comparisons) = ([], []);
        foreach (((string path, Deck deck), RunResult result) in calibration.Decks.Zip(results))
        {
            Chart[] charts = [.. deck.Observations.Select(observation => new SeriesCharts(deck.Units).Against(observation, result, "calibrated"))];
            plotted.AddRange(charts);
            comparisons.Add([.. deck.Observations.SelectMany(observation => observation.Compare(result))]);
            page.Charts(
                Path.GetFileName(path),
                charts.Zip(deck.Observations).Take(30).SelectMany(pair => SeriesCharts.BothWays(pair.First, pair.Second.Column.Dimension))
            );
            RunPage.AddComparisons(page, comparisons[^1], deck.Units);
            page.Box("warning", RunWarnings.Of(deck, result, comparisons[^1]));
        }

        folder.Write(PlotName, stream => Figure.Write(stream, 2, [.. plotted.Take(60)]));
        return [.. comparisons];
    }
}
