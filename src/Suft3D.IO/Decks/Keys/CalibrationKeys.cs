using Suft3D.Calibration;
using Suft3D.IO.Decks.Schema;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>What a deck's <c>calibration</c> asks for.</summary>
internal sealed record CalibrationPlan(IReadOnlyList<DeckParameter> Parameters, IReadOnlyList<string> OtherDecks, Location Where)
{
    public double Regularization { get; init; }

    public int MostIterations { get; init; }

    public double Truncation { get; init; }

    public int Starts { get; init; }

    /// <summary>If given, it takes the place of the search.</summary>
    public SmootherPlan? Smoother { get; init; }

    public Parameter[] All => [.. Parameters.Select(entry => entry.Parameter)];
}

/// <summary>Its fields are named by their paths.</summary>
internal sealed record SmootherPlan(int Members, int Iterations, string[] Fields, bool IsLocalized);

internal static class CalibrationKeys
{
    /// <summary>A start may lie beyond a bound by this share, which is the rounding of a change of units.</summary>
    private const double Rounding = 1e-12;

    private static readonly Section SmootherSection = new("smoother", "Every free parameter needs a `prior`, or `min` and `max` for a uniform one.");
    private static readonly Key<int> Members = SmootherSection.Optional(
        "members",
        Shapes.Count(Limits.SmootherMembers, 2 * EnsembleSmoother.FewestMembers),
        "Each runs every deck once, and once more in each iteration.",
        "100"
    );
    private static readonly Key<int> Updates = SmootherSection.Optional("iterations", Shapes.Count(100), "The less linear the model, the more it needs.", "6");
    private static readonly Key<string[]> RandomFields = SmootherSection.Optional(
        "fields",
        Shapes.Text.Then(FindField).List().Described("list of paths"),
        "Random fields to estimate in every cell, such as `materials.chalk.heterogeneity`."
    );
    private static readonly Key<bool> Localization = SmootherSection.Optional(
        "localization",
        Shapes.Flag,
        "Whether a cell's update is tapered where its correlation with a reading may be chance.",
        "true"
    );

    private static readonly Section Section = new("calibration", "`suft3d calibrate` fits these parameters to all that is `observed`. Other commands only check it.");
    private static readonly Key<(Value Source, DeckParameter Item)[]> Parameters = Section.Optional(
        "parameters",
        ParameterKeys.Shape.Named(),
        "Any numbers of the deck. Required, unless a smoother has `fields`."
    );
    private static readonly Key<string[]> Decks = Section.Optional(
        "decks",
        Shapes.File.List(1, 100).Described("list of files"),
        "More decks to fit at once. Each takes the parameters whose paths it has."
    );
    private static readonly Key<SmootherPlan> Smoother = Section.Optional(
        "smoother",
        SmootherSection.As(ReadSmoother),
        "Samples the posterior by an iterative ensemble smoother. The keys below are for least squares, which is the default."
    );
    private static readonly Key<int> Starts = Section.Optional("starts", Shapes.Count(10_000), "The searches. All but the first start at random.", "1");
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

    public static Shape<CalibrationPlan?> Shape { get; } = Section.As<CalibrationPlan?>(Read);

    private static CalibrationPlan Read(Fields plan)
    {
        SmootherPlan? smoother = plan.Has(Smoother) ? plan.Get(Smoother) : null;
        Array.ForEach<Key>([Starts, Regularization, Truncation, Iterations], key => plan.Refuse(key, smoother is not null, "a smoother makes no search"));
        bool hasFields = smoother?.Fields.Length > 0;
        (Value Source, DeckParameter Item)[] given = hasFields ? plan.Get(Parameters, []) : plan.Get(Parameters);
        Parameter[] all = [.. given.Select(entry => entry.Item.Parameter)];
        foreach ((Value source, (Parameter parameter, _, _)) in given)
        {
            if ((Fault(source, parameter, all) ?? (smoother is null ? SearchFault(parameter, plan) : SmootherFault(parameter, smoother))) is { } fault)
            {
                throw source.Error(fault);
            }
        }

        if (!hasFields && !all.Any(parameter => parameter.IsFree))
        {
            throw plan.At(Parameters).Error("at least one parameter must be free");
        }

        return new([.. given.Select(entry => smoother is null ? entry.Item : WithFlatPrior(entry.Item))], plan.Get(Decks, []), plan.Source.Where)
        {
            Regularization = plan.Get(Regularization),
            MostIterations = plan.Get(Iterations),
            Truncation = plan.Get(Truncation),
            Starts = plan.Get(Starts),
            Smoother = smoother,
        };
    }

