using Suft3D.Tracers;
using Suft3D.Tracers.Channels;

namespace Suft3D.Calibration;

/// <summary>The best fit with some number of channels. Each path has its values in the order of <see cref="ChannelKind"/>, and the paths are in order of transit time.</summary>
internal sealed record ChannelFit(ChannelFitter Fitter, double[][] Paths, double Phi)
{
    public int ParameterCount => Paths.Sum(path => path.Length);

    public double Aic => Deviance + (2 * ParameterCount);

    public double Bic => Deviance + (ParameterCount * Math.Log(Readings));

    private int Readings => Fitter.Target.Curve.Times.Length;

    /// <summary>No reading is good to a thousandth of the curve, so a closer fit earns no further channel.</summary>
    private double Deviance => Readings * Math.Log(Math.Max(Phi, Fitter.PerfectPhi) / Readings);

    public double At(double time) => Paths.Sum(path => Fitter.Response(path, time));
}

/// <summary>Bodin's (2020) blind multistart: the most channels are fitted first, and then each in turn is taken away. A channel's amount is the factor on its response.</summary>
internal sealed class ChannelFitter
{
    private readonly double early,
        late;

    /// <summary>The curve must rise above zero after time 0.</summary>
    public ChannelFitter(ChannelKind kind, CurveTarget target)
    {
        (Kind, Target, double[] times, double peak) = (kind, target, target.Curve.Times, target.Curve.Peak);

        // Equations 18 and 19.
        double[] strong = [.. times.Where((time, row) => time > 0 && target.Curve.Values[row] > 0.05 * peak)];
        early = Math.Min(Math.Max(strong[0], 1.1 * times[0]), strong[^1]);
        late = Math.Max(Math.Min(strong[^1], 0.9 * times[^1]), 1.05 * early);
        Extras = kind.Extras(0.5 * (early + late));
        PerfectPhi = 1e-6 * target.Residuals(_ => 0).Sum(residual => residual * residual);
    }

    public ChannelKind Kind { get; }

    public CurveTarget Target { get; }

    public ChannelExtra[] Extras { get; }

    public double PerfectPhi { get; }

    public Injection? Injection { get; init; }

    public double Retardation { get; init; } = 1;

    public double Decay { get; init; }

    public int Threads { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }

    public IEnumerable<string> Names => Extras.Select(extra => extra.Name).Prepend("peclet").Prepend("transit_time").Prepend(Kind.Amount);

    public double Response(double[] path, double time) => Responses(path, [time])[0];

    /// <summary>The best fits with 1 channel, 2, and so on.</summary>
    public ChannelFit[] Fit(int mostChannels)
    {
        var fits = new ChannelFit[mostChannels];

        // Equation 20's peaks are well apart. Broader ones are tried too, which suit a smooth curve.
        fits[^1] = Best([
            .. ((double[])[15, 5, 2]).Select(sharpness =>
                Enumerable
                    .Range(0, mostChannels)
                    .Select(k => Guess(double.Lerp(early, late, (k + 0.5) / mostChannels), sharpness * mostChannels / (late - early), 1))
                    .ToArray()
            ),
        ]);
        for (int count = mostChannels - 1; count > 0; count--)
        {
            fits[count - 1] = Best([.. fits[count].Paths.Select(dropped => fits[count].Paths.Where(path => path != dropped).ToArray())]);
        }

        // A way back up mends any count that was left in a poor minimum: a faint channel is added where the fit falls shortest.
        for (int count = 1; count < mostChannels; count++)
        {
            ChannelFit fewer = fits[count - 1];
            double gap = Target.Curve.Times.Index().Where(row => row.Item > 0).MinBy(row => Target.Residual(row.Index, fewer.At(row.Item))).Item;
            fits[count] =
                fits[count].Phi <= Math.Min(PerfectPhi, fewer.Phi)
                    ? fits[count]
                    : (
                        (ChannelFit[])
                            [
                                fits[count],
                                Best([
                                    [.. fewer.Paths, Guess(gap, 10 / gap, 0.05)],
                                    [.. fewer.Paths, Guess(gap, 30 / gap, 1e-4)],
                                ]),
                            ]
                    ).MinBy(fit => fit.Phi)!;
        }

        return fits;
    }

