using Suft3D.Ensembles;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;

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
internal sealed record EnsemblePlan(int Members, IReadOnlyList<Uncertain> Parameters, IReadOnlyList<Limit> Limits)
{
    public static EnsemblePlan Default { get; } = new(100, [], []);
}

internal static class EnsembleKeys
{
    private const string Title = "distribution";

    private static readonly Shape<Value> Number = Shapes.Unread.Described("value");

    private static readonly Section Bound = new("limit", "Give one key.");
    private static readonly Key<Value> Above = Bound.Optional("above", Number, "It is passed by a higher value."),
        Below = Bound.Optional("below", Number, "By a lower one, such as a mass that has left.");

    private static readonly Section Section = new("ensemble", "`suft3d ensemble` runs it. Other commands only check it.");
    private static readonly Key<int> Members = Section.Optional(
        "members",
        Shapes.Count(IO.Limits.Members),
        "Each has its own `seed`.",
        $"{EnsemblePlan.Default.Members}"
    );
    private static readonly Key<(Value Source, Uncertain Item)[]> Parameters = Section.Optional(
        "parameters",
        Shapes
            .Models(
                Bounded("uniform", Distributions.Uniform),
                Bounded("log-uniform", Distributions.LogUniform),
                Triangular(),
                Normal(),
                LogNormal(),
                Choice()
            )
            .Named(),
        "Values of the deck, named by their paths as in `--set`. They are drawn independently."
    );
    private static readonly Key<(Value Source, (Value Value, bool IsLower) Item)[]> Limits = Section.Optional(
        "limits",
        Number.Then(value => (value, false)).OrMap(Bound.As(bound => (bound.Get(bound.OneOf(Above, Below)), bound.Has(Below)))).Named(),
        "By column of `series.csv`, or by field: a value whose chance of being exceeded is wanted."
    );

    public static Shape<Func<Model, EnsemblePlan>> Shape { get; } =
        Section.As<Func<Model, EnsemblePlan>>(plan =>
        {
            (int members, Uncertain[] drawn, var limits) = (
                plan.Get(Members),
                Array.ConvertAll(plan.Get(Parameters, []), entry => entry.Item),
                plan.Get(Limits, [])
            );
            return drawn.DistinctBy(parameter => parameter.Path).Count() < drawn.Length
                ? throw plan.At(Parameters).Error("a path is given twice")
                : model => new(members, drawn, Array.ConvertAll(limits, limit =>
                        {
                            Column[] columns = [.. model.Columns, .. model is GroundModel ground ? GroundFields.Scalars(ground) : []];
                            Column column = columns[
                                Shapes.Find(limit.Source, limit.Source.Name, Array.ConvertAll(columns, column => column.Name), "column or field")
                            ];
                            return new Limit(column, Quantity.Of(column.Dimension).Read(limit.Item.Value), limit.Item.IsLower);
                        }));
        });

    private static Shape<Uncertain> Bounded(string model, Func<double, double, Func<double, double>> create)
    {
        var section = new Section(Title, model: model);
        (Key<Value> least, Key<Value> most) = (section.Required("min", Number, "The lowest value."), section.Required("max", Number, "The highest."));
        return Declare(section, (fields, quantity) =>
        {
            double low = (model == "uniform" ? quantity : quantity.Above(0)).Read(fields.Get(least));
            return create(low, quantity.Above(low).Read(fields.Get(most)));
        });
    }

    private static Shape<Uncertain> Triangular()
    {
        var section = new Section(Title, model: "triangular");
        (Key<Value> least, Key<Value> mode, Key<Value> most) = (
            section.Required("min", Number, "The lowest value."),
            section.Required("mode", Number, "The likeliest."),
            section.Required("max", Number, "The highest.")
        );
        return Declare(section, (fields, quantity) =>
        {
            double low = quantity.Read(fields.Get(least)),
                high = quantity.Above(low).Read(fields.Get(most));
            return Distributions.Triangle(low, quantity.AtLeast(low).AtMost(high).Read(fields.Get(mode)), high);
        });
    }

    private static Shape<Uncertain> Normal()
    {
        var section = new Section(Title, model: "normal");
        (Key<Value> mean, Key<Value> deviation) = (
            section.Required("mean", Number, "Before it is cut."),
            section.Required("std", Number, "The standard deviation.")
        );
        Func<Fields, Quantity, (double Least, double Most)> cut = Cut(section);
        return Declare(section, (fields, quantity) =>
        {
            (double least, double most) = cut(fields, quantity);
            return Distributions.Gaussian(quantity.Read(fields.Get(mean)), quantity.Above(0).Read(fields.Get(deviation)), least, most);
        });
    }

    private static Shape<Uncertain> LogNormal()
    {
        var section = new Section(Title, model: "log-normal");
        (Key<Value> median, Key<double> sigma) = (
            section.Required("median", Number, "The geometric mean."),
            section.Required("sigma", Quantity.Number.Above(0).AtMost(10).Shape, "The standard deviation of its natural logarithm.")
        );
        Func<Fields, Quantity, (double Least, double Most)> cut = Cut(section);
        return Declare(section, (fields, quantity) =>
        {
            (double least, double most) = cut(fields, quantity.Above(0));
            return Distributions.LogGaussian(quantity.Above(0).Read(fields.Get(median)), fields.Get(sigma), least, most);
        });
    }

    private static Shape<Uncertain> Choice()
    {
        var section = new Section(Title, model: "choice");
        Key<Value[]> values = section.Required(
            "values",
            Shapes.Unread.List(1, 1000).Described("list of values"),
            "Each is as likely. They may be words, files or whole maps."
        );
        return section.As(fields =>
        {
            DeckNode[] choices = Array.ConvertAll(fields.Get(values), value => value.Node);
            return new Uncertain(DeckSource.Spelling(fields.Source.Name), null, share => choices[(int)(share * choices.Length)])
            {
                Choices = choices,
            };
        });
    }

    private static Func<Fields, Quantity, (double Least, double Most)> Cut(Section section)
    {
        (Key<Value> least, Key<Value> most) = (
            section.Optional("min", Number, "No draw is lower."),
            section.Optional("max", Number, "No draw is higher.")
        );
        return (fields, quantity) =>
            (
                fields.Has(least) ? quantity.Read(fields.Get(least)) : double.NegativeInfinity,
                fields.Has(most) ? quantity.Read(fields.Get(most)) : double.PositiveInfinity
            );
    }

    private static Shape<Uncertain> Declare(Section section, Func<Fields, Quantity, Func<double, double>> read) =>
        section.As(fields =>
        {
            (string path, _, Dimension dimension) = CalibrationKeys.NumberAt(fields.Source);
            (Func<double, double> quantile, double size, Location where) = (
                read(fields, Quantity.Of(dimension)),
                fields.Context.Units.Size(dimension),
                fields.Source.Where
            );
            return new Uncertain(path, dimension, share => new DeckScalar(where, $"{quantile(share) / size:G9}"));
        });
}
