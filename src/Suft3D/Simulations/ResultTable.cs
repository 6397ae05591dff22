namespace Suft3D.Simulations;

internal sealed record Column(string Name, Dimension Dimension);

/// <summary>Columns of numbers in SI units, one row for each output time. The first column is the time.</summary>
internal sealed class ResultTable(IReadOnlyList<Column> columns)
{
    private Dictionary<string, int>? places;

    public IReadOnlyList<Column> Columns { get; } = columns;

    /// <summary>Row after row.</summary>
    public List<double> Values { get; } = [];

    public int RowCount => Values.Count / Columns.Count;

    public double this[int row, int column] => Values[(row * Columns.Count) + column];

    public double[] this[string name]
    {
        get
        {
            int column = (
                places ??= Columns.Index().DistinctBy(entry => entry.Item.Name).ToDictionary(entry => entry.Item.Name, entry => entry.Index)
            )[name];
            return [.. Enumerable.Range(0, RowCount).Select(row => this[row, column])];
        }
    }

    /// <summary>The table without its rows at some times.</summary>
    public ResultTable Without(IReadOnlySet<double> times)
    {
        if (times.Count == 0)
        {
            return this;
        }

        var kept = new ResultTable(Columns);
        kept.Values.AddRange(Values.Chunk(Columns.Count).Where(row => !times.Contains(row[0])).SelectMany(row => row));
        return kept;
    }

    /// <summary>Drops columns from the end of every row, or adds columns that have no values.</summary>
    public static double[] Resize(double[] rows, int width, int newWidth) =>
        width == newWidth ? rows : [.. rows.Chunk(width).SelectMany(row => row.Concat(Enumerable.Repeat(double.NaN, newWidth)).Take(newWidth))];
}