    /// <summary>The least-squares problem that starts from some paths.</summary>
    public FitProblem ProblemAt(double[][] paths)
    {
        (int width, string[] names, double[] times) = (3 + Extras.Length, [.. Names], Target.Curve.Times);
        (double Lower, double Upper)[] bounds =
        [
            (0, double.PositiveInfinity),
            (1e-3 * early, 100 * times[^1]),
            (0.01, 1e6),
            .. Extras.Select(extra => (extra.Lower, extra.Upper)),
        ];
        return new FitProblem(
            [
                .. paths.SelectMany(
                    (path, number) => path.Select((start, k) => new Parameter($"paths[{number}].{names[k]}", start, bounds[k].Lower, bounds[k].Upper))
                ),
            ],
            Residuals
        )
        {
            Slopes = values =>
            {
                double[][][] byPath = [.. values.Chunk(width).Select(path => SlopesOf(path, times))];
                double[] weights =
                [
                    .. times.Select((_, row) => Target.Slope(row, byPath.Select((slopes, number) => values[number * width] * slopes[0][row]).Sum())),
                ];
                return [.. byPath.SelectMany(slopes => slopes).Select(slopes => slopes.Zip(weights, (slope, weight) => slope * weight).ToArray())];
            },
            Threads = Threads,
            Cancellation = Cancellation,
        };

        double[] Residuals(double[] values)
        {
            double[][] curves = [.. values.Chunk(width).Select(path => Responses(path, times))];
            return Target.Residuals(row => curves.Sum(curve => curve[row]));
        }
    }

    private Channel Create(double[] path) => Kind.Create(path) with { Retardation = Retardation, Decay = Decay };

    private double[] Responses(double[] path, double[] times) =>
        Create(path) is var channel ? Array.ConvertAll(times, time => path[0] * (Injection?.Response(channel, time) ?? channel.Response(time))) : [];

    /// <summary>The first slope is the unit response. Where differences are needed, only this path's own curve is computed again.</summary>
    private double[][] SlopesOf(double[] path, double[] times)
    {
        const double Step = 1e-6;
        Channel channel = Create(path);
        if (Injection is null && Array.ConvertAll(times, channel.Slopes) is [not null, ..] rows)
        {
            return [.. path.Select((_, k) => Array.ConvertAll(rows, row => (k == 0 ? 1 : path[0]) * row![k]))];
        }

        double[] unit = Responses([1, .. path[1..]], times);
        return
        [
            unit,
            .. Enumerable
                .Range(1, path.Length - 1)
                .Select(k =>
                    Responses([.. path.Select((value, j) => j == k ? value * (1 - Step) : value)], times)
                        .Zip(unit, (lower, value) => ((path[0] * value) - lower) / (Step * path[k]))
                        .ToArray()
                ),
        ];
    }

    /// <summary>A channel that peaks near a time, at a share of the curve's height there.</summary>
    private double[] Guess(double time, double perWidth, double share)
    {
        double[] path = [1, time / Retardation, Math.Clamp(Math.Pow(time * perWidth, 2), 2, 1e5), .. Extras.Select(extra => extra.Start)];
        double height = Math.Max(
            Target.Curve.Values[Target.Curve.Times.Index().MinBy(row => Math.Abs(row.Item - time)).Index],
            0.05 * Target.Curve.Peak
        );
        return [share * height / Math.Max(Response(path, time), 1e-200), .. path[1..]];
    }

    /// <summary>Every start gets a short search, and only the best of them a long one.</summary>
    private ChannelFit Best(double[][][] starts) =>
        Search(ProblemAt(starts[0]).Map(starts.Length, k => Search(starts[k], 20, 1e-3)).MinBy(fit => fit.Phi)!.Paths, 100, 1e-4);

    private ChannelFit Search(double[][] start, int iterations, double tolerance)
    {
        FitProblem problem = ProblemAt(start) with { Threads = 1 };
        var search = new LevenbergMarquardt(problem)
        {
            GoodEnough = 1e-9 * PerfectPhi,
            MostIterations = iterations,
            Tolerance = tolerance,
        };
        FitState? found = search.Begin(problem.StartingPoint) is { } first ? search.Continue(first) : null;
        double[][] paths = [.. problem.ValuesAt(found?.Parameters ?? problem.StartingPoint).Chunk(3 + Extras.Length).OrderBy(path => path[1])];
        return new ChannelFit(this, paths, found?.Phi ?? double.PositiveInfinity);
    }
}
