using Suft3D.Tracers;

namespace Suft3D.IO.Tables;

/// <summary>A column of a table as a measured curve, in order of time and without its gaps.</summary>
/// <param name="Curve">The readings.</param>
/// <param name="Rows">The table's row for each.</param>
/// <param name="Tally">What became of the rows, in words.</param>
internal sealed record ReadingColumn(BreakthroughCurve Curve, int[] Rows, string Tally)
{
    private const double Largest = 1e30;

    public static ReadingColumn Read(Table table, double[] times, int column, double[]? weights = null)
    {
        (double[] values, double[] marks) = table.Readings(column);
        string[] cells = table.Cells(column);
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !double.IsNaN(values[row])).OrderBy(row => times[row])];
        foreach (int row in rows)
        {
            if (!(Math.Abs(times[row]) < Largest && Math.Abs(values[row]) < Largest && (weights?[row] ?? 1) is >= 0 and < Largest))
            {
                throw new InputException(table.Where(row), "this reading needs a time, a value under 1e30 and, if there are weights, a weight of at least 0");
            }
        }

        double[] limits = Array.ConvertAll(rows, row => NumberFormat.IsUnderLimit(cells[row]) ? values[row] : 0);
        bool[] isOverRange = Array.ConvertAll(rows, row => NumberFormat.IsOverRange(cells[row]));
        var curve = new BreakthroughCurve(Array.ConvertAll(rows, row => times[row]), [.. rows.Select((row, k) => limits[k] > 0 ? 0 : values[row])])
        {
            Limits = limits.Any(limit => limit > 0) ? limits : null,
            IsOverRange = isOverRange.Contains(true) ? isOverRange : null,
            Weights = weights is null ? null : Array.ConvertAll(rows, row => weights[row]),
        };
        return new(curve, rows, Count(curve, times, marks));
    }

    private static string Count(BreakthroughCurve curve, double[] timesAsWritten, double[] marks)
    {
        string marked = marks.Length > 0 ? $" ({string.Join(" and ", marks.Take(5))} is taken for none)" : "";
        (int Count, string What)[] counts =
        [
            (curve.Times.Length, curve.Times.Length == 1 ? "reading" : "readings"),
            (timesAsWritten.Length - curve.Times.Length, $"rows with no value passed over{marked}"),
            (curve.Limits?.Count(limit => limit > 0) ?? 0, "under a detection limit"),
            (curve.IsOverRange?.Count(isOver => isOver) ?? 0, "over the instrument's range"),
            (curve.Times.Length - curve.Times.Distinct().Count(), "at a repeated time"),
        ];
        return string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{entry.Count} {entry.What}"))
            + (timesAsWritten.SequenceEqual(timesAsWritten.Order()) ? "." : ", put in order of time.");
    }
}
