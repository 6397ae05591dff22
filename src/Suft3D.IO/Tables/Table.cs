using System.Text.RegularExpressions;
using Suft3D.IO.Units;
using Suft3D.Tracers;

namespace Suft3D.IO.Tables;

/// <summary>The rows of a user's table, with its columns' names and units.</summary>
internal sealed partial class Table
{
    private readonly string file;
    private readonly TableRow[] rows;
    private readonly NumberFormat numbers;

    /// <summary>Of the lines above the data, the last is the header, unless it holds units alone.</summary>
    public Table(string file, TableRow[] above, TableRow[] rows, int width, char separator, char? decimalMark)
    {
        (this.file, this.rows) = (file, rows);
        bool hasUnitRow =
            above.Length == 2
            && above[1]
                .Cells.Any(cell =>
                    Bracketed().Match(cell) is { Success: true, Index: 0 }
                    || cell.Contains('/')
                    || cell is "ppb" or "ppm" or "h" or "d" or "s" or "min"
                )
            && above[1].Cells.All(cell => !Bracketed().IsMatch(cell) || Bracketed().Match(cell).Index == 0)
            && above[1].Cells.Any(cell => Unit.Parse(cell.Trim('[', ']', '(', ')')) is not null);
        TableRow header = above.Length == 0 ? new TableRow(rows[0].Line, []) : above[hasUnitRow ? 0 : ^1];

        // A date and its clock time may be two cells under one heading, when spaces are the separator.
        List<string> headings =
        [
            .. header.Cells.Select(cell => cell.TrimStart('#', ' ')).SkipWhile((cell, index) => index == 0 && header[0] == "#" && separator == ' '),
        ];
        if (separator == ' ' && headings.Count == width - 1 && DateFormat.LooksLikeClock(rows[0][1]))
        {
            headings.Insert(1, "clock");
        }

        width = Math.Max(width, headings.FindLastIndex(heading => heading.Length > 0) + 1);
        Header = new Location(file, header.Line);
        Names =
        [
            .. Enumerable
                .Range(0, width)
                .Select(column =>
                    Bracketed().Replace(headings.ElementAtOrDefault(column) ?? "", "").Trim() is { Length: > 0 } name ? name : $"{column + 1}"
                ),
        ];
        Units =
        [
            .. Enumerable
                .Range(0, width)
                .Select(column =>
                    hasUnitRow && !Bracketed().IsMatch(headings.ElementAtOrDefault(column) ?? "")
                        ? above[1][column].Trim('[', ']', '(', ')')
                        : Bracketed().Match(headings.ElementAtOrDefault(column) ?? "").Groups[1].Value
                )
                .Select(Respelt),
        ];
        if (
            rows.FirstOrDefault(row => row.Cells.Skip(above.Length > 0 ? headings.Count : width).Any(NumberFormat.LooksLikeNumber)) is
            { Cells: not null } wide
        )
        {
            throw new InputException(
                new(file, wide.Line),
                "this row has more values than the table has columns; if commas are its decimal marks, separate its columns with semicolons"
            );
        }

        numbers = new NumberFormat(rows.SelectMany(row => row.Cells), separator, decimalMark);
    }

    public Location Header { get; }

    /// <summary>How the file was understood, in words.</summary>
    public string Layout => $"{Kind}{(numbers.HasDecimalComma ? ", with decimal commas" : "")}, data from line {rows[0].Line}";

    public required string Kind { get; init; }

    public string[] Names { get; }

    public string?[] Units { get; }

    /// <summary>The first column of dates, or else the first that is named as a time, or else the first that is not empty.</summary>
    public int TimeColumn =>
        Enumerable
            .Range(0, Names.Length)
            .Where(HasDates)
            .Concat(Enumerable.Range(0, Names.Length).Where(column => Names[column].ToLowerInvariant() is "time" or "t" or "date"))
            .Concat(Enumerable.Range(0, Names.Length).Where(HasNumbers))
            .FirstOrDefault();

    /// <summary>What became of a file's rows, in words.</summary>
    public static string Tally(BreakthroughCurve curve, double[] timesAsWritten)
    {
        (int Count, string What)[] counts =
        [
            (curve.Times.Length, "readings"),
            (timesAsWritten.Length - curve.Times.Length, "rows with no value passed over"),
            (curve.Limits?.Count(limit => limit > 0) ?? 0, "under a detection limit"),
            (curve.Times.Length - curve.Times.Distinct().Count(), "at a repeated time"),
        ];
        return string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{entry.Count} {entry.What}"))
            + (timesAsWritten.SequenceEqual(timesAsWritten.Order()) ? "." : ", put in order of time.");
    }

    public string List(IEnumerable<int> columns) => string.Join(", ", columns.Take(30).Select(column => InputException.Quote(Names[column])));

    /// <summary>The unit of time that a name such as <c>time_h</c> or <c>days</c> ends in.</summary>
    public string? UnitInName(int column) =>
        Names[column].ToLowerInvariant().Split(' ', '_', '/')[^1] is var word
        && word is not ("a" or "y")
        && Unit.Parse(word)?.Dimension == Dimension.Time
            ? word
            : null;

