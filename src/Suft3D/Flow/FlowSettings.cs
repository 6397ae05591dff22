namespace Suft3D.Flow;

internal enum NonlinearScheme
{
    Newton,
    Picard,
    PicardNewton,
}

/// <summary>The largest changes in saturation and in pressure head (m) that a step should make at any node.</summary>
internal sealed record StepTargets(double Saturation, double PressureHead);

/// <summary>Choices for the flow solver. The defaults are meant to serve every model.</summary>
internal sealed record FlowSettings
{
    public const double DefaultTolerance = 0.02;

    public NonlinearScheme Scheme { get; init; } = NonlinearScheme.Newton;

    /// <summary>The error allowed in a step, as a share of the water that the step moves.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>If given, these set the steps in place of the error estimate.</summary>
    public StepTargets? Targets { get; init; }

    /// <summary>Whether steps are by BDF2, or all by backward Euler.</summary>
    public bool IsSecondOrder { get; init; } = true;

    /// <summary>s.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;
}
