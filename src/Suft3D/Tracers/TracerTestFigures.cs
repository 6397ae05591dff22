namespace Suft3D.Tracers;

/// <summary>What a breakthrough curve says of its tracer test. Times are in the curve's own unit. A figure is null if it is not known, or cannot be.</summary>
internal sealed class TracerTestFigures
{
    /// <summary>Of water at 10 °C (m²/s).</summary>
    private const double KinematicViscosity = 1.31e-6;

    /// <summary>A discharge record that misses more of the tracer than this is not used.</summary>
    private const double MostMissed = 0.5;

    /// <param name="analysis">Of the curve.</param>
    /// <param name="discharge">Where it was measured, in m³ for each unit of time.</param>
    public TracerTestFigures(CurveAnalysis analysis, Discharge? discharge)
    {
        Analysis = analysis;
        GivenDischarge = discharge;
        Tail = ExponentialTail.Fit(analysis);
        if (analysis.IsOnlyNoise)
        {
            return;
        }

        Peak = analysis.Peaks.MaxBy(peak => peak.Height);
        Discharge = discharge?.ShareMissed(analysis.Passage) <= MostMissed ? discharge : null;
        CurveMoments moments = analysis.Moments(DischargeAt);
        Moments = moments.ArePossible ? moments : null;
    }

    public CurveAnalysis Analysis { get; }

    public Discharge? GivenDischarge { get; }

    /// <summary>The given one, unless it misses the curve.</summary>
    public Discharge? Discharge { get; }

    /// <summary>From the injection (m).</summary>
    public double? Distance { get; init; }

    /// <summary>kg.</summary>
    public double? InjectedMass { get; init; }

    /// <summary>The curve's unit, in kg/m³.</summary>
    public double? ConcentrationUnit { get; init; }

    /// <summary>The curve's unit, in s.</summary>
    public double? TimeUnit { get; init; }

    public (double Time, double Height)? Peak { get; }

    public CurveMoments? Moments { get; }

    public ExponentialTail? Tail { get; }

    /// <summary>Pe = 2·t²/σ².</summary>
    public double? Peclet => Moments?.Variance > 0 ? 2 * Moments.MeanTime * Moments.MeanTime / Moments.Variance : null;

    /// <summary>kg.</summary>
    public double? RecoveredMass => Discharge is null ? null : Moments?.Load * ConcentrationUnit;

    public double? Recovery => RecoveredMass / InjectedMass;

    /// <summary>With the tail (kg).</summary>
    public double? ExtrapolatedMass => RecoveredMass + (TailLoad * ConcentrationUnit);

    public double? ExtrapolatedRecovery => ExtrapolatedMass / InjectedMass;

    public double? ExtrapolatedMeanTime => ((Moments?.Load * Moments?.MeanTime) + (TailLoad * Tail?.MeanTime)) / (Moments?.Load + TailLoad);

    /// <summary>Dilution gauging, where no discharge is given: Q = M/∫C dt (m³/s).</summary>
    public double? GaugedDischarge => GivenDischarge is null ? InjectedMass / (Moments?.Load * ConcentrationUnit * TimeUnit) : null;

    /// <summary>m³.</summary>
    public double? ConduitVolume => Discharge is null ? null : Moments?.Volume;

    /// <summary>m².</summary>
    public double? ConduitSection => ConduitVolume / Distance;

    /// <summary>Of a full pipe of that section (m).</summary>
    public double? ConduitDiameter => ConduitSection is > 0 and double section ? Math.Sqrt(4 * section / Math.PI) : null;

    public double? Reynolds => MeanVelocity / TimeUnit * ConduitDiameter / KinematicViscosity;

    public double? FastestVelocity => VelocityTo(Analysis.FirstArrival);

    public double? PeakVelocity => VelocityTo(Peak?.Time);

    public double? MeanVelocity => VelocityTo(Moments?.MeanTime);

    /// <summary>m.</summary>
    public double? Dispersivity => Distance / Peclet;

    private double? TailLoad => Tail is null ? null : DischargeAt(Tail.Start) * Tail.Area;

    /// <summary>The share of <see cref="CurveMoments.Load"/> that has passed, at each reading of the passage.</summary>
    public double[] CumulativeShares()
    {
        BreakthroughCurve load = Analysis.Passage.Select((row, value) => DischargeAt(Analysis.Passage.Times[row]) * value);
        double total = load.Area();
        double[] shares = new double[load.Times.Length];
        for (int row = 1; row < shares.Length; row++)
        {
            shares[row] = shares[row - 1] + (load.AreaBefore(row) / total);
        }

        return shares;
    }

    private double DischargeAt(double time) => Discharge?.At(time) ?? 1;

    private double? VelocityTo(double? time) => time > 0 ? Distance / time : null;
}
