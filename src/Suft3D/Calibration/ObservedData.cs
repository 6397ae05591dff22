using Suft3D.Simulations;
using Suft3D.Tracers;

namespace Suft3D.Calibration;

/// <summary>An observation as the numbers that a calibration fits: its features, and then its readings within the run.</summary>
internal sealed class ObservedData
{
    /// <summary>A lower recovery is missed by a share of this one.</summary>
    private const double LeastRecovery = 0.01;

    private readonly Feature[] features;
    private readonly CurveTarget? readings;

    public ObservedData(Observation observation, double endTime)
    {
        Observation = observation;
        features = [.. FeaturesOf(observation)];
        BreakthroughCurve curve = observation.Readings(endTime) ?? new([], []);
        if (curve.Times.Length > 0)
        {
            var target = new CurveTarget(curve, 1, observation.LogFloor);
            readings = target with { Weight = 1 / (observation.Error ?? DefaultError(target)) };
        }

        Column column = observation.Column;
        Rows =
        [
            .. features.Select(feature => new Comparison(column.Name, feature.Name, feature.Dimension, feature.Observed, null)),
            .. curve.Times.Zip(curve.Values, (time, value) => observation.Reading("reading", time, value)),
        ];
    }

    public Observation Observation { get; }

    /// <summary>What was observed, with nothing simulated yet.</summary>
    public Comparison[] Rows { get; }

    /// <summary>A value for each row. It is NaN for a feature that the run does not reach.</summary>
    /// <param name="result">A finished run.</param>
    /// <param name="threshold">Of the first arrival, since that may be estimated.</param>
    public double[] Simulate(RunResult result, double threshold)
    {
        BreakthroughCurve curve = Observation.Simulated(result);
        return
        [
            .. FeaturesOf(Observation with { Threshold = threshold }).Select(feature => feature.Simulate(curve, result) ?? double.NaN),
            .. (readings?.Curve.Times ?? []).Select(time => curve.At(Math.Min(time, curve.Times[^1]))),
        ];
    }

    /// <summary>A feature's residual is its relative miss, as a logarithm for a time. An observation with no weight has none.</summary>
    public IEnumerable<double> Residuals(double[] simulated)
    {
        IEnumerable<double> ofFeatures = features.Select((feature, row) => feature.Miss(simulated[row]) / (Observation.FeatureError ?? 1));
        double[] ofReadings = readings?.Residuals(row => simulated[features.Length + row]) ?? [];
        return Observation.Weight > 0 ? ofFeatures.Concat(ofReadings).Select(residual => Observation.Weight * residual) : [];
    }

    private static IEnumerable<Feature> FeaturesOf(Observation of) => EveryFeature(of).Where(feature => feature.Observed is not null);

    private static Feature[] EveryFeature(Observation of) =>
        [
            new("first_arrival", Dimension.Time, of.FirstArrival, (curve, _) => curve.FirstArrival(of.Threshold), time => Math.Log(time / of.FirstArrival!.Value)),
            new("peak_time", Dimension.Time, of.PeakTime, (curve, _) => curve.PeakTime, time => Math.Log(time / of.PeakTime!.Value)),
            new("peak", of.Column.Dimension, of.Peak, (curve, _) => curve.Peak, peak => (peak / of.Peak!.Value) - 1),
            new(
                "recovery",
                Dimension.None,
                of.Recovery,
                (_, result) => of.SimulatedRecovery(result.Budget),
                share => (share - of.Recovery!.Value) / Math.Max(of.Recovery.Value, LeastRecovery)
            ),
        ];

    /// <summary>The size of the residuals' whole vector that adds 1 to PHI. A level has no natural zero, so without a spread its size is 1 m.</summary>
    private double DefaultError(CurveTarget target)
    {
        double[] values = target.Curve.Values;
        bool isLevel = Observation.Column.Dimension == Dimension.Length;
        bool hasSpread = values.Min() < values.Max() && (values.Length >= Observation.FewestInACurve || isLevel);
        double size = hasSpread ? SizeAgainst(values.Average())
            : Observation.LogFloor is not null || isLevel ? Math.Sqrt(values.Length)
            : SizeAgainst(0);
        return size > 0 ? size : 1;

        double SizeAgainst(double level) => Math.Sqrt(target.Residuals(_ => level).Sum(residual => residual * residual));
    }

    private sealed record Feature(string Name, Dimension Dimension, double? Observed, Func<BreakthroughCurve, RunResult, double?> Simulate, Func<double, double> Miss);
}
