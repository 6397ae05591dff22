using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>How one table writes its numbers. The decimal mark is settled by the whole table, and never guessed.</summary>
internal sealed partial class NumberFormat
{
    /// <summary>What stands before a reading that is under a detection limit or over the instrument's range.</summary>
    private const string LimitSigns = "<>≤≥= ";

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F’");

    private readonly char? mark;

    public NumberFormat(IEnumerable<string> cells, char separator, char? given)
    {
        string[] marked =
        [
            .. cells.Select(WithoutLimitSign).Where(cell => cell.AsSpan().ContainsAny('.', ',') && LooksLikeNumber(cell)),
        ];
        mark = given
            ?? marked.Where(cell => !CouldBeThousands().IsMatch(cell)).Select(cell => (char?)cell[cell.LastIndexOfAny(['.', ','])]).FirstOrDefault()
            ?? (separator != ';' && !marked.Any(cell => cell.Contains(',')) ? '.' : null);
    }

    public bool HasDecimalComma => mark == ',';

    public static bool IsUnderLimit(string cell) => cell is ['<' or '≤', ..];

    public static bool IsOverRange(string cell) => cell is ['>' or '≥', ..];

    /// <summary>A limit that is only named, as in <c>&lt;LOD</c>, counts as zero.</summary>
    public static string WithoutLimitSign(string cell) =>
        NamedLimit().IsMatch(cell) ? "0"
        : IsUnderLimit(cell) || IsOverRange(cell) ? cell.AsSpan().TrimStart(LimitSigns).ToString()
        : cell;

    public static bool LooksLikeNumber(string cell) => cell.Length < 50 && Number().IsMatch(WithoutLimitSign(cell));

    /// <summary>Returns NaN for a missing value.</summary>
    public double Parse(string cell, Func<string, InputException> error)
    {
        if (MissingValues.IsMark(cell))
        {
            return double.NaN;
        }

        if (!LooksLikeNumber(cell) || WithoutLimitSign(cell) != cell)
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

    [GeneratedRegex(@"^(?:< ?(?:LOD|LOQ|LQ|LD|DL|MDL|NWG|BG)|BDL)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamedLimit();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:(?:\.[0-9]{3})+|(?:,[0-9]{3})+)$")]
    private static partial Regex CouldBeThousands();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?:[.,' \u00A0\u202F’][0-9]{3})+$")]
    private static partial Regex Grouped();
}
