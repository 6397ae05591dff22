namespace Suft3D.Simulations;

internal sealed record Column(string Name, Dimension Dimension);

/// <summary>Columns of numbers in SI units, one row for each output time. The first column is the time.</summary>
internal sealed class ResultTable(IReadOnlyList<Column> columns)
{
    public IReadOnlyList<Column> Columns { get; } = columns;

    /// <summary>Row after row.</summary>
    public List<double> Values { get; } = [];

    public int RowCount => Values.Count / Columns.Count;

    public double this[int row, int column] => Values[(row * Columns.Count) + column];

    public double[] this[string name]
    {
        get
        {
            int column = Columns.Index().Single(entry => entry.Item.Name == name).Index;
            return [.. Enumerable.Range(0, RowCount).Select(row => this[row, column])];
        }
    }
}
