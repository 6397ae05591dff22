namespace Suft3D.IO.Tables;

internal enum TimeKind
{
    /// <summary>Plain numbers, in the column's own unit.</summary>
    Numbers,

    /// <summary>Seconds, from a zero that the file has.</summary>
    Durations,

    /// <summary>Seconds since the midnight before the first reading.</summary>
    TimesOfDay,

    /// <summary>Seconds since <see cref="Timeline.Epoch"/>.</summary>
    Dates,
}

/// <summary>The time of each row of a table.</summary>
/// <param name="Kind">What the values count.</param>
/// <param name="Columns">Those that were read, the main one first.</param>
/// <param name="Values">By row.</param>
internal sealed record Timeline(TimeKind Kind, int[] Columns, double[] Values)
{
    /// <summary>The earliest date.</summary>
    public Timestamp Epoch { get; init; }

    /// <summary>Whether each cell gave its own offset from UTC.</summary>
    public bool HasZonesInCells { get; init; }

    public int Column => Columns[0];

    /// <summary>Rows whose zones differ, as over a change to summer time, are brought to one clock.</summary>
    public static Timeline Of(int[] columns, Timestamp[] stamps)
    {
        Timestamp epoch = stamps.MinBy(stamp => stamp.SecondsSince(stamps[0]));
        return new(TimeKind.Dates, columns, Array.ConvertAll(stamps, stamp => stamp.SecondsSince(epoch))) { Epoch = epoch };
    }

    /// <summary>Dates, as seconds since a start.</summary>
    public double[] SecondsSince(Timestamp start)
    {
        double lead = Epoch.SecondsSince(start);
        return Array.ConvertAll(Values, seconds => seconds + lead);
    }
}
