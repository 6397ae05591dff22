using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.IO.Fitting;

/// <summary>What every calibration writes: its decks with the values that it has found, and how they compare with what was observed.</summary>
internal sealed partial class CalibrationFiles(CalibrationDecks decks, ResultFolder folder)
{
    public const string SummaryName = "calibration.json";
    public const string CheckpointName = "calibration.checkpoint";

    private const string PlotName = "calibration.png";
    private const int MostChartsOfDeck = 30;
    private const int MostPlots = 60;

    public static bool IsResultName(string name) =>
        name is SummaryName or CheckpointName or PlotName or Page.Name or EstimateFiles.SamplesName or EstimateFiles.HistogramsName
        || name is PosteriorFile.Name or PosteriorFile.TableName or PredictionTable.Name
        || NumberedName().IsMatch(name);

    public static void CheckSeed(string checkpoint, int saved, int given)
    {
        if (saved != given)
        {
            throw new InputException(new(checkpoint), $"it was saved with another seed. Give --seed {saved}, or run without --resume to start again");
        }
    }

    /// <summary>Runs and writes each deck as calibrated, with its curves as a plot and on the page. Returns how each compares with what was observed.</summary>
    public Comparison[][] WriteDecks(double[] values, IReadOnlyList<FieldSample> fields, Page page, JsonObject json, int threads)
    {
        var runs = new (RunResult Result, IReadOnlyList<Observation> Observations)[decks.All.Count];
        WorkerPool.ForEach(runs.Length, threads, deck => runs[deck] = decks.Run(deck, values, fields), decks.Cancellation);
        foreach ((int index, FieldSample field) in fields.Index())
        {
            folder.Write(FieldName(index), stream => WriteScores(stream, field));
        }

        List<Chart> plotted = [];
        List<Comparison[]> comparisons = [];
        foreach ((int index, FittedDeck fitted) in decks.All.Index())
        {
            folder.Write(index == 0 ? "calibrated.yaml" : $"calibrated-{index + 1}.yaml", DeckText(index, values, fields));
            (RunResult result, IReadOnlyList<Observation> observations) = runs[index];
            Chart[] charts = [.. observations.Select(observation => new SeriesCharts(fitted.Deck.Units, fitted.Deck.Start).Against(observation, result, "calibrated"))];
            plotted.AddRange(charts);
            comparisons.Add([.. observations.SelectMany(observation => observation.Compare(result))]);
            page.Charts(fitted.Name, charts.Zip(observations).Take(MostChartsOfDeck).SelectMany(pair => SeriesCharts.BothWays(pair.First, pair.Second.Column.Dimension)));
            RunPage.AddComparisons(page, comparisons[^1], fitted.Deck.Units);
            page.Box("warning", RunWarnings.Of(fitted.Deck, result, comparisons[^1]));
        }

        folder.Write(PlotName, stream => Figure.Write(stream, 2, [.. plotted.Take(MostPlots)]));
        json["decks"] = Json.List(decks.All.Zip(comparisons), entry => new JsonObject
        {
            ["deck"] = entry.First.Path,
            ["observed"] = Summary.Observed(entry.Second, entry.First.Deck.Units),
        });
        return [.. comparisons];
    }

    private static string FieldName(int index) => $"calibrated-field-{index + 1}.csv";

    private static void WriteScores(Stream stream, FieldSample field) =>
        CsvWriter.Write(
            stream,
            ["x [m]", "y [m]", "z [m]", "score"],
            field.Scores.Places.Points.Zip(field.Scores.Values, (at, score) => Array.ConvertAll<double, string>([at.X, at.Y, at.Z, score], number => $"{number:R}"))
        );

    [GeneratedRegex(@"^(calibrated.*\.yaml|calibrated-field-[0-9]+\.csv|calibration-without-[0-9]+\.checkpoint)$")]
    private static partial Regex NumberedName();

    private string DeckText(int deck, double[] values, IReadOnlyList<FieldSample> fields)
    {
        IEnumerable<string> ofFields =
            from entry in fields.Index()
            where FieldSample.IsIn(decks.All[deck].Deck.Model, entry.Item.Name)
            from setting in (string[])[$"seed={entry.Item.Seed}", $"{HeterogeneityKeys.ScoresKey}={{file: {FieldName(entry.Index)}, decimal: point}}"]
            select $"{entry.Item.Name}.{setting}";
        IEnumerable<string> lines = decks
            .Settings(deck, values)
            .Concat(ofFields)
            .Concat(fields.Count > 0 && deck == 0 ? ["calibration=null"] : [])
            .Select(setting => setting.Split('=', 2))
            .GroupBy(sides => sides[0])
            .Select(sides => $"  {Json.Quote(sides.Key)}: {sides.Last()[1].ReplaceLineEndings("\n    ")}\n");
        string set = string.Concat(lines);
        return $"version: 1\ninclude: {Json.Quote(Path.GetRelativePath(folder.Path, decks.All[deck].Path))}\nset:{(set.Length > 0 ? "" : " {}")}\n{set}";
    }
}
