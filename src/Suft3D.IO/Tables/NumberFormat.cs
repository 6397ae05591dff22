using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>How one table writes its numbers. The decimal mark is settled by the whole table, and never guessed.</summary>
internal sealed partial class NumberFormat
{
    private static readonly string[] MissingMarks =
    [
        "",
        "-",
        "--",
        "na",
        "n/a",
        "#n/a",
        "nan",
        "null",
        "none",
        "nd",
        "n.d.",
        "?",
        "-999",
        "-9999",
        "-999.0",
        "-9999.0",
    ];

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F’");

    private readonly char? mark;

    public NumberFormat(IEnumerable<string> cells, char separator, char? given)
    {
        string[] marked =
        [
            .. cells.Select(cell => cell.TrimStart('<', ' ')).Where(cell => cell.AsSpan().ContainsAny('.', ',') && LooksLikeNumber(cell)),
        ];
        mark = given
            ?? marked.Where(cell => !CouldBeThousands().IsMatch(cell)).Select(cell => (char?)cell[cell.LastIndexOfAny(['.', ','])]).FirstOrDefault()
            ?? (separator != ';' && !marked.Any(cell => cell.Contains(',')) ? '.' : null);
    }

    public bool HasDecimalComma => mark == ',';

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool LooksLikeNumber(string cell) =>
        cell.Length < 50 && Number().IsMatch(cell.AsSpan().TrimStart("< ")) && !DateFormat.LooksLikeDate(cell);

    /// <summary>Returns NaN for a missing value.</summary>
    public double Parse(string cell, Func<string, InputException> error)
    {
        if (IsMissing(cell))
        {
            return double.NaN;
        }

        if (!LooksLikeNumber(cell) || cell.StartsWith('<'))
        {
            throw error($"{InputException.Quote(cell)} is not a number");
        }

        if (mark is null && cell.AsSpan().ContainsAny('.', ','))
        {
            throw error(
                $"in {InputException.Quote(cell)} the mark could be a decimal one or could group thousands; give 'decimal: point' or 'decimal: comma' in a deck, or --decimal"
            );
        }

        string[] parts = cell.Replace('−', '-').Split(mark ?? '.');
        bool isGrouped = parts[0].AsSpan().ContainsAny(GroupMarks);
        string whole = isGrouped && Grouped().IsMatch(parts[0]) ? string.Concat(parts[0].Where(c => c is '-' or (>= '0' and <= '9'))) : parts[0];
        return
            parts.Length <= 2
            && (!isGrouped || whole != parts[0])
            && double.TryParse(string.Join('.', [whole, .. parts[1..]]), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw error($"{InputException.Quote(cell)} is not a number with the decimal mark '{mark}', which the rest of the file uses");
    }

    [GeneratedRegex(@"^[-+−]?(?:[0-9]+(?:[.,' \u00A0\u202F’][0-9]{3})*(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:(?:\.[0-9]{3})+|(?:,[0-9]{3})+)$")]
    private static partial Regex CouldBeThousands();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?:[.,' \u00A0\u202F’][0-9]{3})+$")]
    private static partial Regex Grouped();
}
