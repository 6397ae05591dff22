using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The distributions that an ensemble draws from, and that a calibration takes as priors.</summary>
internal static class DistributionKeys
{
    private const string Title = "distribution";

    private static readonly Shape<Value> Number = Shapes.Unread.Described("value");

    private static readonly Section ChoiceSection = new(Title, model: "choice");
    private static readonly Key<Value[]> Values = ChoiceSection.Required(
        "values",
        Shapes.Unread.List(1, 1000).Described("list of values"),
        "Each is as likely. In an ensemble they may be words, files or whole maps."
    );

    private static readonly (Section Section, Func<Fields, Quantity, Distribution> Read)[] Models =
    [
        Bounded("uniform", Distribution.Uniform),
        Bounded("log-uniform", Distribution.LogUniform),
        Triangular(),
        Normal(),
        LogNormal(),
        (ChoiceSection, (fields, quantity) => Distribution.Choice(fields.Get(Values).Select(quantity.Read))),
    ];

    /// <summary>It is read once the dimension of its values is known.</summary>
    public static Shape<Value> Shape { get; } = Of(Quantity.Number).Deferred();

    /// <summary>In SI.</summary>
    public static Distribution Read(Value distribution, Dimension dimension) => Of(Quantity.Of(dimension)).Read(distribution);

    /// <summary>The values of a choice, as written. Null for any other distribution.</summary>
    public static DeckNode[]? ChoicesOf(Value distribution) =>
        NameOfModel(distribution) == ChoiceSection.Model
            ? ChoiceSection.As(fields => Array.ConvertAll(fields.Get(Values), value => value.Node)).Read(distribution)
            : null;

    private static string NameOfModel(Value distribution) =>
        Shapes.Models([.. Models.Select(model => new Shape<string>("", _ => model.Section.Model!, model.Section))]).Read(distribution);

    private static Shape<Distribution> Of(Quantity quantity) =>
        Shapes.Models([.. Models.Select(model => model.Section.As(fields => model.Read(fields, quantity)))]);

    private static (Section, Func<Fields, Quantity, Distribution>) Bounded(string model, Func<double, double, Distribution> create)
    {
        var section = new Section(Title, model: model);
        Key<Value> least = section.Required("min", Number, "The lowest value.");
        Key<Value> most = section.Required("max", Number, "The highest.");
        return (section, Read);

        Distribution Read(Fields fields, Quantity quantity)
        {
            double low = (model == "uniform" ? quantity : quantity.Above(0)).Read(fields.Get(least));
            return create(low, quantity.Above(low).Read(fields.Get(most)));
        }
    }

    private static (Section, Func<Fields, Quantity, Distribution>) Triangular()
    {
        var section = new Section(Title, model: "triangular");
        Key<Value> least = section.Required("min", Number, "The lowest value.");
        Key<Value> mode = section.Required("mode", Number, "The likeliest.");
        Key<Value> most = section.Required("max", Number, "The highest.");
        return (section, Read);

        Distribution Read(Fields fields, Quantity quantity)
        {
            double low = quantity.Read(fields.Get(least));
            double high = quantity.Above(low).Read(fields.Get(most));
            return Distribution.Triangle(low, quantity.AtLeast(low).AtMost(high).Read(fields.Get(mode)), high);
        }
    }

    private static (Section, Func<Fields, Quantity, Distribution>) Normal()
    {
        var section = new Section(Title, model: "normal");
        Key<Value> mean = section.Required("mean", Number, "Before it is cut.");
        Key<Value> deviation = section.Required("std", Number, "The standard deviation.");
        Func<Fields, Quantity, (double Least, double Most)> cut = Cut(section);
        return (section, Read);

        Distribution Read(Fields fields, Quantity quantity)
        {
            (double least, double most) = cut(fields, quantity);
            return Distribution.Gaussian(quantity.Read(fields.Get(mean)), quantity.Above(0).Read(fields.Get(deviation)), least, most);
        }
    }

    private static (Section, Func<Fields, Quantity, Distribution>) LogNormal()
    {
        var section = new Section(Title, model: "log-normal");
        Key<Value> median = section.Required("median", Number, "The geometric mean.");
        Key<double> sigma = section.Required("sigma", Quantity.Number.Above(0).AtMost(10).Shape, "The standard deviation of its natural logarithm.");
        Func<Fields, Quantity, (double Least, double Most)> cut = Cut(section);
        return (section, Read);

        Distribution Read(Fields fields, Quantity quantity)
        {
            (double least, double most) = cut(fields, quantity.Above(0));
            return Distribution.LogGaussian(quantity.Above(0).Read(fields.Get(median)), fields.Get(sigma), least, most);
        }
    }

    private static Func<Fields, Quantity, (double Least, double Most)> Cut(Section section)
    {
        Key<Value> least = section.Optional("min", Number, "No draw is lower.");
        Key<Value> most = section.Optional("max", Number, "No draw is higher.");
        return (fields, quantity) =>
            (
                fields.Has(least) ? quantity.Read(fields.Get(least)) : double.NegativeInfinity,
                fields.Has(most) ? quantity.Read(fields.Get(most)) : double.PositiveInfinity
            );
    }
}
