using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A value in time.</summary>
internal static class SeriesKeys
{
    private static readonly Section Section = new("series", "A value in time. Give one of `steps`, `linear` and `file`. The last value holds on.");
    private static readonly Shape<Value[][]> Pairs = Shapes.Unread.List(2, 2).List().Described("list of `[time, value]`");
    private static readonly Key<Value[][]> Steps = Section.Optional("steps", Pairs, "Each value holds until the next time.");
    private static readonly Key<Value[][]> Linear = Section.Optional("linear", Pairs, "Values are joined by straight lines.");
    private static readonly Key<Value> Before = Section.Optional(
        "before",
        Shapes.Unread.Described("value"),
        "The value ahead of the first time. By default the first value."
    );
    private static readonly TableKeys Table = new(Section, "A table of times or dates, and values.");
    private static readonly TableTimeKeys TableTimes = new(Section);
    private static readonly Key<bool> Interpolation = Section.Optional(
        "interpolation",
        Shapes.Choice(("steps", false), ("linear", true)),
        "How to join a file's values.",
        "steps"
    );
    private static readonly Key<double> Scale = Section.Optional("scale", Quantity.Number.Above(0).Shape, "A factor on a file's values.", "1");

    public static Shape<TimeSeries> Of(Quantity quantity) =>
        quantity.Shape.Then(TimeSeries.Constant).OrMap(Section.As(series => Read(series, quantity)));

    /// <summary>A value that drives the flow, and so may not vary if the flow is steady.</summary>
    public static Shape<TimeSeries> Driving(Quantity quantity) => Of(quantity).Then(RefuseIfSteady);

    public static bool IsSeries(Value value) => Section.Keys.Any(key => value.Has(key.Name));

    public static TimeSeries RefuseIfSteady(TimeSeries series, Value source) =>
        source.Context.IsSteady && series.Lowest != series.Highest
            ? throw source.Error("it varies in time, but the flow is steady; give one value, or set flow.mode to transient")
            : series;

    private static TimeSeries Read(Fields series, Quantity quantity)
    {
        Key given = series.OneOf<Key>(Steps, Linear, Table.File);
        double[] times,
            values;
        if (given is Key<Value[][]> typed)
        {
            Value[][] pairs = series.Get(typed);
            (times, values) = (
                Array.ConvertAll(pairs, pair => Quantity.Instant.Read(pair[0])),
                Array.ConvertAll(pairs, pair => quantity.Read(pair[1]))
            );
            if (Enumerable.Range(1, times.Length - 1).FirstOrDefault(k => times[k] <= times[k - 1]) is > 0 and int late)
            {
                throw pairs[late][0].Error("times must rise");
            }
        }
        else
        {
            (times, values) = FromFile(series, quantity);
        }

        return new TimeSeries(
            times,
            values,
            given == Linear || (given == Table.File && series.Get(Interpolation)),
            series.Has(Before) ? quantity.Read(series.Get(Before)) : values[0]
        );
    }

    /// <summary>In order of time. A gap or a clash of values is an error only where the run would use it.</summary>
    private static (double[] Times, double[] Values) FromFile(Fields series, Quantity quantity)
    {
        Table table = Table.Open(series);
        (int[] timeColumns, double[] times) = TableTimes.Read(series, table);
        int column = Table.Choose(series, table, timeColumns);
        double[] values = Table.Values(series, table, column, quantity, mayBeMissing: true);
        int[] rows = [.. Enumerable.Range(0, times.Length).OrderBy(row => times[row])];

        double end = series.Context.EndTime;
        double firstUsed = times.Where(time => time <= 0).DefaultIfEmpty(times.Min()).Max();
        double lastUsed = series.Get(Interpolation) ? times.Where(time => time >= end).DefaultIfEmpty(times.Max()).Min() : Math.Max(Math.BitDecrement(end), firstUsed);
        RefuseFaults(table, column, [.. rows.Where(row => times[row] >= firstUsed && times[row] <= lastUsed)], times, values);

        // What lies before an early gap goes with it, so that no value is held across one.
        double lastEarlyGap = rows.Where(row => double.IsNaN(values[row]) && times[row] < firstUsed).Select(row => times[row]).LastOrDefault(double.MinValue);
        rows = [.. rows.Where(row => !double.IsNaN(values[row]) && times[row] > lastEarlyGap).DistinctBy(row => times[row])];
        double[] kept = Array.ConvertAll(rows, row => times[row]);
        TellOfCover(series.Source, kept);
        double scale = series.Get(Scale);
        return (kept, Array.ConvertAll(rows, row => scale * values[row]));
    }

    private static void RefuseFaults(Table table, int column, int[] rows, double[] times, double[] values)
    {
        foreach ((int index, int row) in rows.Index())
        {
            if (double.IsNaN(values[row]))
            {
                throw TableKeys.Gap(table, row, column);
            }

            if (index > 0 && times[rows[index - 1]] == times[row] && values[rows[index - 1]] != values[row])
            {
                throw new InputException(table.Where(row), $"this time is also on line {table.Where(rows[index - 1]).Line}, with another value");
            }
        }
    }

    private static void TellOfCover(Value source, double[] times)
    {
        DeckContext context = source.Context;
        string first = context.Units.Show(times[0], Dimension.Time);
        string last = context.Units.Show(times[^1], Dimension.Time);
        if (times.Length > 1 && (times[0] >= context.EndTime || times[^1] < 0))
        {
            source.Warn($"the file runs from {first} to {last}, wholly outside the run, so one value holds throughout; check its times and time.start");
        }
        else if (times.Length > 2 && context.EndTime > times[^1] + (2 * (times[^1] - times[^2])))
        {
            source.Notify($"the file ends at {last}, and its last value holds for the rest of the run");
        }
    }
}
