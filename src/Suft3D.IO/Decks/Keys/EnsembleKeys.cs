using Suft3D.Ensembles;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A value of the deck that each member draws anew, from a share between 0 and 1.</summary>
/// <param name="Path">As in <c>--set</c>.</param>
/// <param name="Dimension">Of a number, which is drawn in the deck's units. A choice has none.</param>
/// <param name="Draw">The quantile function.</param>
internal sealed record Uncertain(string Path, Dimension? Dimension, Func<double, DeckNode> Draw)
{
    /// <summary>A choice's values.</summary>
    public IReadOnlyList<DeckNode> Choices { get; init; } = [];
}

/// <summary>What a deck's <c>ensemble</c> asks for.</summary>
internal sealed record EnsemblePlan(int? Members, IReadOnlyList<Uncertain> Parameters, IReadOnlyList<Limit> Limits)
{
    public const int DefaultMembers = 100;

    public static EnsemblePlan Default { get; } = new(null, [], []);

    /// <summary>The folder of a calibration's results, and where the deck names it. It need not exist until the ensemble runs.</summary>
    public (string Folder, Location Where)? Posterior { get; init; }
}

internal static class EnsembleKeys
{
    private static readonly Shape<Value> Number = Shapes.Unread.Described("value");

    private static readonly Section Bound = new("limit", "Give one key.");
    private static readonly Key<Value> Above = Bound.Optional("above", Number, "It is passed by a higher value."),
        Below = Bound.Optional("below", Number, "By a lower one, such as a mass that has left.");

    private static readonly Section Section = new("ensemble", "`suft3d ensemble` runs it. Other commands only check it.");
    private static readonly Key<int> Members = Section.Optional(
        "members",
        Shapes.Count(IO.Limits.Members),
        $"Each has its own `seed`. By default {EnsemblePlan.DefaultMembers}, or as many as a smaller `posterior` has."
    );
    private static readonly Key<(string, Location)> Posterior = Section.Optional(
        "posterior",
        Shapes.Text.Then((folder, source) => (DeckSource.Resolve(folder, source.Where), source.Where)).Described("folder"),
        "The results of `suft3d calibrate`. Each member takes one sample of its values and fields."
    );
    private static readonly Key<(Value Source, Uncertain Item)[]> Parameters = Section.Optional(
        "parameters",
        DistributionKeys.Shape.Then(ReadUncertain).Named(),
        "Values of the deck, named by their paths as in `--set`. They are drawn independently."
    );
    private static readonly Key<(Value Source, (Value Value, bool IsLower) Item)[]> Limits = Section.Optional(
        "limits",
        Number.Then(value => (value, false)).OrMap(Bound.As(bound => (bound.Get(bound.OneOf(Above, Below)), bound.Has(Below)))).Named(),
        "By column of `series.csv`, or by field: a value whose chance of being exceeded is wanted."
    );

    public static Shape<Func<Model, EnsemblePlan>> Shape { get; } =
        Section.As<Func<Model, EnsemblePlan>>(fields =>
        {
            Uncertain[] drawn = Array.ConvertAll(fields.Get(Parameters, []), entry => entry.Item);
            var plan = new EnsemblePlan(fields.Maybe(Members), drawn, []) { Posterior = fields.Maybe(Posterior) };
            var limits = fields.Get(Limits, []);
            return drawn.DistinctBy(parameter => parameter.Path).Count() < drawn.Length
                ? throw fields.At(Parameters).Error("a path is given twice")
                : model => plan with { Limits = Array.ConvertAll(limits, limit => ReadLimit(limit.Source, limit.Item.Value, limit.Item.IsLower, model)) };
        });

    private static Limit ReadLimit(Value entry, Value value, bool isLower, Model model)
    {
        Column[] columns = [.. model.Columns, .. model is GroundModel ground ? GroundFields.Scalars(ground) : []];
        Column column = columns[Shapes.Find(entry, entry.Name, Array.ConvertAll(columns, column => column.Name), "column or field")];
        return new(column, Quantity.Of(column.Dimension).Read(value), isLower);
    }

    private static Uncertain ReadUncertain(Value entry)
    {
        if (DistributionKeys.ChoicesOf(entry) is { } choices)
        {
            return new(DeckSource.Spelling(entry.Name), null, share => choices[(int)(share * choices.Length)]) { Choices = choices };
        }

        (string path, _, Dimension dimension) = ParameterKeys.NumberAt(entry);
        Distribution distribution = DistributionKeys.Read(entry, dimension).InUnitsOf(entry.Context.Units.Size(dimension));
        return new(path, dimension, share => new DeckScalar(entry.Where, $"{distribution.Quantile(share):G9}"));
    }
}
