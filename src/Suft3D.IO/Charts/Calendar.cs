namespace Suft3D.IO.Charts;

/// <summary>The dates of a run's times.</summary>
/// <param name="Start">That of time 0.</param>
/// <param name="Unit">Of the times (s).</param>
internal sealed record Calendar(DateTime Start, double Unit)
{
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000];
    private static readonly int[] MinuteSteps = [1, 2, 5, 10, 20, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200, 10_080, 20_160];

    /// <summary>Whether a span has dates, and is long enough to show them.</summary>
    public bool Suits(double from, double to) =>
        (to - from) * Unit >= 10 * TimeSpan.SecondsPerMinute && from * Unit > -(Start - DateTime.MinValue.AddYears(1)).TotalSeconds && to * Unit < (DateTime.MaxValue.AddYears(-1) - Start).TotalSeconds;

    public string Label(double time) => DateOf(time) is var date && date.TimeOfDay == TimeSpan.Zero ? $"{date:yyyy-MM-dd}" : $"{date:yyyy-MM-dd HH:mm}";

    /// <summary>At most so many, at the starts of years, months, days or hours.</summary>
    public IEnumerable<(double Place, string Label)> Ticks(double earliest, double latest, int most)
    {
        const double DaysInMonth = 30.4;
        DateTime first = DateOf(earliest);
        TimeSpan least = (DateOf(latest) - first) / most;
        int minutes = Array.Find(MinuteSteps, step => step >= least.TotalMinutes);
        int months = Array.Find(MonthSteps, step => step * DaysInMonth >= least.TotalDays);
        int firstMonth = months * (((12 * first.Year) + first.Month - 1) / Math.Max(months, 1));
        IEnumerable<DateTime> dates = minutes > 0
            ? Enumerable.Range((int)(first.TimeOfDay.TotalMinutes / minutes), most + 2).Select(step => first.Date.AddMinutes(step * minutes))
            : Enumerable.Range(0, most + 2).Select(step => firstMonth + (step * months)).Where(month => month is >= 12 and < 120_000).Select(month => new DateTime(month / 12, (month % 12) + 1, 1));
        return from date in dates
               let place = (date - Start).TotalSeconds / Unit
               where place >= earliest && place <= latest
               select (place, date.ToString(minutes == 0 ? months >= 12 ? "yyyy" : "MMM yyyy" : date.TimeOfDay == TimeSpan.Zero ? "d MMM" : "HH:mm"));
    }

    private DateTime DateOf(double time) => Start.AddSeconds(Math.Round(time * Unit));
}
