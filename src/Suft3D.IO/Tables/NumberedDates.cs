using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>Dates that are written as numbers: 20240125, Unix times, a spreadsheet's day numbers, and columns of year, month and day.</summary>
internal static partial class NumberedDates
{
    /// <summary>Unix times from 1989 to 2103. No elapsed time starts so late.</summary>
    private const double EarliestUnix = 6e8;
    private const double LatestUnix = 4.2e9;

    /// <summary>Day numbers from 1954 to 2119.</summary>
    private const double EarliestDay = 20_000;
    private const double LatestDay = 80_000;

    private const int FirstYear = 1800;
    private const int LastYear = 2199;

    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    public static bool IsNamedAsOne(Heading heading) => DateName().IsMatch(heading.Name);

    /// <summary>Null unless every number is a date of one of these forms.</summary>
    public static Timestamp[]? Read(double[] numbers, Heading heading) => Compact(numbers) ?? Unix(numbers, 1) ?? Unix(numbers, 1e3) ?? DayNumbers(numbers, heading);

    /// <summary>From 20240125, with or without hours, minutes and seconds after it.</summary>
    public static Timestamp[]? Compact(double[] numbers)
    {
        const string Longest = "yyyyMMddHHmmss";
        var stamps = new Timestamp[numbers.Length];
        int length = $"{numbers[0]}".Length;
        for (int row = 0; row < numbers.Length; row++)
        {
            if (length is not (8 or 10 or 12 or 14)
                || !DateTime.TryParseExact($"{numbers[row]}", Longest[..length], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
                || date.Year is < FirstYear or > LastYear)
            {
                return null;
            }

            stamps[row] = new Timestamp(date);
        }

        return stamps;
    }

    /// <summary>Null if there is no such day.</summary>
    public static Timestamp? FromParts(double year, double month, double day) =>
        year is >= FirstYear and <= LastYear && double.IsInteger(year + month + day) && month is >= 1 and <= 12 && day is >= 1 and <= 31
            ? new WrittenDate((int)year, (int)month, (int)day, DateOrder.YearFirst).In(DateOrder.YearFirst)
            : null;

    private static Timestamp[]? Unix(double[] numbers, double perSecond) =>
        numbers.All(number => number / perSecond is >= EarliestUnix and <= LatestUnix)
            ? Array.ConvertAll(numbers, number => new Timestamp(DateTime.UnixEpoch.AddSeconds(number / perSecond), TimeSpan.Zero))
            : null;

    /// <summary>A spreadsheet saves a date that has lost its format as the days since its epoch.</summary>
    private static Timestamp[]? DayNumbers(double[] numbers, Heading heading) =>
        IsNamedAsOne(heading) && numbers.All(day => day is > EarliestDay and < LatestDay)
            ? Array.ConvertAll(numbers, day => new Timestamp(SpreadsheetEpoch.AddSeconds(Math.Round(TimeSpan.SecondsPerDay * day))))
            : null;

    [GeneratedRegex("^dat|datum|yyyy|unix|epoch|stamp", RegexOptions.IgnoreCase)]
    private static partial Regex DateName();
}
