using System.Globalization;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.IO.Units;

namespace Suft3D.IO.Curves;

/// <summary>A curve's times: they count from the injection, in the file's own unit, or in hours if it has dates or clock times.</summary>
internal sealed class CurveClock
{
    private const string StartOption = "--start";

    private readonly Timeline timeline;
    private readonly DateOrder? order;

    /// <summary>Where the injection lies among the timeline's values.</summary>
    private readonly double zero;

    /// <summary>The timeline's values in one unit of time.</summary>
    private readonly double scale = 1;

    public CurveClock(Table table, CurveChoices choices)
    {
        order = choices.Dates;
        var given = new TimeChoices
        {
            Column = choices.TimeColumn,
            Unit = choices.TimeUnit,
            Order = choices.Dates,
            Start = choices.Start is null ? null : ParseDate(choices.Start, choices.Dates),
        };
        timeline = new TimeColumns(table, given).Read();
        Heading heading = table.Headings[timeline.Column];
        Unit = choices.TimeUnit ?? (timeline.Kind == TimeKind.Numbers ? UnitOf(heading) : "h");
        if (Unit is not null && UnitLabel.Parse(Unit)?.Dimension != Dimension.Time)
        {
            throw new InputException(
                table.Header,
                $"{InputException.Quote(Unit)} is not a unit of time; give one with --time-unit, such as h or d, or another column with --time-column"
            );
        }

        scale = timeline.Kind == TimeKind.Numbers ? 1 : Size!.Value;
        zero = choices.Start is not null ? PlaceOf(choices.Start, cause => new(new(StartOption), cause))
            : timeline.Kind == TimeKind.TimesOfDay ? timeline.Values.Min()
            : 0;
        Start = timeline.Kind == TimeKind.Dates ? timeline.Epoch with { Local = timeline.Epoch.Local.AddSeconds(zero) } : null;
        Times = Array.ConvertAll(timeline.Values, value => (value - zero) / scale);
        Description = $"Times are {InputException.Quote(table.Names[timeline.Column])}, in {Unit ?? "no stated unit"}{Origin}";
    }

    /// <summary>Null if nobody has named it.</summary>
    public string? Unit { get; }

    /// <summary>The seconds in that unit.</summary>
    public double? Size => UnitLabel.Parse(Unit)?.Size;

    /// <summary>The date of the injection, if the file has dates.</summary>
    public Timestamp? Start { get; }

    /// <summary>By row of the table.</summary>
    public double[] Times { get; }

    public int[] Columns => timeline.Columns;

    public string Description { get; }

    private string Origin =>
        Start is not null ? $" from {Start}"
        : timeline.Kind == TimeKind.TimesOfDay ? $@" from {TimeSpan.FromSeconds(zero):hh\:mm\:ss}"
        : "";

    /// <summary>A typed time: a number counts from the injection, and a date or a time of day is on the file's clock.</summary>
    public double Instant(Value value) =>
        ParseDate(value.Text, order) is null && !value.Text.Contains(':') && !DateFormat.LooksLikeDate(value.Text)
            ? CurveFile.InUnit(value, Unit)
            : (PlaceOf(value.Text, value.Error) - zero) / scale;

    /// <summary>A date that the user has typed, in any form that can be read in one way only.</summary>
    private static Timestamp? ParseDate(string text, DateOrder? order)
    {
        WrittenDate? date = DateFormat.Parse(text.Trim());
        DateOrder[] orders = order is { } known ? [known] : [DateOrder.DayFirst, DateOrder.MonthFirst];
        return orders.Select(each => date?.In(each)).OfType<Timestamp>().Distinct().ToArray() is [var only] ? only : null;
    }

    /// <summary>The header's, or the one that a name such as <c>days</c> is.</summary>
    private static string? UnitOf(Heading heading)
    {
        string? unit = heading.Unit ?? (heading.Name.Length > 1 || heading.Name is "h" or "d" or "s" ? UnitLabel.Recognize(heading.Name) : null);
        unit = unit is "H" or "D" or "S" ? unit.ToLowerInvariant() : unit;
        bool isStated = heading is { Unit: not null, IsUnitInferred: false };
        return isStated || UnitLabel.Parse(unit)?.Dimension == Dimension.Time ? unit : null;
    }

    /// <summary>Where a time that is written as the file's are lies among the timeline's values.</summary>
    private double PlaceOf(string text, Func<string, InputException> error)
    {
        double? number = double.TryParse(text, NumberStyles.Float, null, out double parsed) && double.IsFinite(parsed) ? parsed : null;
        double? clock = ClockFormat.Parse(text.Trim())?.Time.TotalSeconds;
        Timestamp? date = ParseDate(text, order) ?? (number is null ? null : NumberedDates.Read([number.Value], new Heading("date"))?[0]);
        double? place = timeline.Kind switch
        {
            TimeKind.Dates => date?.SecondsSince(timeline.Epoch),
            TimeKind.TimesOfDay => clock is { } time ? NearestDay(time) : null,
            TimeKind.Durations => clock ?? (number * scale),
            _ => number,
        };
        string form = timeline.Kind switch
        {
            TimeKind.Dates => "dates, so give one with its year first, such as '2024-03-17 14:00'",
            TimeKind.TimesOfDay => "times of day, so give one, such as 14:00",
            _ => "elapsed times, so give a number in their unit",
        };
        return place ?? throw error($"the file has {form}");
    }

    /// <summary>A time of day, on the day that puts it within the record, or else just before it.</summary>
    private double NearestDay(double time)
    {
        double within = time + (TimeSpan.SecondsPerDay * Math.Ceiling((timeline.Values.Min() - time) / TimeSpan.SecondsPerDay));
        return within < timeline.Values.Max() ? within : within - TimeSpan.SecondsPerDay;
    }
}
