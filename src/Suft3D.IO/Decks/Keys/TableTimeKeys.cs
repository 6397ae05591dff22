using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that take the times of a table's rows.</summary>
internal sealed class TableTimeKeys(Section section)
{
    public static Shape<DateOrder?> Orders { get; } = Shapes.Choice([.. Enum.GetValues<DateOrder>().Select(order => (DateColumn.NameOf(order), (DateOrder?)order))]);

    private Key<string> Column { get; } = section.Optional("time_column", Shapes.Text, "The file's column of times or dates. By default the first.");

    private Key<Value> Unit { get; } =
        section.Optional("time_unit", Shapes.Unread.Described("unit"), "Of the file's times. By default the header's, or else the deck's.");

    private Key<DateOrder?> Order { get; } = section.Optional("dates", Orders, "How to read 01/02/2024, if the file leaves that open.");

    /// <summary>The columns that hold the times, and each row's time in the run (s).</summary>
    public (int[] Columns, double[] Times) Read(Fields fields, Table table)
    {
        DeckContext context = fields.Context;
        var choices = new TimeChoices
        {
            Column = fields.Has(Column) ? fields.Get(Column) : null,
            Unit = fields.Has(Unit) ? fields.Get(Unit).Text : null,
            Order = fields.Get(Order, null),
            Start = context.Start,
            NeedsCalendar = true,
            LongestElapsed = context.EndTime,
        };
        Timeline timeline = new TimeColumns(table, choices).Read();
        double[] times = timeline.Kind switch
        {
            TimeKind.Dates => SinceStart(fields.Source, timeline),
            TimeKind.TimesOfDay => SinceTimeOfStart(fields.Source, timeline),
            TimeKind.Durations => timeline.Values,
            _ => TableKeys.InSi(table, timeline.Column, timeline.Values, Quantity.Duration, TableKeys.SizeOf(fields, table, timeline.Column, Quantity.Duration, Unit)),
        };
        return (timeline.Columns, times);
    }

    private static double[] SinceStart(Value source, Timeline timeline)
    {
        Timestamp start = source.Context.Start ?? throw source.Error("the file has dates, so the deck needs the run's own date, time.start");
        if (timeline.Epoch.MayBeOnAnotherClockThan(start) && (timeline.HasZonesInCells || start.Zone is not null))
        {
            source.Warn("only one of the file's dates and time.start has a time zone, so they are taken to be on the same clock");
        }

        return timeline.SecondsSince(start);
    }

    private static double[] SinceTimeOfStart(Value source, Timeline timeline)
    {
        double zero = source.Context.Start?.Local.TimeOfDay.TotalSeconds ?? timeline.Values.Min();
        source.Notify($"the file has times of day alone. {(source.Context.Start is null ? "Its first is time 0" : "Its first is on the day of time.start")}");
        return Array.ConvertAll(timeline.Values, time => time - zero);
    }
}
