using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>A date's three numbers as they were written, with their order if the form itself settles it.</summary>
internal readonly record struct WrittenDate(int First, int Second, int Third, DateOrder? Order)
{
    /// <summary>A zone's offset must not carry a date out of the calendar.</summary>
    private const int LastYear = 9998;

    public TimeSpan Clock { get; init; }

    public TimeSpan? Zone { get; init; }

    /// <summary>Null if there is no such day.</summary>
    public Timestamp? In(DateOrder order)
    {
        (int year, int month, int day) = (Order ?? order) switch
        {
            DateOrder.DayFirst => (Third, Second, First),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (First, Second, Third),
        };
        year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year);
        bool exists = year <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists && Clock.TotalDays <= 1 ? new Timestamp(new DateTime(year, month, day) + Clock, Zone) : null;
    }
}

/// <summary>Reads one date, with its weekday, clock time and zone. <see cref="DateColumn"/> settles the order of its numbers.</summary>
internal static partial class DateFormat
{
    private const string AnyClock = @"(?:(?:T| at |[\s,_-]+)(?<clock>[0-9]{1,2}[:h.][0-9].*))?$";
    private const string Weekday = @"^(?:(?i:mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so)[a-z]*\.?,?\s+)?";
    private const string Month = @"(?<month>\p{L}{3,9})\.?";
    private const string Day = @"(?<day>[0-9]{1,2})(?:st|nd|rd|th|\.)?";
    private const string Year = @"(?<year>[0-9]{4}|[0-9]{2})";

    /// <summary>How each month's name starts in English, French, German, Dutch, Spanish and Italian, without accents.</summary>
    private static readonly string[][] Months = Array.ConvertAll(
        "jan ene gen|feb fev|mar mrz mrt maa|apr avr abr|may mai mei mag|jun juin giu|jul juil lug|aug aou ago|sep set|oct okt ott|nov|dec dez dic".Split('|'),
        month => month.Split(' ')
    );

    public static bool LooksLikeDate(string cell) => Parse(cell) is not null;

    /// <summary>A date that has its year first or its month's name, and so can be read in one way only.</summary>
    public static Timestamp? ParseUnambiguous(string text) => Parse(text) is { Order: { } order } date ? date.In(order) : null;

    public static WrittenDate? Parse(string cell)
    {
        if (cell.Length is < 6 or > 60 || Date().Match(Rewritten(cell)) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        WrittenDate date =
            parts["month"].Success ? new(Number("year"), MonthOf(parts["month"].Value), Number("day"), DateOrder.YearFirst)
            : new(Number("first"), Number("second"), Number("third"), parts["first"].Length == 4 ? DateOrder.YearFirst : null);
        if (date.Second < 0)
        {
            return null;
        }

        if (!parts["clock"].Success)
        {
            return date;
        }

        string clock = DottedClock().Replace(parts["clock"].Value, "$1:$2:$3").TrimEnd(':');
        return ClockFormat.Parse(clock) is var (time, zone) ? date with { Clock = time, Zone = zone } : null;

        int Number(string name) => int.Parse(parts[name].ValueSpan);
    }

    /// <summary>Brings the compact form of ISO 8601, a month alone, and the form that has the year last of all to the usual ones.</summary>
    private static string Rewritten(string cell)
    {
        cell = Compact().Replace(cell, match => $"{match.Result("$1-$2-$3 $4:$5")}{(match.Groups[6].Success ? ":" : "")}{match.Groups[6]}");
        cell = MonthAlone().Replace(cell, "$0-01");
        return YearAfterClock().Replace(cell, "$1 $3 $2");
    }

    /// <summary>From 1, or -1 if it is no month's name.</summary>
    private static int MonthOf(string name)
    {
        var plain = new StringBuilder(name.ToLowerInvariant()).Replace('é', 'e').Replace('ä', 'a').Replace('û', 'u').ToString();
        int index = Array.FindIndex(Months, starts => starts.Any(start => plain.StartsWith(start, StringComparison.Ordinal)));
        return index < 0 ? -1 : index + 1;
    }

    [GeneratedRegex(
        Weekday
            + "(?:"
            + @"(?<first>[0-9]{4})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<third>[0-9]{1,2})"
            + @"|(?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<third>[0-9]{4}|[0-9]{2})"
            + @"|(?<first>[0-9]{4})年(?<second>[0-9]{1,2})月(?<third>[0-9]{1,2})日"
            + $"|(?<year>[0-9]{{4}})[-/ ]{Month}[-/ ]{Day}"
            + $"|{Day}[-/ ]?{Month},?[-/ ]?{Year}"
            + $"|{Month}[-/ ]+{Day},?[-/ ]{Year}"
            + ")"
            + AnyClock
    )]
    private static partial Regex Date();

    [GeneratedRegex(@"^((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])[T _-]([0-2][0-9]):?([0-5][0-9])(?::?([0-5][0-9]))?")]
    private static partial Regex Compact();

    [GeneratedRegex(@"^(?:1[89]|20)[0-9]{2}-[01][0-9]$")]
    private static partial Regex MonthAlone();

    [GeneratedRegex(@"^(\p{L}.* [0-9]{1,2}) ([0-9]{1,2}:[0-9:]+(?: [A-Z]+)?) ([0-9]{4})$")]
    private static partial Regex YearAfterClock();

    [GeneratedRegex(@"^([0-9]{1,2})\.([0-9]{2})(?:\.([0-9]{2}))?$")]
    private static partial Regex DottedClock();
}