    /// <summary>The columns that could be the tracer: not a count of rows or a constant, and a concentration if the header says that any is.</summary>
    public int[] TracerColumns(params int[] used)
    {
        int[] columns = [.. Enumerable.Range(0, Names.Length).Except(used).Where(HasNumbers)];
        Func<int, bool>[] tests =
        [
            column =>
                !rows.Select((row, index) => int.TryParse(row[column], out int count) ? count - index : (int?)null).All(offset => offset is 0 or 1),
            column => Unit.Parse(Units[column] ?? "")?.Dimension == Dimension.Concentration,
            column => rows.Any(row => row[column] != rows[0][column]),
        ];
        return tests.Aggregate(columns, (left, test) => Array.FindAll(left, test.Invoke) is { Length: > 0 } passed ? passed : left);
    }

    /// <summary>A column times a size, in order of time and without its gaps. The column of weights may be -1.</summary>
    public BreakthroughCurve Curve(double[] times, int column, int weightColumn, double size)
    {
        double[] values =
        [
            .. rows.Select((row, index) => size * numbers.Parse(row[column].TrimStart('<', ' '), cause => Error(index, column, cause))),
        ];
        double[]? weights = weightColumn < 0 ? null : Numbers(weightColumn);
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => !double.IsNaN(values[row])).OrderBy(row => times[row])];
        foreach (
            int row in kept.Where(row => !(Math.Abs(times[row]) < 1e30 && Math.Abs(values[row]) < 1e30 && (weights?[row] ?? 1) is >= 0 and < 1e30))
        )
        {
            throw new InputException(Where(row), "this reading needs a time, a value under 1e30 and, if there are weights, a weight of at least 0");
        }

        double[] limits = Array.ConvertAll(kept, row => rows[row][column].StartsWith('<') ? values[row] : 0);
        return new(Array.ConvertAll(kept, row => times[row]), [.. kept.Select((row, k) => limits[k] > 0 ? 0 : values[row])])
        {
            Limits = limits.Any(limit => limit > 0) ? limits : null,
            Weights = weights is null ? null : Array.ConvertAll(kept, row => weights[row]),
        };
    }

    public Location Where(int row) => new(file, rows[row].Line);

    /// <summary>A column by its name, in any case, or by its number from 1.</summary>
    public int Find(string name) =>
        Seek(name) ?? throw new InputException(Header, $"there is no column {InputException.Quote(name)}. {InputException.Suggest(name, Names)}");

    /// <summary>As <see cref="Find"/>, but null if there is none.</summary>
    public int? Seek(string name)
    {
        int[] found =
        [
            .. Enumerable
                .Range(0, Names.Length)
                .Where(column => string.Equals(Plain(Names[column]), Plain(Bracketed().Replace(name, "")), StringComparison.OrdinalIgnoreCase)),
        ];
        return found.Length == 1 ? found[0]
            : found.Length > 1 ? throw new InputException(Header, $"several columns are named {InputException.Quote(name)}; give the column's number")
            : int.TryParse(name, out int number) && number >= 1 && number <= Names.Length ? number - 1
            : null;

        static string Plain(string text) => text.Trim().Replace(' ', '_').Normalize();
    }

    public bool HasDates(int column) => DateFormat.LooksLikeDate(rows[0][column]) || HasDayNumbers(column);

    public bool HasNumbers(int column) => !HasDates(column) && rows.Any(row => NumberFormat.LooksLikeNumber(row[column]));

    /// <summary>NaN stands for a missing value.</summary>
    public double[] Numbers(int column) => [.. rows.Select((row, index) => numbers.Parse(row[column], cause => Error(index, column, cause)))];

    /// <summary>A column of dates, with the clock times from the next column if it has them.</summary>
    public DateTime[] Dates(int column, DateOrder? order) =>
        HasDayNumbers(column)
            ? Array.ConvertAll(Numbers(column), day => new DateTime(1899, 12, 30).AddSeconds(Math.Round(86400 * day)))
            : DateFormat.Parse(
                [.. rows.Select(row => DateFormat.LooksLikeClock(rows[0][column + 1]) ? $"{row[column]} {row[column + 1]}" : row[column])],
                order,
                (row, cause) => Error(row, column, cause)
            );

    /// <summary>A header in capitals has its unit in them too. ML is left alone: it could be megalitres.</summary>
    private static string? Respelt(string unit) =>
        unit.Length == 0 ? null
        : Unit.Parse(unit) is null
        && !unit.Any(char.IsAsciiLetterLower)
        && !unit.Contains("ML")
        && unit.ToLowerInvariant().Replace("/l", "/L") is var lower
        && Unit.Parse(lower) is not null
            ? lower
        : unit;

    /// <summary>A spreadsheet saves a date that has lost its format as the days since 30 December 1899.</summary>
    private bool HasDayNumbers(int column) =>
        Names[column].StartsWith("dat", StringComparison.OrdinalIgnoreCase)
        && Units[column] is null
        && NumberFormat.LooksLikeNumber(rows[0][column])
        && Numbers(column).All(day => day is > 20_000 and < 80_000);

    [GeneratedRegex(@"\s*[\[(]([^\[\]()]*)[\])]\s*$", RegexOptions.RightToLeft)]
    private static partial Regex Bracketed();

    private InputException Error(int row, int column, string cause) => new(Where(row), $"column {InputException.Quote(Names[column])}: {cause}");
}
