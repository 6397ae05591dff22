using System.Text.RegularExpressions;
using Suft3D.Calibration;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A number of a deck that is estimated. It is named by its path, and its values are in the deck's units.</summary>
/// <param name="Parameter">As it is searched.</param>
/// <param name="Dimension">Its dimension.</param>
/// <param name="Former">As release 0.2.0 searched it, and so as that release's checkpoints hold it.</param>
internal sealed record DeckParameter(Parameter Parameter, Dimension Dimension, Parameter Former);

internal static partial class ParameterKeys
{
    /// <summary>A coordinate's unit of search is this share of its range, or else of the mesh's extent.</summary>
    private const double ShareOfRange = 0.25;
    private const double ShareOfMesh = 0.1;

    /// <summary>As a share of the start.</summary>
    private const double NarrowRange = 0.1;

    private static readonly Shape<Value> Number = Shapes.Unread.Described("value");

    private static readonly Section Section = new("parameter", "It is named by its path, as in `--set`. With no keys it starts from the deck's value.");
    private static readonly Key<Value> Start = Section.Optional("start", Number, "By default, the deck's value.");
    private static readonly Key<Value> Least = Section.Optional("min", Number, "Its lower bound.");
    private static readonly Key<Value> Most = Section.Optional("max", Number, "Its upper bound.");
    private static readonly Key<bool> Log = Section.Optional(
        "log",
        Shapes.Flag,
        "Whether its logarithm is estimated. By default, if it starts above 0, `min` is not below 0, and it is no coordinate."
    );
    private static readonly Key<Value> Prior = Section.Optional("prior", DistributionKeys.Shape, "What is known of it without the data. It stands for `min`, `max` and `log`.");
    private static readonly Key<bool> Fixed = Section.Optional("fixed", Shapes.Flag, "Holds it at its start.", "false");
    private static readonly Key<string> TiedTo = Section.Optional("tied_to", Shapes.Text, "A free parameter with which it keeps its starting ratio.");
    private static readonly Key<Value> Preferred = Section.Optional("preferred", Number, "A value toward which `regularization` draws it.");
    private static readonly Key<string> Group = Section.Optional("group", Shapes.Text, "`regularization` draws a group's logarithms toward each other.");

    public static Shape<DeckParameter> Shape { get; } = Section.As(Read);

    /// <summary>The number of the model whose path is the name of an entry.</summary>
    public static (string Path, double Value, Dimension Dimension) NumberAt(Value entry)
    {
        var numbers = entry.Context.Quantities.FindAll(number => IsOfModel(number.Path));
        return numbers[Shapes.Find(entry, DeckSource.Spelling(entry.Name), numbers.ConvertAll(number => number.Path), "number in the deck at")];
    }

    public static Parameter WithPrior(Parameter parameter, Distribution prior) =>
        parameter with
        {
            Prior = prior,
            Lower = prior.Least,
            Upper = prior.Most,
            IsLog = prior.IsLog,
            Scale = prior.Bell?.Deviation ?? (ShareOfRange * (prior.Most - prior.Least)),
        };

    private static bool IsOfModel(string path) => path.Split('.')[0] is not ("calibration" or "observed" or "ensemble");

    private static DeckParameter Read(Fields fields)
    {
        (string path, double value, Dimension dimension) = NumberAt(fields.Source);
        double size = fields.Context.Units.Size(dimension);
        double start = NumberOf(Start) ?? value / size;
        fields.Refuse(TiedTo, fields.Get(Fixed), "the parameter is fixed");
        fields.Refuse(Prior, fields.Get(Fixed) || fields.Has(TiedTo), "the parameter is not free");
        var parameter = new Parameter(path, start)
        {
            IsFixed = fields.Get(Fixed),
            TiedTo = fields.Has(TiedTo) && !fields.Get(Fixed) ? DeckSource.Spelling(fields.Get(TiedTo)) : null,
            Preferred = NumberOf(Preferred),
            Group = fields.Has(Group) ? fields.Get(Group) : null,
        };
        if (fields.Has(Prior) && parameter.IsFree)
        {
            Array.ForEach<Key>([Least, Most, Log], key => fields.Refuse(key, true, "the prior gives the bounds and the scale"));
            parameter = WithPrior(parameter, DistributionKeys.Read(fields.Get(Prior), dimension).InUnitsOf(size));
            return new(parameter, dimension, parameter);
        }

        parameter = parameter with
        {
            Lower = NumberOf(Least) ?? double.NegativeInfinity,
            Upper = NumberOf(Most) ?? double.PositiveInfinity,
            IsLog = fields.Get(Log, start > 0 && !(NumberOf(Least) < 0)),
        };
        bool mayBeRescaled = !fields.Get(Log, false) && parameter is { Preferred: null, Group: null };
        return new(mayBeRescaled && OwnScale(parameter, fields.Context) is { } scale ? parameter with { IsLog = false, Scale = scale } : parameter, dimension, parameter);

        double? NumberOf(Key<Value> key) => fields.Has(key) ? Quantity.Of(dimension).Read(fields.Get(key)) / size : null;
    }

    private static bool IsCoordinate(string path, DeckContext context) =>
        context.Conduit is null
        && !context.IsExact
        && context.VariableUses.Where(use => use.Variable == path).Select(use => use.Path).Append(path).Any(CoordinatePath().IsMatch);

    /// <summary>Neither the size nor the logarithm of a coordinate is a guide to its steps, nor those of a level that lies far from its datum.</summary>
    private static double? OwnScale(Parameter parameter, DeckContext context)
    {
        double ofRange = ShareOfRange * (parameter.Upper - parameter.Lower);
        if (IsCoordinate(parameter.Name, context))
        {
            return Math.Min(ofRange, ShareOfMesh * (context.Mesh.Highest - context.Mesh.Lowest).Length / context.Units.Size(Dimension.Length));
        }

        return parameter.Upper - parameter.Lower < NarrowRange * Math.Abs(parameter.Start) ? ofRange : null;
    }

    [GeneratedRegex(@"^(wells|solutes)\..*\.(at|screen)\[\d\]$|^output\.points\.")]
    private static partial Regex CoordinatePath();
}
