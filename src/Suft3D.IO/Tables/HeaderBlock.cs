using System.Text.RegularExpressions;
using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>The rows just above the data. Each holds names, units, or something else, such as a format or a statistic, in whatever order.</summary>
internal sealed partial class HeaderBlock
{
    private const int MostRows = 8;

    private readonly DataRows data;
    private readonly int[] valueColumns;
    private readonly TableRow[] block;
    private readonly TableRow? names;
    private readonly TableRow? units;

    public HeaderBlock(DataRows data, char separator)
    {
        this.data = data;
        valueColumns = data.ValueColumns;
        IEnumerable<TableRow> upward = Enumerable.Reverse(data.Above).TakeWhile(row => !DataSection().IsMatch(row.Text));
        IEnumerable<TableRow> lined = separator == RowSplitter.Spaces ? upward.Select(LineUp) : upward;
        block = [.. lined.Where(row => !IsFormat(row)).SkipWhile(row => !IsWide(row)).TakeWhile(IsWide).Take(MostRows)];
        TableRow[] unitRows = [.. block.Where(IsUnits).Take(1)];
        names = FindNames([.. block.Except(unitRows)]);
        units = names is not null && unitRows is [var found] ? found : null;
        names ??= FindNames(block);
    }

    /// <summary>The line of the names, or of the first row if there are none.</summary>
    public long Line => names?.Line ?? data.Rows[0].Line;

    public bool HasNames => names is not null;

    /// <summary>How many cells the row of names has, filled or not.</summary>
    public int CellCount => names?.Cells.Length ?? 0;

    public int Width => names?.Width ?? 0;

    public Heading HeadingOf(int column)
    {
        Heading heading = Heading.Parse(names?[column] ?? "");
        string unitCell = Unbracketed(units?[column] ?? "");
        bool isUnit = unitCell.Length > 0 && !TimeFormat().IsMatch(unitCell);
        if (isUnit && (heading.Unit is null || heading.IsUnitInferred))
        {
            heading = heading with { Unit = UnitLabel.Recognize(unitCell) ?? unitCell, IsUnitInferred = false };
        }

        string[] otherCells = [.. block.Where(row => row != names && row != units).Select(row => row[column]).Where(cell => cell.Length > 0)];
        return heading with { Aliases = [.. heading.Aliases, .. otherCells], Text = $"{heading.Text} {unitCell}" };
    }

    private static string Unbracketed(string cell) => cell.TrimStart('#', ' ').Trim('[', ']', '(', ')').Trim();

    /// <summary>A rule of dashes, or the widths and types of an RDB file.</summary>
    private static bool IsFormat(TableRow row) => row.Cells.All(cell => Format().IsMatch(cell));

    private static bool IsUnit(string cell) =>
        cell is ['[' or '(', .., ']' or ')'] || TimeFormat().IsMatch(cell) || (cell != "t" && UnitLabel.Recognize(Unbracketed(cell)) is not null);

    [GeneratedRegex(@"^\s*\[Data\]", RegexOptions.IgnoreCase)]
    private static partial Regex DataSection();

    [GeneratedRegex(@"^(?:[-=_*#+: ]*|[0-9]{1,2}[sdn])$")]
    private static partial Regex Format();

    /// <summary>TS and RN stand for a Campbell logger's time stamp and record number.</summary>
    [GeneratedRegex(@"yy|hh?:mm|mm:ss|^(?:TS|RN|UTC.*|GMT.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeFormat();

    private bool IsWide(TableRow row) => row.Filled > 1 || (row.Filled == 1 && row[0].Length == 0 && valueColumns.Contains(row.Width - 1));

    private bool IsUnits(TableRow row)
    {
        string[] cells = [.. row.Cells.Where(cell => cell.Length > 0 && cell != "#")];
        int known = cells.Count(IsUnit);
        bool hasTimeUnit = UnitLabel.Parse(Unbracketed(row[data.Key]))?.Dimension == Dimension.Time;
        bool isOfNumbers = cells.All(NumberFormat.LooksLikeNumber);
        return !isOfNumbers && (2 * known > cells.Length || (hasTimeUnit && known == 1 && cells.Length == 2) || (known > 1 && 3 * known > cells.Length));
    }

    /// <summary>The row nearest the data that names its key and nearly every column, or else the fullest.</summary>
    private TableRow? FindNames(TableRow[] rows)
    {
        int Named(TableRow row) => valueColumns.Count(column => row[column].Length > 0);
        return rows.Where(row => Named(row) >= valueColumns.Length - 1 && row[data.Key].Length > 0)
            .Concat(rows.Where(row => 2 * Named(row) >= valueColumns.Length).OrderByDescending(Named))
            .Cast<TableRow?>()
            .FirstOrDefault();
    }

    /// <summary>Between spaces, a name may be two words, and a date and its clock time may share one.</summary>
    private TableRow LineUp(TableRow row)
    {
        int width = data.Rows[0].Width;
        bool hasClock = data.KindOf(data.Key) == CellKind.Date && data.KindOf(data.Key + 1) == CellKind.Clock;
        string[] words = row[0] == "#" && row.Cells.Length != width ? row.Cells[1..] : row.Cells;
        foreach (string[] cells in (string[][])[words, RowSplitter.CellsBetweenWideGaps(row.Text.TrimStart('#'))])
        {
            if (cells.Length == width)
            {
                return row with { Cells = cells };
            }

            if (hasClock && cells.Length == width - 1 && cells.Length > data.Key)
            {
                return row with { Cells = [.. cells[..(data.Key + 1)], "clock", .. cells[(data.Key + 1)..]] };
            }
        }

        // Dates have no unit, so a short row of units ends where the data do.
        bool isShortRowOfUnits = words.Length < width && words.Length == width - data.Key - (hasClock ? 2 : 1) && words.All(IsUnit);
        return row with { Cells = row.Text.Contains('=') ? [] : isShortRowOfUnits ? [.. Enumerable.Repeat("", width - words.Length), .. words] : words };
    }
}
