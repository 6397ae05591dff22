using System.Text.RegularExpressions;
using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>Reads a column of clock times that has no dates: times of day, which may pass midnight, or a stopwatch's.</summary>
internal static partial class ClockColumn
{
    private const double Day = TimeSpan.SecondsPerDay;

    public static Timeline Read(Table table, int column, string? givenUnit)
    {
        string[] cells = table.Cells(column);
        double[] seconds = Seconds(table, column);
        Heading heading = table.Headings[column];
        bool passesADay = seconds.Max() > Day;
        if (cells.All(ClockFormat.HasTwoParts) && !HoursAndMinutes().IsMatch(heading.Text))
        {
            double? unit = UnitLabel.Parse(heading.Unit ?? (passesADay ? givenUnit : null))?.Size;
            if (MinutesAndSeconds().IsMatch(heading.Text) || unit <= TimeSpan.SecondsPerMinute || cells.Any(cell => cell.Contains('.') && !cell.Any(char.IsLetter)))
            {
                return new(TimeKind.Durations, [column], Array.ConvertAll(seconds, time => time / TimeSpan.MinutesPerHour));
            }

            if (passesADay && unit is null)
            {
                int row = Array.IndexOf(seconds, seconds.Max());
                throw table.Error(row, column, $"{InputException.Quote(cells[row])} could be hours and minutes, or minutes and seconds; give 'time_unit' in a deck, or --time-unit, as h or min");
            }
        }

        bool isStopwatch = passesADay || cells[0].StartsWith('+') || Stopwatch().IsMatch(heading.Text);
        return isStopwatch ? new(TimeKind.Durations, [column], seconds) : new(TimeKind.TimesOfDay, [column], PastMidnight(seconds));
    }

    public static double[] Seconds(Table table, int column) =>
    [
        .. table.Cells(column).Select((cell, row) => ClockFormat.Parse(cell)?.Time.TotalSeconds ?? throw table.Error(row, column, $"{InputException.Quote(cell)} is not a time")),
    ];

    /// <summary>Where the clock steps back, a new day has begun. A record that mostly steps back has its newest reading first.</summary>
    private static double[] PastMidnight(double[] seconds)
    {
        bool isReversed = seconds.Zip(seconds.Skip(1), (before, after) => Math.Sign(after - before)).Sum() < 0;
        double[] times = isReversed ? [.. Enumerable.Reverse(seconds)] : [.. seconds];
        for (int row = 1; row < times.Length; row++)
        {
            // A reading that is a little out of order is not a day later.
            times[row] += Day * Math.Ceiling((times[row - 1] - times[row] - TimeSpan.SecondsPerHour) / Day);
        }

        return isReversed ? [.. Enumerable.Reverse(times)] : times;
    }

    [GeneratedRegex(@"\bhh?:m", RegexOptions.IgnoreCase)]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(@"\b(?:mm?|min):s", RegexOptions.IgnoreCase)]
    private static partial Regex MinutesAndSeconds();

    [GeneratedRegex("elapsed|duration|since|stopwatch", RegexOptions.IgnoreCase)]
    private static partial Regex Stopwatch();
}
