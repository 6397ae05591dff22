using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;

namespace Suft3D.IO.Decks.Keys;

internal static class TimeKeys
{
    private static readonly Section Section = new("time");

    private static readonly Key<Timestamp> Start = Section.Optional(
        "start",
        new Shape<Timestamp>("date", value =>
            DateFormat.ParseUnambiguous(value.Text) ?? throw value.Mismatch("a date such as 2024-03-17 or 2024-03-17 14:00")
        ),
        "The date of time 0. With it, any time in the deck or its files may be a date."
    );

    private static readonly Key<double> End = Section.Required("end", Quantity.Instant, "When the run ends.");

    /// <summary>The end time.</summary>
    public static Shape<double> Shape { get; } =
        Section.As(time =>
        {
            time.Context.Start = time.Has(Start) ? time.Get(Start) : null;
            double end = time.Get(End);
            return end < 1e-3 || end > 1e17 ? throw time.At(End).Error("must be after the start, by 1 ms to 1e17 s")
                : end > (DateTime.MaxValue.AddDays(-1) - time.Context.Start?.Local)?.TotalSeconds
                    ? throw time.At(End).Error("a run with dates must end before the year 9999")
                : end;
        });
}
