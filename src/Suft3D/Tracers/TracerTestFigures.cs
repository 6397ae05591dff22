namespace Suft3D.Tracers;

/// <summary>What a breakthrough curve says of its tracer test. Times are in the curve's own unit. A figure is null if what it needs is not known.</summary>
/// <param name="analysis">Of the curve.</param>
/// <param name="discharge">Where it was measured, in m³ for each unit of time.</param>
internal sealed class TracerTestFigures(CurveAnalysis analysis, Func<double, double>? discharge)
{
    /// <summary>A record that ends above this share of its peak has lost a part of the tail that matters.</summary>
    private const double MostUnfinished = 0.02;

    /// <summary>From the injection (m).</summary>
    public double? Distance { get; init; }

    /// <summary>kg.</summary>
    public double? InjectedMass { get; init; }

    /// <summary>The curve's unit, in kg/m³.</summary>
    public double? ConcentrationUnit { get; init; }

    public (double Time, double Height)? Peak { get; } = analysis.IsOnlyNoise ? null : analysis.Peaks.MaxBy(peak => peak.Height);

    public double? FirstArrival { get; } = analysis.IsOnlyNoise ? null : analysis.FirstArrival;

    public CurveMoments? Moments { get; } = analysis.IsOnlyNoise ? null : analysis.Moments(discharge ?? (_ => 1));

    public bool EndsTooSoon => !analysis.IsOnlyNoise && analysis.Unfinished > MostUnfinished;

    /// <summary>Pe = 2·t²/σ².</summary>
    public double? Peclet => 2 * Moments?.MeanTime * Moments?.MeanTime / Moments?.Variance;

    /// <summary>kg.</summary>
    public double? RecoveredMass => discharge is null ? null : Moments?.Load * ConcentrationUnit;

    public double? Recovery => RecoveredMass / InjectedMass;

    /// <summary>m³.</summary>
    public double? ConduitVolume => discharge is null ? null : Moments?.Volume;

    public double? FastestVelocity => Distance / FirstArrival;

    public double? PeakVelocity => Distance / Peak?.Time;

    public double? MeanVelocity => Distance / Moments?.MeanTime;

    /// <summary>m.</summary>
    public double? Dispersivity => Distance / Peclet;
}
