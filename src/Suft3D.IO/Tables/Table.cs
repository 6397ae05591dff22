using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>What a user has typed over a cell. Rows and columns count from 0.</summary>
internal sealed record CellEdit(int Row, int Column, string Text);

/// <summary>The rows of a user's table, with its columns' names and units.</summary>
internal sealed record Table
{
    private const int MostNamesListed = 30;

    private readonly string file;
    private readonly DataRows data;
    private readonly NumberFormat numbers;
    private readonly double[]? givenMarks;
    private readonly double[] declaredMarks;

    public Table(string file, DataRows data, char separator, NumberChoices choices)
    {
        this.file = file;
        this.data = data;
        Rows = data.Rows;
        var header = new HeaderBlock(data, separator);
        var preamble = new Preamble(data.Above.Where(row => row.Line != header.Line));
        int width = Math.Max(header.HasNames ? header.Width : 0, Math.Max(data.ValueColumns[^1] + 1, Rows[0].Width));
        RefuseWideRows(header.HasNames ? header.CellCount : width);
        Header = new Location(file, header.Line);
        Headings = header.HasNames ? [.. Enumerable.Range(0, width).Select(header.HeadingOf).Select(preamble.Complete)] : FromChannels(preamble.Channels, width);
        Names = [.. Headings.Select((heading, column) => heading.Name.Length > 0 ? heading.Name : $"{column + 1}")];
        numbers = new NumberFormat(Rows.SelectMany(row => row.Cells), separator, choices.DecimalMark);
        givenMarks = choices.Missing;
        declaredMarks = preamble.MissingMarks;
    }

    public Location Header { get; }

    public required string Kind { get; init; }

    /// <summary>How the file was understood, in words.</summary>
    public string Layout =>
        $"{Kind}{(numbers.HasDecimalComma ? ", with decimal commas" : "")}, data from line {Rows[0].Line}"
        + (data.Events > 0 ? $", {data.Events} {(data.Events == 1 ? "line" : "lines")} of text among them passed over" : "");

    public Heading[] Headings { get; }

    /// <summary>A column that has none goes by its number from 1.</summary>
    public string[] Names { get; }

    public int RowCount => Rows.Length;

    private TableRow[] Rows { get; init; }

    public string this[int row, int column] => Rows[row][column];

    /// <summary>With other text in some cells. Its layout and its decimal mark stay as they were found.</summary>
    public Table With(IEnumerable<CellEdit> edits)
    {
        TableRow[] edited = [.. Rows];
        foreach (CellEdit edit in edits.Where(edit => edit.Row >= 0 && edit.Row < edited.Length))
        {
            TableRow row = edited[edit.Row];
            edited[edit.Row] = row with { Cells = [.. Enumerable.Range(0, Names.Length).Select(column => column == edit.Column ? edit.Text : row[column])] };
        }

        return this with { Rows = edited };
    }

    public Location Where(int row) => new(file, Rows[row].Line);

    public InputException Error(int row, int column, string cause) => new(Where(row), $"column {InputException.Quote(Names[column])}: {cause}");

    public string List(IEnumerable<int> columns) => string.Join(", ", columns.Take(MostNamesListed).Select(column => InputException.Quote(Names[column])));

    /// <summary>A column by its name, in any case, or by its number from 1.</summary>
    public int Find(string name) =>
        Seek(name) ?? throw new InputException(Header, $"there is no column {InputException.Quote(name)}. {InputException.Suggest(name, Names)}");

    /// <summary>As <see cref="Find"/>, but null if there is none.</summary>
    public int? Seek(string name)
    {
        string bare = Heading.Parse(name).Name;
        int[] named = ColumnsWhere(column => IsSame(Names[column], bare));
        int[] found = named.Length == 1 ? named : ColumnsWhere(column => IsSame(Headings[column].Text, name));
        if (found.Length == 0 && named.Length == 0 && int.TryParse(name, out int number))
        {
            return number >= 1 && number <= Names.Length ? number - 1 : null;
        }

        found = found.Length > 0 ? found : named.Length > 0 ? named : ColumnsWhere(column => Headings[column].Aliases.Any(alias => IsSame(alias, bare)));
        return found.Length > 1
            ? throw new InputException(Header, $"several columns are named {InputException.Quote(name)}; give the column's number")
            : found.Cast<int?>().FirstOrDefault();

        static bool IsSame(string one, string other) => Plain(one).Equals(Plain(other), StringComparison.OrdinalIgnoreCase);

        static string Plain(string text) => text.Trim().Replace(' ', '_').Replace('μ', 'µ').Normalize();
    }

