using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Reads dates. One with a time zone is brought to UTC. The order of day and month is settled by the whole column, and never guessed.</summary>
internal static partial class DateFormat
{
    public static bool LooksLikeDate(string cell) =>
        cell.Length is >= 6 and < 50 && (YearFirst().IsMatch(cell) || YearLast().IsMatch(cell) || NamedMonth().IsMatch(cell));

    public static bool LooksLikeClock(string cell) => Clock().IsMatch(cell);

    public static DateTime? ParseIso(string text) => YearFirst().IsMatch(text) ? Parse(text) : null;

    public static DateTime[] Parse(string[] cells, DateOrder? order, Func<int, string, InputException> error)
    {
        Match[] matches = Array.ConvertAll(cells, cell => YearLast().Match(cell));
        order ??=
            matches.Any(match => Part(match, "a") > 12 || match.Groups["mark"].Value == ".") ? DateOrder.DayFirst
            : matches.Any(match => Part(match, "b") > 12) ? DateOrder.MonthFirst
            : null;
        return
        [
            .. matches.Select(
                (match, row) =>
                {
                    (int a, int b, int year) = (Part(match, "a"), Part(match, "b"), Part(match, "year"));
                    if (order is null && a != b)
                    {
                        throw error(
                            row,
                            $"in {InputException.Quote(cells[row])} either number could be the month; give 'dates: day-first' or 'dates: month-first' in a deck, or --dates"
                        );
                    }

                    string text = !match.Success
                        ? cells[row]
                        : $"{CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(year):D4}-{(order == DateOrder.DayFirst ? $"{b}-{a}" : $"{a}-{b}")}{match.Groups["rest"]}";
                    return (LooksLikeDate(cells[row]) ? Parse(text) : null) ?? throw error(row, $"{InputException.Quote(cells[row])} is not a date");
                }
            ),
        ];
    }

    private static int Part(Match match, string name) => match.Success ? int.Parse(match.Groups[name].Value) : 0;

    private static DateTime? Parse(string text) =>
        DateTime.TryParse(
            text.Replace(" UTC", "Z"),
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal,
            out DateTime date
        )
            ? date
            : null;

    [GeneratedRegex(@"^[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}(?:$|[ T][0-9]{1,2}:)")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})(?<rest>|,? [0-9]{1,2}:[^;|\t]*)$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?:[0-9]{1,2}[- ][A-Za-z]{3,9}[- ]|[A-Za-z]{3,9} [0-9]{1,2},? )(?:[0-9]{4}|[0-9]{2})(?:$| [0-9]{1,2}:)")]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[AaPp][Mm])?$")]
    private static partial Regex Clock();
}
