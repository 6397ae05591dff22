using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Suft3D.IO.Tables;

/// <summary>Cuts a text into rows and cells, by the separator that makes most of its lines rows of values.</summary>
internal static partial class RowSplitter
{
    public const char Spaces = ' ';

    /// <summary>A comma and a space come last, since under any other separator they may stand within a number.</summary>
    private const string Separators = "\t;|, ";

    /// <summary>Lines are sampled at both ends, since a preamble may run to hundreds.</summary>
    private const int SampleLines = 200;

    private const int MostLinesInARow = 40;

    /// <summary>As in <c>Tue 16 April 2024</c>.</summary>
    private const int MostWordsInAStamp = 4;

    public static (TableRow[] Rows, char Separator) Split(string text, char? given = null)
    {
        (long Line, string Text)[] lines = [.. Records(text.Split('\n')).Where(line => line.Text.AsSpan().Trim(" \t,;|\"").Length > 0)];
        string[] sample = [.. lines.Take(SampleLines).Union(lines.TakeLast(SampleLines)).Select(line => line.Text)];
        char separator = given ?? Separators.MaxBy(candidate => Score(sample, candidate));
        return (Array.ConvertAll(lines, line => new TableRow(line.Line, Cells(line.Text, separator)) { Text = line.Text }), separator);
    }

    public static string NameOf(char separator) =>
        separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            ',' => "commas",
            Spaces => "spaces",
            _ => "bars",
        };

    /// <summary>The cells of a header whose names may hold single spaces.</summary>
    public static string[] CellsBetweenWideGaps(string line) => WideGap().Split(line.Trim());

    private static int Score(string[] sample, char separator)
    {
        int rows = sample.Count(line => Cells(line, separator).Where(IsValue).Skip(1).Any());
        return separator is ',' or Spaces ? rows : 2 * rows;

        static bool IsValue(string cell) => !cell.EndsWith(',') && CellKinds.Of(cell).IsValue();
    }

    /// <summary>Lines, with those that a quoted cell runs across joined into one.</summary>
    private static IEnumerable<(long Line, string Text)> Records(string[] lines)
    {
        int index = 0;
        while (index < lines.Length)
        {
            int count = LinesInRecord(lines, index);
            yield return (index + 1, count == 1 ? lines[index] : string.Join(' ', lines, index, count));
            index += count;
        }
    }

    private static int LinesInRecord(string[] lines, int first)
    {
        if (lines[first].Count('"') % 2 == 0 || !OpenQuote().IsMatch(lines[first]))
        {
            return 1;
        }

        for (int next = first + 1; next < Math.Min(first + MostLinesInARow, lines.Length); next++)
        {
            if (lines[next].Count('"') % 2 == 1)
            {
                return ClosingQuote().IsMatch(lines[next]) ? next - first + 1 : 1;
            }
        }

        return 1;
    }

    private static string[] Cells(string line, char separator) => Array.ConvertAll(separator == Spaces ? Words(line) : Fields(line, separator), Tidy);

    private static string[] Fields(string line, char separator)
    {
        if (!line.Contains('"') || line.Count('"') % 2 == 1)
        {
            return line.Split(separator);
        }

        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.Outer, InitialBufferLength = 256 })
            .FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    /// <summary>A date is one cell and its clock time another, however many words each has.</summary>
    private static string[] Words(string line)
    {
        string[] words = [.. Word().Matches(line).Select(match => match.Value.Trim('"'))];
        List<string> cells = [];
        int index = 0;
        while (index < words.Length)
        {
            int count = WordsInCell(words, index);
            cells.Add(string.Join(' ', words, index, count));
            index += count;
        }

        return [.. cells];
    }

    private static int WordsInCell(string[] words, int first)
    {
        for (int count = Math.Min(MostWordsInAStamp, words.Length - first); count > 1; count--)
        {
            string joined = string.Join(' ', words, first, count);
            bool hasLetter = joined.Any(char.IsLetter);
            if (hasLetter && (joined.Contains(':') ? ClockFormat.LooksLikeClock(joined) : DateFormat.LooksLikeDate(joined)))
            {
                return count;
            }
        }

        return 1;
    }

    /// <summary>East Asian keyboards type digits and signs in their full-width forms.</summary>
    private static string Tidy(string cell) =>
        cell.AsSpan().ContainsAnyInRange('！', '～')
            ? string.Concat(cell.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)).Trim()
            : cell.Trim();

    /// <summary>A unit in brackets belongs to the name before it, unless that is a unit too.</summary>
    [GeneratedRegex(@"""[^""]*""|[\[(][^\[\]()]*[\])](?!\S)|\S+(?: [\[(][^\[\]()]*[\])])*")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?:^|[,;|\t]) *""(?:[^""]|"""")*$", RegexOptions.NonBacktracking)]
    private static partial Regex OpenQuote();

    [GeneratedRegex(@"^(?:[^""]|"""")*"" *(?:$|[,;|\t])", RegexOptions.NonBacktracking)]
    private static partial Regex ClosingQuote();
}
