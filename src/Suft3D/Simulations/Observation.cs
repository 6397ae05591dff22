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

    public IEnumerable<Comparison> Compare(RunResult result)
    {
        string name = Column.Name;
        var simulated = new BreakthroughCurve(result.Series["time"], result.Series[name]);
        if (Column.Dimension == Dimension.Concentration || Curve is null || (FirstArrival ?? PeakTime ?? Peak) is not null)
        {
            yield return new(name, "first_arrival", Dimension.Time, FirstArrival ?? Curve?.FirstArrival(Threshold), simulated.FirstArrival(Threshold));
            yield return new(name, "peak_time", Dimension.Time, PeakTime ?? Curve?.PeakTime, simulated.PeakTime);
            yield return new(name, "peak", Column.Dimension, Peak ?? Curve?.Peak, simulated.Peak);
        }

        if (result.Series.Columns.Any(column => column.Name == $"{name}.mass"))
        {
            yield return new(name, "recovery", Dimension.None, Recovery, SimulatedRecovery(result.Budget));
        }

        if (Curve is not null)
        {
            (double RootMeanSquare, double NashSutcliffe)? match = simulated.Against(Curve);
            yield return new(name, "rms_error", Column.Dimension, null, match?.RootMeanSquare);
            yield return new(name, "nash_sutcliffe", Dimension.None, null, match?.NashSutcliffe);
        }
    }

    private double? SimulatedRecovery(ResultTable budget)
    {
        string[] names = Column.Name.Split('.');
        double supplied = budget.Columns.Where(column => column.Name.Split('.') is var line && line[0] == names[1] && line[^1] is "in" or "released" or "produced").Sum(column => budget[column.Name][^1]);
        return supplied > 0 ? -budget[$"{names[1]}.{names[0]}.out"][^1] / supplied : null;
    }
}
