using System.Text.Json.Nodes;
using Suft3D.Ensembles;
using Suft3D.IO.Decks;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.IO.Vtk;
using Suft3D.Simulations;

namespace Suft3D.IO.Ensembles;

/// <summary>An ensemble's result files, in the deck's units.</summary>
internal static class EnsembleFiles
{
    private const string StatisticsName = "statistics.csv",
        MembersName = "members.csv";

    /// <summary>It takes a run's names too, so that no file of an earlier run is left among its own.</summary>
    public static bool IsResultName(string name) => name is StatisticsName or MembersName || RunFiles.IsResultName(name);

    /// <summary>The summary comes last, so a folder that has one is complete.</summary>
    public static void Write(ResultFolder folder, DeckEnsemble ensemble, EnsembleResult result, TimeSpan wallTime)
    {
        Deck deck = ensemble.Deck;
        (FieldWriter fields, FieldPictures sketches) = (new(deck.Model, deck.Units, deck.Prisms), new(deck, ".mean"));
        folder.Write(MembersName, stream => WriteMembers(stream, ensemble, result));
        if (result.Statistics is { } statistics)
        {
            folder.Write(StatisticsName, stream => CsvWriter.Write(stream, statistics, deck.Units, deck.Start));
        }

        foreach ((int index, (double time, NodeField[] values)) in result.Fields.Index())
        {
            sketches.Offer(time, values);
            folder.Write(FieldWriter.FileName(index), stream => fields.WriteFields(stream, values));
        }

        if (result.Fields.Count > 0)
        {
            folder.Write(FieldWriter.CollectionName, stream => fields.WriteCollection(stream, result.Fields.Select(stop => stop.Time)));
            ViewScript.Write(folder, deck, sketches.Line, ".mean");
        }

        Gis.RunMaps.Of(deck)?.Write(folder, result.Chances);
        new EnsemblePage(deck, result).Build(sketches, ensemble.Conditioning?.Posterior, wallTime).Write(folder);

        Json.Write(
            folder,
            Summary.Name,
            Summary.Of(deck, result.Statistics is null ? RunStatus.Failed : RunStatus.Finished, result.Notices, wallTime, Describe(deck, result))
        );
    }

    private static JsonObject Describe(Deck deck, EnsembleResult result) =>
        new()
        {
            ["seed"] = deck.Seed,
            ["members"] = result.Members,
            ["finished_members"] = result.Finished.Count,
            ["failed_members"] = result.Failures.Count,
            ["failures"] = Json.Map(result.Failures.OrderBy(failure => failure.Key), failure => $"{failure.Key}", failure => failure.Value),
            ["warnings"] = Json.List(result.Warnings, warning => warning),
            ["water_balance_error"] = Json.Number(result.BalanceErrors.Water),
            ["solute_balance_error"] = Json.Number(result.BalanceErrors.Solutes),
            ["capture"] = Json.Map(
                result.Chances,
                zone => zone.Name,
                zone => Json.Map(zone.Outlines, level => $"p{100 * level.Chance:00}", level => Gis.RunMaps.Describe(level.Outline, deck.Units.Size(Dimension.Length)))
            ),
            ["limits"] = Json.Map(
                result.Exceedances,
                exceedance => exceedance.Limit.Column.Name,
                exceedance => new JsonObject
                {
                    [exceedance.Limit.IsLower ? "below" : "above"] = Json.Number(
                        exceedance.Limit.Value / deck.Units.Size(exceedance.Limit.Column.Dimension)
                    ),
                    ["members"] = exceedance.Count,
                    ["probability"] = Json.Number(exceedance.Probability),
                    ["interval"] = new JsonArray(Json.Number(exceedance.Interval.Lower), Json.Number(exceedance.Interval.Upper)),
                    ["first_time"] = Json.Map(
                        SeriesStatistics.Quantiles,
                        quantile => quantile.Name,
                        quantile => Json.Number(exceedance.TimeQuantile(quantile.Share) / deck.Units.Size(Dimension.Time))
                    ),
                }
            ),
        };

    private static void WriteMembers(Stream stream, DeckEnsemble ensemble, EnsembleResult result)
    {
        UnitSystem units = ensemble.Deck.Units;
        int[] finished = [.. result.Finished];
        CsvWriter.Write(
            stream,
            [
                "member",
                "status",
                DeckReader.SeedKey,
                .. ensemble.Drawn.Select(parameter => parameter.Dimension is { } dimension ? $"{parameter.Path} [{units.Label(dimension)}]" : parameter.Path),
                .. result.Exceedances.Select(exceedance => $"{exceedance.Limit.Column.Name}.first_exceeded [{units.Time}]"),
                "cause",
            ],
            from member in Enumerable.Range(1, result.Members)
            let place = Array.BinarySearch(finished, member)
            select (string[])
                [
                    $"{member}",
                    place >= 0 ? "finished" : "failed",
                    .. ensemble
                        .Changes(member)
                        .Select(change =>
                            double.TryParse(change.Value.Written, System.Globalization.NumberStyles.Float, null, out double number)
                                ? CsvWriter.Number(number)
                                : CsvWriter.Text(change.Value.Written)
                        ),
                    .. result.Exceedances.Select(exceedance =>
                        CsvWriter.Number(place < 0 ? null : exceedance.Times[place] / units.Size(Dimension.Time))
                    ),
                    CsvWriter.Text(result.Failures.GetValueOrDefault(member, "")),
                ]
        );
    }
}
