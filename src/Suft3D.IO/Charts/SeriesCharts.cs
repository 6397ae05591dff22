using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Charts;

/// <summary>Charts of a run's tables against time, in its deck's units. With the date of time 0, a report shows dates.</summary>
internal sealed class SeriesCharts(UnitSystem units, DateTime? start = null)
{
    public const int MostTraces = 10;

    private Calendar? Calendar => start is { } date ? new(date, units.Size(Dimension.Time)) : null;

    /// <summary>A time in words.</summary>
    public string When(double time) =>
        Calendar is { } calendar && calendar.Suits(0, Math.Max(time, TimeSpan.SecondsPerDay) / calendar.Unit) ? calendar.Label(time / calendar.Unit) : units.Show(time, Dimension.Time);

    public double[] Shown(IEnumerable<double> values, Dimension dimension)
    {
        double size = units.Size(dimension);
        return [.. values.Select(value => value / size)];
    }

    public string Label(string name, Dimension dimension) => dimension == Dimension.None ? name : $"{name} ({units.Label(dimension)})";

    public Trace Trace(ResultTable table, Column column, string name) =>
        new(name, Shown(table["time"], Dimension.Time), Shown(table[column.Name], column.Dimension));

    public Chart InTime(string name, Dimension dimension, IEnumerable<Trace> traces) =>
        new(Label("time", Dimension.Time), Label(name, dimension), [.. traces]) { Calendar = Calendar };

    /// <summary>Traces of a value against depth, turned so that depth runs down the page.</summary>
    public Chart InDepth(string name, Dimension dimension, IEnumerable<Trace> traces) =>
        new(Label(name, dimension), Label(DepthProfile.Depth.Name, Dimension.Length), [.. traces.Select(trace => trace with { X = trace.Y, Y = trace.X })]) { IsDownward = true };

    /// <summary>Drawdowns on logarithmic axes, each with its derivative in the same colour.</summary>
    public Chart Drawdown(string name, IEnumerable<Trace> traces)
    {
        const int Decades = 4;
        IEnumerable<Trace> both = traces.SelectMany((trace, index) => (Trace[])
            [
                trace with { Colour = trace.Colour ?? index },
                new($"{trace.Name}, derivative", trace.X, DrawdownDerivative.Of(trace.X, trace.Y), trace.Stroke == Stroke.Points ? Stroke.Points : Stroke.Dashed) { Colour = trace.Colour is null ? index : 3 },
            ]);
        return (InTime(name, Dimension.Length, both) with { HasLogX = true, Calendar = null }).Logarithmic(Decades);
    }

    /// <summary>A simulated column with all that was measured of it.</summary>
    public Chart Against(Observation observation, RunResult result, string name)
    {
        ILookup<bool, Trace> isCurve = Observed(observation, result.Time).ToLookup(trace => trace.Stroke == Stroke.Points);
        Column column = observation.Column;
        Tracers.BreakthroughCurve simulated = observation.Simulated(result);
        Trace[] traces = [.. isCurve[true], new(name, Shown(simulated.Times, observation.Axis.Dimension), Shown(simulated.Values, column.Dimension))];
        return observation.Profile is { } profile ? InDepth(column.Name, column.Dimension, traces) with { Title = When(profile.Time) }
            : Results.DrawdownTable.IsDrawdown(column) ? Drawdown(column.Name, traces)
            : InTime(column.Name, column.Dimension, [.. traces, .. isCurve[false]]);
    }

    /// <summary>The readings of an observation up to a time, and its features.</summary>
    public List<Trace> Observed(Observation observation, double end)
    {
        Column column = observation.Column;
        List<Trace> traces = observation.Readings(end) is { } curve
            ? [Charts.Trace.Measured(Shown(curve.Times, observation.Axis.Dimension), Shown(curve.Values, column.Dimension))]
            : [];
        traces.AddRange(
            observation.FirstArrival is { } arrival ? [Charts.Trace.At("observed first arrival", arrival / units.Size(Dimension.Time), 2)] : []
        );
        traces.AddRange(observation.PeakTime is { } time ? [Charts.Trace.At("observed peak time", time / units.Size(Dimension.Time), 3)] : []);
        traces.AddRange(observation.Peak is { } peak ? [Charts.Trace.Across("observed peak", peak / units.Size(column.Dimension))] : []);
        return traces;
    }

    /// <summary>A concentration is shown on a logarithmic axis too, where its tail can be seen.</summary>
    public static Chart[] BothWays(Chart chart, Dimension dimension) => dimension == Dimension.Concentration && !chart.IsDownward ? [chart, chart.Logarithmic()] : [chart];
}
