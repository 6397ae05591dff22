using Suft3D.Calibration;
using Suft3D.IO.Fitting;

namespace Suft3D.Workbench.State;

/// <summary>What a search found. It holds while its basis is the work's.</summary>
/// <param name="Basis">See <see cref="Work.FitBasis"/>.</param>
/// <param name="Outcome">In words.</param>
/// <param name="Channels">Null for a deck.</param>
internal sealed record FoundFit(string Basis, string Outcome, FoundChannels? Channels)
{
    public string[] Warnings { get; init; } = [];
}

/// <summary>The fits of a blind search, for each model and count.</summary>
/// <param name="Basis">See <see cref="Work.CurveBasis"/>.</param>
/// <param name="Fits">In the order in which they were tried.</param>
internal sealed record BlindSearch(string Basis, FoundChannels[] Fits);

/// <summary>A <see cref="ChannelFit"/> without its curve, as it is stored.</summary>
internal sealed record FoundChannels(string Model, ControlChoices Controls, double[][] Paths, double Phi, double Deviance)
{
    public NoiseModel? Noise { get; init; }

    public double? Kic { get; init; }

    public bool LeavesMisfit { get; init; }

    public double Regularization { get; init; }

    public double Penalty { get; init; }

    public static FoundChannels Of(ChannelFit fit, ControlChoices controls) =>
        new(fit.Kind.Name, controls, fit.Paths, fit.Phi, fit.Deviance)
        {
            Noise = fit.Noise,
            Kic = fit.Kic,
            LeavesMisfit = fit.LeavesMisfit,
            Regularization = fit.Regularization,
            Penalty = fit.Penalty,
        };

    public ChannelFit On(ChannelProblem problem) =>
        new(problem, Paths, Phi)
        {
            Noise = Noise,
            Deviance = Deviance,
            Kic = Kic,
            LeavesMisfit = LeavesMisfit,
            Regularization = Regularization,
            Penalty = Penalty,
        };
}
