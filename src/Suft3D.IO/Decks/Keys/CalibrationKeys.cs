using Suft3D.Calibration;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Keys;

/// <summary>What a deck's <c>calibration</c> asks for. Parameters are named by their paths, and their values are in the deck's units.</summary>
internal sealed record CalibrationPlan(
    IReadOnlyList<(Parameter Parameter, Dimension Dimension)> Parameters,
    IReadOnlyList<string> OtherDecks,
    double Regularization,
    int MostIterations,
    double Truncation,
    Location Where
);

internal static class CalibrationKeys
{
    private static readonly Shape<Value> Number = Shapes.Unread.Described("value");

    private static readonly Section ParameterSection = new(
        "parameter",
        "It is named by its path, as in `--set`. With no keys it starts from the deck's value."
    );
    private static readonly Key<Value> Start = ParameterSection.Optional("start", Number, "By default, the deck's value.");
    private static readonly Key<Value> Least = ParameterSection.Optional("min", Number, "Its lower bound."),
        Most = ParameterSection.Optional("max", Number, "Its upper bound.");
    private static readonly Key<bool> Log = ParameterSection.Optional(
        "log",
        Shapes.Flag,
        "Whether its logarithm is estimated. By default, if it starts above 0 and `min` is not below 0."
    );
    private static readonly Key<bool> Fixed = ParameterSection.Optional("fixed", Shapes.Flag, "Holds it at its start.", "false");
    private static readonly Key<string> TiedTo = ParameterSection.Optional(
        "tied_to",
        Shapes.Text,
        "A free parameter with which it keeps its starting ratio."
    );
    private static readonly Key<Value> Preferred = ParameterSection.Optional("preferred", Number, "A value toward which `regularization` draws it.");
    private static readonly Key<string> Group = ParameterSection.Optional(
        "group",
        Shapes.Text,
        "`regularization` draws a group's logarithms toward each other."
    );

    private static readonly Section Section = new(
        "calibration",
        "`suft3d calibrate` fits these parameters to all that is `observed`. Other commands only check it."
    );
    private static readonly Key<(Value Source, (Parameter Parameter, Dimension Dimension) Item)[]> Parameters = Section.Required(
        "parameters",
        ParameterSection.As(ReadParameter).Named(),
        "Any numbers of the deck."
    );
    private static readonly Key<string[]> Decks = Section.Optional(
        "decks",
        Shapes.File.List(1, 100).Described("list of files"),
        "More decks to fit at once. Each takes the parameters whose paths it has."
    );
    private static readonly Key<double> Regularization = Section.Optional(
        "regularization",
        Quantity.Number.AtLeast(0).Shape,
        "Tikhonov's weight: the residual for a factor e away from a preferred value or a group's mean.",
        "0"
    );
    private static readonly Key<double> Truncation = Section.Optional(
        "truncation",
        Quantity.Share.AtLeast(1e-7).Shape,
        "Singular values under this share of the largest are left out.",
        "1e-6"
    );
    private static readonly Key<int> Iterations = Section.Optional(
        "max_iterations",
        Shapes.Count(10_000),
        "Each runs every deck once or twice for each parameter.",
        "50"
    );

    public static Shape<CalibrationPlan?> Shape { get; } =
        Section.As<CalibrationPlan?>(plan =>
        {
            (Value Source, (Parameter Parameter, Dimension Dimension) Item)[] given = plan.Get(Parameters);
            Parameter[] all = [.. given.Select(entry => entry.Item.Parameter)],
                free = [.. all.Where(parameter => parameter.IsFree)];
            foreach ((Value source, (Parameter parameter, _)) in given)
            {
                string? fault =
                    all.Count(other => other.Name == parameter.Name) > 1 ? "this parameter is given twice"
                    : parameter.TiedTo is { } leader
                    && free[Shapes.Find(source, leader, [.. free.Select(other => other.Name)], "free parameter")].Start == 0
                        ? "it cannot keep a ratio with a parameter that starts at 0"
                    : (parameter.Preferred is not null || parameter.Group is not null) && plan.Get(Regularization) == 0
                        ? "'preferred' and 'group' have no effect without calibration.regularization"
                    : parameter is { Group: not null, IsLog: false } ? "a group's members must be logarithmic"
                    : null;
                if (fault is not null)
                {
                    throw source.Error(fault);
                }
            }

            return free.Length > 0
                ? new CalibrationPlan(
                    [.. given.Select(entry => entry.Item)],
                    plan.Get(Decks, []),
                    plan.Get(Regularization),
                    plan.Get(Iterations),
                    plan.Get(Truncation),
                    plan.Source.Where
                )
                : throw plan.At(Parameters).Error("at least one parameter must be free");
        });

    /// <summary>The number of the model whose path is the name of an entry.</summary>
    public static (string Path, double Value, Dimension Dimension) NumberAt(Value entry)
    {
        var numbers = entry.Context.Quantities.FindAll(number => number.Path.Split('.')[0] is not ("calibration" or "observed" or "ensemble"));
        return numbers[Shapes.Find(entry, DeckSource.Spelling(entry.Name), numbers.ConvertAll(number => number.Path), "number in the deck at")];
    }

    private static (Parameter, Dimension) ReadParameter(Fields fields)
    {
        (string path, double value, Dimension dimension) = NumberAt(fields.Source);
        (Quantity quantity, double size) = (Quantity.Of(dimension), fields.Context.Units.Size(dimension));
        (double start, double least, double most, double? preferred) = (
            Read(Start) ?? value / size,
            Read(Least) ?? double.NegativeInfinity,
            Read(Most) ?? double.PositiveInfinity,
            Read(Preferred)
        );
        bool isLog = fields.Get(Log, start > 0 && !(Read(Least) < 0));
        fields.Refuse(TiedTo, fields.Get(Fixed), "the parameter is fixed");
        return !(least < most && start >= least - (1e-12 * Math.Abs(start)) && start <= most + (1e-12 * Math.Abs(start)))
                ? throw fields.Source.Error($"it starts at {start:G6}, which must lie from 'min' to 'max'")
            : isLog && (start <= 0 || preferred <= 0) ? throw fields.Source.Error("a logarithmic parameter must be above 0")
            : (
                new Parameter(path, start, least, most)
                {
                    IsLog = isLog,
                    IsFixed = fields.Get(Fixed),
                    TiedTo = fields.Has(TiedTo) && !fields.Get(Fixed) ? DeckSource.Spelling(fields.Get(TiedTo)) : null,
                    Preferred = preferred,
                    Group = fields.Has(Group) ? fields.Get(Group) : null,
                },
                dimension
            );

        double? Read(Key<Value> key) => fields.Has(key) ? quantity.Read(fields.Get(key)) / size : null;
    }
}