    public int[] ColumnsWhere(Func<int, bool> test) => [.. Enumerable.Range(0, Names.Length).Where(test)];

    public CellKind KindOf(int column) => data.KindOf(column);

    public bool HasNumbers(int column) => KindOf(column) is not (CellKind.Date or CellKind.Clock) && Rows.Any(row => NumberFormat.LooksLikeNumber(row[column]));

    public bool Varies(int column) => Rows.Any(row => row[column] != Rows[0][column]);

    public bool Rises(int column) => TryCoordinates(column) is { } values && values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);

    /// <summary>The columns that could be the tracer: not a count of rows or a constant, and a concentration if the header says that any is.</summary>
    public int[] TracerColumns(IEnumerable<int> used)
    {
        Func<int, bool>[] tests =
        [
            column => !CountsRows(column),
            column => UnitLabel.Parse(Headings[column].Unit)?.Dimension == Dimension.Concentration,
            Varies,
        ];
        int[] columns = [.. ColumnsWhere(HasNumbers).Except(used)];
        return tests.Aggregate(columns, (left, test) => Array.FindAll(left, test.Invoke) is { Length: > 0 } passed ? passed : left);
    }

    public string[] Cells(int column) => Array.ConvertAll(Rows, row => row[column]);

    /// <summary>Times or places, in which any number is what it says. NaN stands for an empty cell.</summary>
    public double[] Coordinates(int column) => Parse(column, cell => cell);

    /// <summary>Null unless every cell is a number.</summary>
    public double[]? TryCoordinates(int column) =>
        Rows.All(row => NumberFormat.LooksLikeNumber(row[column]) && NumberFormat.WithoutLimitSign(row[column]) == row[column]) ? Coordinates(column) : null;

    /// <summary>Values, with NaN for each that is missing.</summary>
    public double[] Numbers(int column) => WithoutMarks(column, Coordinates(column)).Values;

    /// <summary>As <see cref="Numbers"/>, where a value may also be a limit. The marks are the numbers that were taken for no value.</summary>
    public (double[] Values, double[] Marks) Readings(int column) => WithoutMarks(column, Parse(column, NumberFormat.WithoutLimitSign));

    private double[] Parse(int column, Func<string, string> prepare) =>
        [.. Rows.Select((row, index) => numbers.Parse(prepare(row[column]), cause => Error(index, column, cause)))];

    private (double[] Values, double[] Marks) WithoutMarks(int column, double[] values)
    {
        double[] marks = [.. (givenMarks ?? MissingValues.MarksAmong(values)).Union(declaredMarks).Where(values.Contains)];
        double? trace = Headings[column].TraceMark;
        return (Array.ConvertAll(values, value => marks.Contains(value) ? double.NaN : value == trace ? 0 : value), marks);
    }

    private bool CountsRows(int column) =>
        Rows.Select((row, index) => long.TryParse(row[column], out long count) ? count - index : (long?)null).Distinct().ToArray() is [long first]
        && (first is 0 or 1 || Names[column].ToLowerInvariant() is "record" or "no" or "id");

    /// <summary>With no header, a preamble's channels are the last columns.</summary>
    private Heading[] FromChannels(Heading[] channels, int width)
    {
        int first = width - channels.Length;
        return [.. Enumerable.Range(0, width).Select(column => first > data.Key && column >= first ? channels[column - first] with { IsUnitInferred = true } : new Heading(""))];
    }

    private void RefuseWideRows(int width)
    {
        if (Array.Find(Rows, row => row.Cells.Skip(width).Any(NumberFormat.LooksLikeNumber)) is { Cells: not null } wide)
        {
            throw new InputException(
                new(file, wide.Line),
                "this row has more values than the table has columns; if commas are its decimal marks, separate its columns with semicolons"
            );
        }
    }
}
