using Suft3D.Tracers;

namespace Suft3D.Simulations;

/// <summary>One measured feature beside its simulated value, in SI units. Either is null where there is none.</summary>
internal sealed record Comparison(string Column, string Feature, Dimension Dimension, double? Observed, double? Simulated);

/// <summary>What was measured of one column of the series: a curve, some features of it, or both.</summary>
internal sealed record Observation(Column Column)
{
    /// <summary>The share of the peak that counts as arrival.</summary>
    public double Threshold { get; init; } = 0.01;

    public double? FirstArrival { get; init; }

    public double? PeakTime { get; init; }

    public double? Peak { get; init; }

    /// <summary>The share of all the solute supplied that has left through the column's boundary or well.</summary>
    public double? Recovery { get; init; }

    public BreakthroughCurve? Curve { get; init; }

    /// <summary>A factor on its residuals in a calibration.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The error of one reading. Without it, the curve's share of PHI is 1 less its Nash-Sutcliffe efficiency.</summary>
    public double? Error { get; init; }

    /// <inheritdoc cref="CurveTarget"/>
    public double? LogFloor { get; init; }

    public bool IsFitted(double endTime) =>
        Weight > 0 && ((FirstArrival ?? PeakTime ?? Peak ?? Recovery) is not null || Curve?.Until(endTime).Times.Length > 0);

    /// <summary>A feature's residual is its relative miss, as a logarithm for a time. It is NaN if the run does not reach it.</summary>
    public IEnumerable<double> Residuals(RunResult result, double endTime)
    {
        var simulated = new BreakthroughCurve(result.Series["time"], result.Series[Column.Name]);
        IEnumerable<double> features = (double[])
            [
                .. FirstArrival is { } arrival ? [Math.Log((simulated.FirstArrival(Threshold) ?? double.NaN) / arrival)] : Array.Empty<double>(),
                .. PeakTime is { } peakTime ? [Math.Log((simulated.PeakTime ?? double.NaN) / peakTime)] : Array.Empty<double>(),
                .. Peak is { } peak ? [(simulated.Peak / peak) - 1] : Array.Empty<double>(),
                .. Recovery is { } recovery
                    ? [((SimulatedRecovery(result.Budget) ?? double.NaN) - recovery) / Math.Max(recovery, 0.01)]
                    : Array.Empty<double>(),
            ];
        if (Curve?.Until(endTime) is { Times.Length: > 0 } measured)
        {
            var target = new CurveTarget(measured, 1, LogFloor);
            double mean = measured.Values.Average(),
                spread = Math.Sqrt(target.Residuals(_ => mean).Sum(residual => residual * residual));
            features = features.Concat(
                (target with { Weight = 1 / (Error ?? (spread > 0 ? spread : 1)) }).Residuals(row =>
                    simulated.At(Math.Min(measured.Times[row], simulated.Times[^1]))
                )
            );
        }

        return Weight > 0 ? features.Select(residual => Weight * residual) : [];
    }

    public IEnumerable<Comparison> Compare(RunResult result)
    {
        string name = Column.Name;
        var simulated = new BreakthroughCurve(result.Series["time"], result.Series[name]);
        if (Column.Dimension == Dimension.Concentration || Curve is null || (FirstArrival ?? PeakTime ?? Peak) is not null)
        {
            yield return new(
                name,
                "first_arrival",
                Dimension.Time,
                FirstArrival ?? Curve?.Merged().FirstArrival(Threshold),
                simulated.FirstArrival(Threshold)
            );
            yield return new(name, "peak_time", Dimension.Time, PeakTime ?? Curve?.Merged().PeakTime, simulated.PeakTime);
            yield return new(name, "peak", Column.Dimension, Peak ?? Curve?.Merged().Peak, simulated.Peak);
        }

        if (result.Series.Columns.Any(column => column.Name == $"{name}.mass"))
        {
            yield return new(name, "recovery", Dimension.None, Recovery, SimulatedRecovery(result.Budget));
        }

        if (Curve is not null)
        {
            (double RootMeanSquare, double? NashSutcliffe)? match = simulated.Against(Curve);
            yield return new(name, "rms_error", Column.Dimension, null, match?.RootMeanSquare);
            yield return new(name, "nash_sutcliffe", Dimension.None, null, match?.NashSutcliffe);
        }
    }

    private double? SimulatedRecovery(ResultTable budget)
    {
        string[] names = Column.Name.Split('.');
        double supplied = budget
            .Columns.Where(column => column.Name.Split('.') is var line && line[0] == names[1] && line[^1] is "in" or "released" or "produced")
            .Sum(column => budget[column.Name][^1]);
        return supplied > 0 ? -budget[$"{names[1]}.{names[0]}.out"][^1] / supplied : null;
    }
}
