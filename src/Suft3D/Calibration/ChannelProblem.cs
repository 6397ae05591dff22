using System.Numerics.Tensors;
using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Calibration;

/// <summary>Channels of one kind against a curve that rises above zero after time 0. A channel's amount is the factor on its response.</summary>
internal sealed record ChannelProblem
{
    /// <summary>Bodin's (2020) equations 18 and 19 look for channels where the curve is above this share of its peak.</summary>
    public const double StrongShare = 0.05;

    private readonly (double Lower, double Upper)[] bounds;
    private readonly string[] names;

    public ChannelProblem(ChannelResponses responses, CurveTarget target)
    {
        Responses = responses;
        Target = target;
        names = Kind.Names;
        (double[] times, double[] values) = target.Curve;
        double least = StrongShare * target.Curve.Peak;
        double[] strong = [.. times.Where((time, row) => time > 0 && values[row] > least)];
        Early = Math.Min(Math.Max(strong[0], 1.1 * times[0]), strong[^1]);
        Late = Math.Max(Math.Min(strong[^1], 0.9 * times[^1]), 1.05 * Early);
        Extras = Kind.Extras(0.5 * (Early + Late));
        PerfectPhi = 1e-6 * target.Residuals(_ => 0).Sum(residual => residual * residual);
        Readings = Enumerable.Range(0, times.Length).Count(row => target.Scale(row, values[row]) > 0);
        bounds = [(0, double.PositiveInfinity), (1e-3 * Early, 100 * times[^1]), (0.01, 1e6), .. Extras.Select(extra => (extra.Lower, extra.Upper))];
    }

    public ChannelResponses Responses { get; }

    public ChannelKind Kind => Responses.Kind;

    public CurveTarget Target { get; }

    public ChannelExtra[] Extras { get; }

    /// <summary>The span of times in which channels are first placed.</summary>
    public double Early { get; }

    /// <inheritdoc cref="Early"/>
    public double Late { get; }

    /// <summary>That of a fit to a thousandth of the curve.</summary>
    public double PerfectPhi { get; }

    /// <summary>Those that have a weight.</summary>
    public int Readings { get; }

    public ChannelControls Controls { get; init; } = new();

    public CancellationToken Cancellation { get; init; }

    /// <summary>Told of the channels after each iteration of each search, from any thread.</summary>
    public Action<double[][]>? OnIteration { get; init; }

    private double[] Times => Target.Curve.Times;

    public Parameter[] ParametersOf(double[][] paths) =>
        [
            .. from path in paths.Index()
            from value in path.Item.Index()
            let parameter = new Parameter($"paths[{path.Index}].{names[value.Index]}", value.Item, bounds[value.Index].Lower, bounds[value.Index].Upper)
            select Controls.ApplyTo(parameter, names[value.Index], path.Index),
        ];

    public int FreeCount(int channels) => ParametersOf([.. Enumerable.Repeat(new double[names.Length], channels)]).Count(parameter => parameter.IsFree);

    /// <summary>Whether under three readings lie within two standard deviations of a path's pulse, σ = T0·√(2/Pe).</summary>
    public bool IsNarrowerThanReadings(double[] path)
    {
        double centre = Responses.Retardation * path[1];
        double reach = 2 * centre * Math.Sqrt(2 / path[2]);
        return Kind.HasMass && Extras.Length == 0 && centre < Times[^1] && Times.Count(time => time > centre - reach && time < centre + reach + Responses.Duration) < 3;
    }

    public double[] Fitted(double[][] paths) => Responses.Total(paths, Times);

    public double[] Residuals(double[][] paths) => Fitted(paths) is var fitted ? Target.Residuals(row => fitted[row]) : [];

    /// <summary>The least-squares problem that starts from some paths.</summary>
    /// <param name="paths">The start.</param>
    /// <param name="whitening">Of the residuals, if they have an error model.</param>
    /// <param name="mostAmount">Free amounts that add up to more are scaled down together.</param>
    public FitProblem At(double[][] paths, Whitening? whitening = null, double mostAmount = double.PositiveInfinity)
    {
        Parameter[] parameters = ParametersOf(paths);
        var limit = new AmountLimit(parameters, names.Length, mostAmount);
        return new(parameters, values => Whiten(Residuals(limit.Apply(values))))
        {
            Slopes = values => Array.ConvertAll(limit.Chain(values, Slopes(limit.Apply(values))), Whiten),
            Cancellation = Cancellation,
        };

        double[] Whiten(double[] errors) => whitening?.Apply(errors) ?? errors;
    }

    /// <summary>The residuals', in each value of each path.</summary>
    private double[][] Slopes(double[][] paths)
    {
        double[][][] byPath = Array.ConvertAll(paths, path => Responses.SlopesOf(path, Times));
        double[] fitted = new double[Times.Length];
        for (int path = 0; path < paths.Length; path++)
        {
            TensorPrimitives.MultiplyAdd(byPath[path][0], paths[path][0], fitted, fitted);
        }

        double[] weights = [.. fitted.Select((value, row) => Target.Slope(row, value))];
        double[][] slopes = [.. byPath.SelectMany(columns => columns)];
        Array.ForEach(slopes, column => TensorPrimitives.Multiply(column, weights, column));
        return slopes;
    }
}
