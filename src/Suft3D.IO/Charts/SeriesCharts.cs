using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Charts;

/// <summary>Charts of a run's tables against time, in its deck's units.</summary>
internal sealed class SeriesCharts(UnitSystem units)
{
    public const int MostTraces = 10;

    public double[] Shown(IEnumerable<double> values, Dimension dimension)
    {
        double size = units.Size(dimension);
        return [.. values.Select(value => value / size)];
    }

    public string Label(string name, Dimension dimension) => dimension == Dimension.None ? name : $"{name} ({units.Label(dimension)})";

    public Trace Trace(ResultTable table, Column column, string name) =>
        new(name, Shown(table["time"], Dimension.Time), Shown(table[column.Name], column.Dimension));

    public Chart InTime(string name, Dimension dimension, IEnumerable<Trace> traces) =>
        new(Label("time", Dimension.Time), Label(name, dimension), [.. traces]);

    /// <summary>A simulated column with all that was measured of it.</summary>
    public Chart Against(Observation observation, RunResult result, string name)
    {
        ILookup<bool, Trace> isCurve = Observed(observation, result.Time).ToLookup(trace => trace.Stroke == Stroke.Points);
        Column column = observation.Column;
        return InTime(column.Name, column.Dimension, [.. isCurve[true], Trace(result.Sampled, column, name), .. isCurve[false]]);
    }

    /// <summary>The readings of an observation up to a time, and its features.</summary>
    public List<Trace> Observed(Observation observation, double end)
    {
        Column column = observation.Column;
        List<Trace> traces = observation.Curve?.Until(end) is { } curve
            ? [Charts.Trace.Measured(Shown(curve.Times, Dimension.Time), Shown(curve.Values, column.Dimension))]
            : [];
        traces.AddRange(
            observation.FirstArrival is { } arrival ? [Charts.Trace.At("observed first arrival", arrival / units.Size(Dimension.Time), 2)] : []
        );
        traces.AddRange(observation.PeakTime is { } time ? [Charts.Trace.At("observed peak time", time / units.Size(Dimension.Time), 3)] : []);
        traces.AddRange(observation.Peak is { } peak ? [Charts.Trace.Across("observed peak", peak / units.Size(column.Dimension))] : []);
        return traces;
    }

    /// <summary>A concentration is shown on a logarithmic axis too, where its tail can be seen.</summary>
    public static Chart[] BothWays(Chart chart, Dimension dimension) => dimension == Dimension.Concentration ? [chart, chart.Logarithmic()] : [chart];
}
