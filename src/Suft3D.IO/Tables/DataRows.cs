using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>
/// Tells a table's rows of data from the lines round them and among them. Most rows of a file are data, so they show what each column holds.
/// A row is one of them if its key, the first date or else the first number, is in its place.
/// </summary>
internal sealed partial class DataRows
{
    private const int SampleRows = 400;

    /// <summary>So many lines of a preamble may look like data, as a date beside a serial number does.</summary>
    private const int MostFalseStarts = 2;

    private static readonly HashSet<string> Summaries = new(["total", "totals", "sum", "average", "mean"], StringComparer.OrdinalIgnoreCase);

    private readonly string file;
    private readonly CellKind[] kinds;

    private DataRows(TableRow[] rows, TableRow[] sample, string file)
    {
        this.file = file;
        kinds = [.. Enumerable.Range(0, sample.Max(row => row.Width)).Select(column => KindOf(column, sample))];
        Key = Array.FindIndex(kinds, kind => kind is CellKind.Date or CellKind.Clock) is >= 0 and int time ? time : Array.FindIndex(kinds, CellKinds.IsValue);
        int first = FindFirst(rows);
        int last = Array.FindLastIndex(rows, row => IsKeyed(row) && !IsSummary(row, rows));
        Above = rows[..Math.Max(first, 0)];
        Rows = first < 0 ? [] : [.. Sift(rows[first..(last + 1)])];
        RefuseBrokenEnd(rows[(last + 1)..]);
    }

    /// <summary>The column that every row of data has filled.</summary>
    public int Key { get; }

    public TableRow[] Above { get; }

    public TableRow[] Rows { get; }

    /// <summary>The lines among the data that are text alone, such as a logger's note of a power loss.</summary>
    public int Events { get; private set; }

    /// <summary>The columns that hold numbers, dates or clock times.</summary>
    public int[] ValueColumns => [.. Enumerable.Range(0, kinds.Length).Where(column => kinds[column].IsValue())];

    /// <summary>Null if no line has a number or date and a value.</summary>
    public static DataRows? Find(TableRow[] rows, string file)
    {
        int stride = 1 + (rows.Length / SampleRows);
        TableRow[] sample = [.. rows.Where((_, index) => index % stride == 0).Where(HoldsValues)];
        sample = sample.Length > 1 ? sample : [.. rows.Where(HoldsValues).Take(SampleRows)];
        return sample.Length > 0 && new DataRows(rows, sample, file) is { Rows.Length: > 0 } data ? data : null;
    }

    public CellKind KindOf(int column) => column < kinds.Length ? kinds[column] : CellKind.Missing;

    /// <summary>In a short table the preamble may outnumber the data, so a column's later cells decide.</summary>
    private static CellKind KindOf(int column, TableRow[] sample)
    {
        CellKind late = CellKinds.Commonest(sample.Skip(sample.Length / 2).Select(row => row[column]));
        CellKind overall = CellKinds.Commonest(sample.Select(row => row[column]));
        return overall.IsValue() || late == CellKind.Missing ? overall : late;
    }

    private static bool HoldsValues(TableRow row)
    {
        CellKind[] cells = Array.ConvertAll(row.Cells, CellKinds.Of);
        int values = cells.Count(CellKinds.IsValue);
        bool isRowWithGaps = values == 1 && cells.Length > 1 && cells[0].IsValue() && !cells.Contains(CellKind.Text);
        return !row.IsComment && (values > 1 || isRowWithGaps);
    }

    /// <summary>Under a column of names, a spreadsheet's total has every number that a row of data has. A label that recurs is data.</summary>
    private static bool IsSummary(TableRow row, TableRow[] rows) => Summaries.Contains(row[0].TrimEnd(':')) && rows.Count(other => other[0] == row[0]) == 1;

