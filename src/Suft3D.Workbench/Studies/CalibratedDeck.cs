using Suft3D.Calibration;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>A deck that includes the work's own, and sets the values and the calibration that the user has chosen.</summary>
internal sealed class CalibratedDeck(CalibrationDecks decks, Work work)
{
    private static readonly string[] OwnKeys = ["start", "fixed", "min", "max", "preferred"];

    public string Text(string source, bool keepsSmoother)
    {
        var calibration = (DeckMap)decks.All[0].Source.Tree["calibration"]!.Value;
        IReadOnlyList<DeckEntry> written = (calibration["parameters"]?.Value as DeckMap)?.Entries ?? [];
        double? weight = Quantity.Number.AtLeast(0).Read(Setting.Regularization.Option, work[Setting.Regularization]);
        string[] lines =
        [
            "# Values and choices from the workbench.",
            "version: 1",
            $"include: {Json.Quote(source)}",
            "set:",
            .. decks.Settings(0, [.. work.Parameters.Select(choice => choice.Value)]).Select(setting => setting.Split('=', 2)).Select(sides => $"  {Json.Quote(sides[0])}: {sides[1]}"),
            keepsSmoother || decks.Plan.Smoother is null ? "" : "  calibration.smoother: null",
            weight is null ? "" : $"  calibration.regularization: {weight:R}",
            "  calibration.parameters:",
            .. written.Select((entry, k) => $"    {Json.Quote(entry.Key)}: {{{string.Join(", ", Keys(entry.Value, decks.Plan.Parameters[k].Parameter, work.Parameters[k]))}}}"),
        ];
        return string.Concat(lines.Where(line => line.Length > 0).Select(line => $"{line}\n"));
    }

    /// <summary>What the workbench has no field for stays as it was written.</summary>
    private static IEnumerable<string> Keys(DeckNode node, Parameter parameter, ParameterChoice choice)
    {
        IEnumerable<DeckEntry> others = (node as DeckMap)?.Without(OwnKeys).Entries ?? [];
        others = choice.IsEstimated ? others : others.Where(entry => entry.Key is not ("prior" or "tied_to"));
        bool hasBounds = !others.Any(entry => entry.Key == "prior");
        string?[] own =
        [
            choice.IsEstimated ? null : "fixed: true",
            hasBounds && choice.Lower is not null ? $"min: {choice.Lower:R}" : null,
            hasBounds && choice.Upper is not null ? $"max: {choice.Upper:R}" : null,
            choice.Preferred is not null && parameter.TiedTo is null ? $"preferred: {choice.Preferred:R}" : null,
        ];
        return own.OfType<string>().Concat(others.Select(entry => $"{entry.Key}: {Quoted(entry.Value)}"));
    }

    private static string Quoted(DeckNode node) =>
        node switch
        {
            DeckList list => $"[{string.Join(", ", list.Items.Select(Quoted))}]",
            DeckMap map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Json.Quote(entry.Key)}: {Quoted(entry.Value)}"))}}}",
            DeckScalar { Word: { } word } => word.All(char.IsAsciiLetterOrDigit) && word.Length > 0 ? word : Json.Quote(word),
            _ => "null",
        };
}
