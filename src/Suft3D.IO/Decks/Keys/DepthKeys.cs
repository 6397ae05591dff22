using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys of a value against the depth under the ground surface.</summary>
internal sealed class DepthKeys(Section section)
{
    private static readonly (string Top, string Foot)[] Intervals = [("from", "to"), ("top", "bottom"), ("top", "base"), ("depth_from", "depth_to"), ("top_depth", "bottom_depth"), ("top_depth", "base_depth")];

    private readonly Key<Value[][]> depths = section.Optional(
        "depths",
        Shapes.Unread.List(2, 2).List().Described("list of `[depth, value]`"),
        "From the top down, joined by straight lines. A depth that is given twice makes a jump."
    );
    private readonly TableKeys table = new(section, "In place of those, a table with a column `depth`, or `from` and `to`. Rows with no value are passed over.");

    /// <summary>The depth of each row of a table, and the columns that give it. A sample of some length counts at its middle.</summary>
    public static (int[] Columns, double[] Depths) Read(Fields fields, Table rows)
    {
        int[] columns = rows.Seek("depth") is { } only ? [only]
            : Intervals.Select(names => (rows.Seek(names.Top), rows.Seek(names.Foot))).FirstOrDefault(found => found is (not null, not null)) is ({ } top, { } foot) ? [top, foot]
            : rows.ColumnsWhere(column => rows.Names[column].StartsWith("depth", StringComparison.OrdinalIgnoreCase)) is [int named] ? [named]
            : [rows.Find("depth")];
        double[][] ends = Array.ConvertAll(columns, column => TableKeys.Lengths(fields, rows, column));
        double[] found = [.. Enumerable.Range(0, rows.RowCount).Select(row => ends.Average(end => end[row]))];
        return Array.FindIndex(found, depth => depth < 0) is >= 0 and int above
            ? throw rows.Error(above, columns[0], "a depth counts down from the ground, so it cannot be negative")
            : (columns, found);
    }

    public PiecewiseLinear Read(Fields fields, Quantity quantity)
    {
        if (fields.OneOf<Key>(depths, table.File) == depths)
        {
            Value[][] pairs = fields.Get(depths);
            (double Depth, double)[] points = Array.ConvertAll(pairs, pair => (Quantity.Length.AtLeast(0).Read(pair[0]), quantity.Read(pair[1])));
            return Enumerable.Range(1, points.Length - 1).FirstOrDefault(row => points[row].Depth < points[row - 1].Depth) is > 0 and int rising
                ? throw pairs[rising][0].Error("depths must go down")
                : new(points);
        }

        Table rows = table.Open(fields);
        (int[] columns, double[] found) = Read(fields, rows);
        double[] values = table.Values(fields, rows, table.Choose(fields, rows, columns), quantity, mayBeMissing: true);
        (double, double)[] known = [.. found.Zip(values).Where(row => !double.IsNaN(row.Second)).OrderBy(row => row.First)];
        return known.Length > 0 ? new(known) : throw fields.At(table.File).Error("it has no values");
    }
}