    private static string? Fault(Value source, Parameter parameter, Parameter[] all)
    {
        Parameter[] free = [.. all.Where(other => other.IsFree)];
        double slack = Rounding * Math.Abs(parameter.Start);
        bool isWithin = parameter.Lower < parameter.Upper && parameter.Start >= parameter.Lower - slack && parameter.Start <= parameter.Upper + slack;
        return !isWithin && parameter.Prior is null ? $"it starts at {parameter.Start:G6}, which must lie from 'min' to 'max'"
            : !isWithin ? $"it starts at {parameter.Start:G6}, which its prior rules out; give it a 'start', or a wider prior"
            : parameter.IsLog && (parameter.Start <= 0 || parameter.Preferred <= 0) ? "a logarithmic parameter must be above 0"
            : all.Count(other => other.Name == parameter.Name) > 1 ? "this parameter is given twice"
            : parameter.TiedTo is { } leader && free[Shapes.Find(source, leader, [.. free.Select(other => other.Name)], "free parameter")].Start == 0
                ? "it cannot keep a ratio with a parameter that starts at 0"
            : null;
    }

    private static string? SearchFault(Parameter parameter, Fields plan) =>
        (parameter.Preferred is not null || parameter.Group is not null) && plan.Get(Regularization) == 0
            ? "'preferred' and 'group' have no effect without calibration.regularization"
        : parameter is { Group: not null, IsLog: false } ? "a group's members must be logarithmic"
        : parameter.Prior?.IsDiscrete == true ? "least squares cannot search a choice; give calibration.smoother, or another prior"
        : null;

    private static string? SmootherFault(Parameter parameter, SmootherPlan smoother) =>
        parameter.Preferred is not null || parameter.Group is not null ? "'preferred' and 'group' have no effect on a smoother; give a 'prior'"
        : parameter is { IsFree: true, Prior: null } && !double.IsFinite(parameter.Upper - parameter.Lower) ? "a smoother needs its 'prior', or its 'min' and 'max'"
        : smoother.Fields.Any(field => parameter.Name.StartsWith($"{field}.", StringComparison.Ordinal) && parameter.Name != $"{field}.variance")
            ? "of a field that is estimated in every cell, only the variance can be a parameter too"
        : null;

    private static DeckParameter WithFlatPrior(DeckParameter entry)
    {
        Parameter parameter = entry.Parameter;
        if (parameter is not { IsFree: true, Prior: null })
        {
            return entry;
        }

        Func<double, double, Distribution> flat = parameter is { IsLog: true, Lower: > 0 } ? Distribution.LogUniform : Distribution.Uniform;
        return entry with { Parameter = ParameterKeys.WithPrior(parameter, flat(parameter.Lower, parameter.Upper)) };
    }

    private static SmootherPlan ReadSmoother(Fields smoother)
    {
        string[] fields = [.. smoother.Get(RandomFields, []).Distinct()];
        smoother.Refuse(Localization, fields.Length == 0, "only fields are localised");
        return new(smoother.Get(Members), smoother.Get(Updates), fields, smoother.Get(Localization));
    }

    private static string FindField(string path, Value source)
    {
        LogNormalField[] fields = [.. source.Context.Heterogeneities.Values.Select(heterogeneity => heterogeneity.Field).OfType<LogNormalField>()];
        LogNormalField field = fields[Shapes.Find(source, path, [.. fields.Select(field => field.Name)], "random field at")];
        return field.Scores is null ? path : throw source.Error($"a field that has '{HeterogeneityKeys.ScoresKey}' is no longer a prior; remove them");
    }
}
