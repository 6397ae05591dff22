using nietras.SeparatedValues;

namespace Suft3D.IO.Tables;

/// <summary>A line of a table, cut into trimmed cells.</summary>
internal readonly record struct TableRow(long Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Finds the table in a text file as people save it: its separator, its header, and the titles and notes round it.</summary>
internal static class TableReader
{
    private const int SampleLines = 200;

    public static Table Read(byte[] content, string file, char? decimalMark = null)
    {
        bool isWorkbook = content is [(byte)'P', (byte)'K', 3, 4, ..];
        string text = isWorkbook ? Workbook.ToText(content, file) : InputFiles.Decode(content).ReplaceLineEndings("\n");
        if (text.Contains('\0'))
        {
            throw new InputException(new(file), "this is not a text table; save it as CSV or .xlsx");
        }

        string? fluorometer = Fluorometer.ToText(text.Split('\n'), file);
        (long Line, string Text)[] lines =
        [
            .. (fluorometer ?? text)
                .Split('\n')
                .Select((line, index) => (index + 1L, line))
                .Where(line => line.Item2.AsSpan().Trim(" \t,;|\"").Length > 0),
        ];

        // A comma is tried last, since under any other separator it may be a decimal mark.
        char separator = isWorkbook
            ? '\t'
            : "\t;|, ".MaxBy(candidate =>
                Split(lines.Take(SampleLines), candidate).Count(row => IsData(row) && row.Cells.Count(IsValue) > 1)
                * (candidate is ',' or ' ' ? 1 : 2)
            );
        List<TableRow> rows = Split(lines, separator);
        (int first, int last) = (rows.FindIndex(IsData), rows.FindLastIndex(IsData));
        if (first < 0)
        {
            throw new InputException(new(file), "it has no rows with a number or date and a value");
        }

        // A damaged row at the top of the data must not pass for the header.
        while (
            first > 0
            && rows[first - 1] is var before
            && !IsComment(before)
            && (first > 1 || IsValue(before[0]))
            && before.Cells.Length == rows[first].Cells.Length
            && before
                .Cells.Zip(rows[first].Cells)
                .Any(pair =>
                    IsValue(pair.First)
                    && NumberFormat.LooksLikeNumber(pair.First) == NumberFormat.LooksLikeNumber(pair.Second)
                    && IsValue(pair.Second)
                )
        )
        {
            first--;
        }

        TableRow[] data = [.. rows[first..(last + 1)].Where(row => !IsComment(row))];
        int width = data.Take(SampleLines).Max(row => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1);
        TableRow[] above = [.. rows[..first].Where(row => row.Cells.Count(cell => cell.Length > 0) >= Math.Max(2, width - 1)).TakeLast(2)];
        if (first >= 2 && above.Length > 0 && above[^1] == rows[first - 1] && IsUnits(rows[first - 2]) && !IsUnits(above[^1]))
        {
            // Some loggers write the units above the names.
            above = [rows[first - 1], rows[first - 2]];
        }

        var table = new Table(
            file,
            above,
            [.. data.Where(row => above.Length == 0 || !row.Cells.SequenceEqual(above[^1].Cells))],
            width,
            separator,
            decimalMark
        )
        {
            Kind =
                isWorkbook ? "a workbook"
                : fluorometer is not null ? "a GGUN fluorometer's export"
                : $"text separated by {separator switch { '\t' => "tabs", ';' => "semicolons", ',' => "commas", ' ' => "spaces", _ => "bars" }}",
        };

        // A line after the data is a note or a total, unless it looks like a row that has gone wrong.
        return rows.Skip(last + 1).FirstOrDefault(row => row[0].Length > 0 && char.IsAsciiDigit(row[0][0])) is { Cells: not null } broken
            ? throw new InputException(new(file, broken.Line), "this row is incomplete, or is not laid out as the others are")
            : table;
    }

    /// <summary>East Asian keyboards type digits and signs in their full-width forms.</summary>
    private static string Tidy(string cell) =>
        cell.AsSpan().ContainsAnyInRange('！', '～')
            ? string.Concat(cell.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)).Trim()
            : cell.Trim();

    private static bool IsUnits(TableRow row) =>
        row.Cells.Length > 1
        && row.Cells.All(cell => cell.Length < 12)
        && row.Cells.Skip(1)
            .Any(cell =>
                cell.Length > 2
                && Units.Unit.Parse(cell) is { Dimension: not { L: 0, M: 0 } }
                && (cell.Contains('/') || cell.StartsWith("pp", StringComparison.Ordinal))
            );

    /// <summary>A spreadsheet's error, such as #DIV/0!, is a damaged cell and no comment.</summary>
    private static bool IsComment(TableRow row) => row[0] is ['#', ..] and not ("#N/A" or [_, >= 'A' and <= 'Z', _, _, .., '!' or '?']);

    private static bool IsValue(string cell) => NumberFormat.LooksLikeNumber(cell) || DateFormat.LooksLikeDate(cell);

    private static bool IsData(TableRow row) =>
        !IsComment(row)
        && (
            row.Cells.Count(IsValue) > 1
            || (
                row.Cells.Length > 1
                && row.Cells.SkipWhile(cell => cell.Length == 0).Take(1).Any(IsValue)
                && row.Cells.All(cell => IsValue(cell) || NumberFormat.IsMissing(cell))
            )
        );

    private static List<TableRow> Split(IEnumerable<(long Line, string Text)> lines, char separator) =>
        [.. lines.Select(line => new TableRow(line.Line, Array.ConvertAll(Split(line.Text, separator), Tidy)))];

    private static string[] Split(string line, char separator)
    {
        if (separator == ' ')
        {
            // A unit in brackets belongs to the name before it.
            return Array.ConvertAll(
                line.Replace(" [", "\0[").Replace(" (", "\0(").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
                cell => cell.Replace('\0', ' ').Trim('"')
            );
        }

        if (!line.Contains('"') || line.Count('"') % 2 == 1)
        {
            return line.Split(separator);
        }

        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.Outer, InitialBufferLength = 256 })
            .FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }
}
