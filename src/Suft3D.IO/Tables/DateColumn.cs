using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>Reads a column of dates. The order of day, month and year is settled by the whole column or its heading, and never guessed.</summary>
internal static partial class DateColumn
{
    /// <summary>A logger's record read in the wrong order leaps a month at midnight, where in the right one no step is longer than this.</summary>
    private static readonly TimeSpan LongestLoggedStep = TimeSpan.FromDays(1);
    private static readonly TimeSpan ShortestLeap = TimeSpan.FromDays(27);

    /// <summary>A record lies nearer than this to the start of its test.</summary>
    private static readonly TimeSpan Near = TimeSpan.FromDays(300);

    /// <summary>Each cell holds a date, and its clock time if it has one.</summary>
    public static Timestamp[] Read(string[] cells, string heading, TimeChoices choices, Func<int, string, InputException> error)
    {
        WrittenDate[] dates = [.. cells.Select((cell, row) => DateFormat.Parse(cell) ?? throw NoDate(row))];
        DateOrder[] usual = FluorometerStamp().IsMatch(cells[0]) ? [DateOrder.YearFirst, DateOrder.DayFirst] : [DateOrder.DayFirst, DateOrder.MonthFirst];
        DateOrder[] orders = (choices.Order ?? OrderIn(heading)) is { } given ? [given] : Dotted().IsMatch(cells[0]) ? [DateOrder.DayFirst] : usual;
        Timestamp[][] readings =
        [
            .. from order in orders
            let stamps = Array.ConvertAll(dates, date => date.In(order))
            where stamps.All(stamp => stamp is not null)
            select Array.ConvertAll(stamps, stamp => stamp!.Value),
        ];
        if (readings.Length == 0)
        {
            throw NoDate(orders.Max(order => Array.FindIndex(dates, date => date.In(order) is null)));
        }

        if (readings.Length == 1 || readings[0].SequenceEqual(readings[1]))
        {
            return readings[0];
        }

        int open = Enumerable.Range(0, cells.Length).First(row => readings[0][row] != readings[1][row]);
        string options = string.Join(" or ", orders.Select(order => $"'dates: {NameOf(order)}'"));
        return Choose(readings[0], readings[1], choices, hasYearInDoubt: orders.Contains(DateOrder.YearFirst))
            ?? throw error(open, $"{InputException.Quote(cells[open])} can be read in two ways; give {options} in a deck, or --dates");

        InputException NoDate(int row) => error(row, $"{InputException.Quote(cells[row])} is not a date");
    }

    public static string NameOf(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day-first",
            DateOrder.MonthFirst => "month-first",
            _ => "year-first",
        };

    private static Timestamp[]? Choose(Timestamp[] one, Timestamp[] other, TimeChoices choices, bool hasYearInDoubt)
    {
        TimeSpan oneStep = LongestStep(one);
        TimeSpan otherStep = LongestStep(other);
        bool isLogged = one.DistinctBy(stamp => stamp.Local.TimeOfDay).Skip(1).Any() && (oneStep <= LongestLoggedStep || otherStep <= LongestLoggedStep);
        if ((isLogged || hasYearInDoubt) && (oneStep - otherStep).Duration() >= ShortestLeap)
        {
            return oneStep < otherStep ? one : other;
        }

        if (choices.Start is { } start)
        {
            Timestamp[][] near = Array.FindAll([one, other], stamps => (stamps[0].Local - start.Local).Duration() < Near);
            return hasYearInDoubt && near is [var only] ? only : null;
        }

        // Within one day, and with no start to count from, the order changes no time.
        return one.All(stamp => stamp.Local.Date == one[0].Local.Date) && !choices.NeedsCalendar ? one : null;
    }

    private static TimeSpan LongestStep(Timestamp[] stamps)
    {
        DateTime[] sorted = [.. stamps.Select(stamp => stamp.Local).Order()];
        return sorted.Zip(sorted.Skip(1), (before, after) => after - before).DefaultIfEmpty().Max();
    }

    /// <summary>From a heading such as <c>Date (MM/DD/YYYY)</c>.</summary>
    private static DateOrder? OrderIn(string heading) =>
        FormatInHeading().Match(heading).Value.ToLowerInvariant() switch
        {
            ['d' or 'j' or 't', ..] => DateOrder.DayFirst,
            ['m', ..] => DateOrder.MonthFirst,
            ['y', 'y', not 'y', ..] => DateOrder.YearFirst,
            _ => null,
        };

    [GeneratedRegex(@"\b(?:(?:dd?|jj|tt)[-/.]mm?[-/.][yaj]{2}|mm?[-/.]dd?[-/.]yy|yy[-/.]mm[-/.]dd)", RegexOptions.IgnoreCase)]
    private static partial Regex FormatInHeading();

    /// <summary>A GGUN fluorometer writes its year first or last, by its version.</summary>
    [GeneratedRegex(@"^[0-9]{2}/[0-9]{2}/[0-9]{2}-")]
    private static partial Regex FluorometerStamp();

    [GeneratedRegex(@"[0-9]\.[0-9]{1,2}\.[0-9]")]
    private static partial Regex Dotted();
}