    /// <summary>Several downloads of one logger differ in their numbers, but not in their words.</summary>
    private static string Wording(TableRow row) => Digits().Replace(string.Join('\n', row.Cells[..row.Width]), "0");

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}{2}.*\s.*\p{L}{2}", RegexOptions.NonBacktracking)]
    private static partial Regex Phrase();

    [GeneratedRegex(@"^[0-9][^\p{L}]*(?:\p{L}[^\p{L}]*){0,2}$", RegexOptions.NonBacktracking)]
    private static partial Regex StartOfAKey();

    private bool IsKeyed(TableRow row) => Key >= 0 && !row.IsComment && CellKinds.Of(row[Key]) == kinds[Key];

    private bool IsWhole(TableRow row) =>
        IsKeyed(row) && row.Cells.Length > 1 && ValueColumns.All(column => CellKinds.Of(row[column]) is var kind && (kind == kinds[column] || kind == CellKind.Missing));

    private bool HasReadings(TableRow row) => ValueColumns.Any(column => column != Key && CellKinds.Of(row[column]) == CellKind.Number);

    private bool IsHeaderLike(TableRow row) =>
        ValueColumns.All(column => CellKinds.Of(row[column]) == CellKind.Text) && row.Cells.Any(cell => Heading.Parse(cell) is { Unit: not null } or { NamesATime: true });

    private int FindFirst(TableRow[] rows)
    {
        int first = Array.FindIndex(rows, IsWhole);
        if (first < 0)
        {
            return first;
        }

        int header = Array.FindIndex(rows, IsHeaderLike);
        if (header > first && rows[first..header].Count(IsWhole) <= MostFalseStarts && Array.FindIndex(rows, header, IsWhole) is > 0 and int below)
        {
            first = below;
        }

        // A damaged row at the top of the data must not pass for the header.
        while (first > 0 && IsDamaged(rows[first - 1], hasRowAbove: first > 1))
        {
            first--;
        }

        return first;
    }

    private bool IsDamaged(TableRow row, bool hasRowAbove)
    {
        bool hasBrokenKey = row[Key].Any(char.IsAsciiDigit) || row[Key].StartsWith('#') || MissingValues.IsMark(row[Key]);
        bool isWideEnough = row.Cells.Length > ValueColumns[^1];
        return !row.IsComment && isWideEnough && (IsKeyed(row) || (hasRowAbove && hasBrokenKey && HasReadings(row)));
    }

    private IEnumerable<TableRow> Sift(TableRow[] rows)
    {
        HashSet<string> preamble = [.. Above.Select(Wording)];
        foreach (TableRow row in rows.Where(row => !row.IsComment))
        {
            if (IsKeyed(row) && (row.Cells.Length > 1 || kinds[Key] != CellKind.Number || !preamble.Contains(Wording(row))))
            {
                yield return WithoutRemark(row);
            }
            else if (preamble.Contains(Wording(row)))
            {
                continue;
            }
            else if (HasReadings(row))
            {
                // Its time is damaged, which is reported when the times are read.
                yield return row;
            }
            else
            {
                RefuseSecondHeader(row);
                Events++;
            }
        }
    }

    /// <summary>A row with a time and a remark in place of its readings is a gap in the record.</summary>
    private TableRow WithoutRemark(TableRow row) =>
        !HasReadings(row) && row.Cells.Any(cell => CellKinds.Of(cell) == CellKind.Text && Phrase().IsMatch(cell))
            ? row with { Cells = [.. row.Cells.Select((cell, column) => KindOf(column) == CellKind.Number && column != Key ? "" : cell)] }
            : row;

    private void RefuseSecondHeader(TableRow row)
    {
        bool hasUnit = row.Cells.Any(cell => Heading.Parse(cell).Unit is not null || Units.UnitLabel.Recognize(cell) is not null);
        bool repeatsAKey = row.Filled >= ValueColumns.Length && Above.Any(header => header[Key] == row[Key] && header.Filled >= ValueColumns.Length);
        bool changesAUnit = row.Text.Contains(':') && row.Text.TrimStart().StartsWith("unit", StringComparison.OrdinalIgnoreCase);
        if (repeatsAKey || changesAUnit || (hasUnit && IsHeaderLike(row)))
        {
            throw new InputException(new(file, row.Line), "a second header starts here, with other columns or units; put each table in a file of its own");
        }
    }

    /// <summary>A line after the data is a note or a total, unless it looks like a row that has gone wrong.</summary>
    private void RefuseBrokenEnd(TableRow[] after)
    {
        if (Rows.Length > 0 && Array.Find(after, row => StartOfAKey().IsMatch(row[0])) is { Cells: not null } broken)
        {
            throw new InputException(new(file, broken.Line), "this row is incomplete, or is not laid out as the others are");
        }
    }
}
