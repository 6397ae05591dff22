using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;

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
    private static readonly TableKeys Table = new(Section, "A table of times or dates, and values.", hasTimes: true);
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
            double scale = series.Get(Scale);
            (times, values) = Table.Series(series, quantity);
            values = Array.ConvertAll(values, value => scale * value);
            if (times.Length > 2 && series.Context.EndTime > times[^1] + (2 * (times[^1] - times[^2])))
            {
                series.Source.Notify(
                    $"the file ends at {series.Context.Units.Show(times[^1], Dimension.Time)}, and its last value holds for the rest of the run"
                );
            }
        }

        return new TimeSeries(
            times,
            values,
            given == Linear || (given == Table.File && series.Get(Interpolation)),
            series.Has(Before) ? quantity.Read(series.Get(Before)) : values[0]
        );
    }
}
