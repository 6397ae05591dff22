using Suft3D.Tracers.Channels;

namespace Suft3D.Calibration;

/// <summary>A fit with some number of channels. They are in order of transit time, unless the user has numbered them.</summary>
/// <param name="Problem">What was fitted.</param>
/// <param name="Paths">Each has its values in the order of <see cref="ChannelKind"/>.</param>
/// <param name="Phi">The sum of the squared residuals.</param>
internal sealed record ChannelFit(ChannelProblem Problem, double[][] Paths, double Phi)
{
    /// <summary>Null for plain least squares.</summary>
    public NoiseModel? Noise { get; init; }

    /// <summary>-2·ln L, less a constant. For plain least squares, a fit closer than a thousandth of the curve counts as that close.</summary>
    public double Deviance { get; init; } = Problem.Readings * Math.Log(Math.Max(Phi, Problem.PerfectPhi) / Problem.Readings);

    /// <summary>Kashyap's criterion, where there is an error model.</summary>
    public double? Kic { get; init; }

    /// <summary>Whether its residuals are the model's shortfall and no noise, so that its channels are those of plain least squares.</summary>
    public bool LeavesMisfit { get; init; }

    /// <summary>The weight of Tikhonov's terms.</summary>
    public double Regularization { get; init; }

    /// <summary>The sum of those terms' squares.</summary>
    public double Penalty { get; init; }

    public ChannelKind Kind => Problem.Kind;

    public double Amount => Paths.Sum(path => path[0]);

    /// <summary>The free ones of the channels.</summary>
    public int ParameterCount => Problem.FreeCount(Paths.Length);

    public double Aic => Deviance + (2 * ParameterCount);

    public double Bic => Deviance + (ParameterCount * Math.Log(Problem.Readings));

    /// <summary>The one with the fewest parameters that reaches a target PHI, or else the one with the lowest KIC, or BIC for plain least squares.</summary>
    public static ChannelFit Recommended(IReadOnlyList<ChannelFit> fits) =>
        fits.Where(fit => fit.Phi <= fit.Problem.Controls.TargetPhi).MinBy(fit => (fit.ParameterCount, fit.Phi)) ?? fits.MinBy(fit => fit.Kic ?? fit.Bic)!;

    public double[] At(double[] times) => Problem.Responses.Total(Paths, times);

    public NoiseLikelihood Likelihood() => new(Problem.Target, Problem.Fitted(Paths));

    /// <summary>With the noise of greatest marginal likelihood, and the criterion that it gives.</summary>
    public ChannelFit WithKic()
    {
        if (Noise is null)
        {
            return this;
        }

        MarginalLikelihood marginal = Marginal();
        NoiseModel noise = marginal.Maximize(Noise);
        return this with { Noise = noise, Kic = marginal.Kic(noise) + Penalty };
    }

    /// <summary>The parameters' errors. Null if the model fails at these values.</summary>
    public Uncertainty? Assess(int threads)
    {
        FitProblem problem = Problem.At(Paths, Noise is null ? null : Likelihood().WhiteningOf(Noise)) with { Regularization = Regularization, Threads = threads };
        return new LevenbergMarquardt(problem).Begin(problem.StartingPoint) is { } state ? new(problem, state, Noise is null ? null : Marginal().Widening(Noise)) : null;
    }

    private MarginalLikelihood Marginal()
    {
        FitProblem problem = Problem.At(Paths);
        NoiseLikelihood plain = Likelihood();
        return new(plain, problem.Jacobian(problem.StartingPoint, plain.Residuals, isCentral: false).ToColumnArrays());
    }
}
