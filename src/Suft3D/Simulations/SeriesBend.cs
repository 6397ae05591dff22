namespace Suft3D.Simulations;

/// <summary>Tells from the last three rows that were computed how far a straight line would follow every column. Its error is f″·Δt²/8.</summary>
internal sealed class SeriesBend(ResultTable series)
{
    /// <summary>That error may be this share of a column's range, or of its own value if that is less, so that a tail keeps its digits.</summary>
    private const double Tolerance = 5e-4;

    /// <summary>A value under this share of its column's range is a trace.</summary>
    private const double Trace = 1e-6;

    /// <summary>A change under this share of a value is rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A line may be this many times as long as the last.</summary>
    private const double Growth = 2.5;

    private const int None = -1;

    private readonly int width = series.Columns.Count;

    /// <summary>The numbers of the last computed rows since anything but a row happened, the newest last.</summary>
    private readonly int[] rows = [None, None, None];
    private readonly double[] lowest = [.. series.Columns.Select(_ => double.PositiveInfinity)];
    private readonly double[] highest = [.. series.Columns.Select(_ => double.NegativeInfinity)];
    private int valuesSeen;

    public void Sync(SavedState saved)
    {
        if (saved.Knows("computed_rows"))
        {
            saved.Sync("computed_rows", rows);
        }
    }

    /// <summary>Call when a stop has been recorded.</summary>
    public void Follow(Stop stop)
    {
        rows[0] = stop.IsOnlyARow ? rows[1] : None;
        rows[1] = stop.IsOnlyARow ? rows[2] : None;
        rows[2] = stop.IsOnlyARow ? series.RowCount - 1 : None;
    }

    /// <summary>s.</summary>
    public double LongestLine()
    {
        if (rows[0] == None)
        {
            return 0;
        }

        for (; valuesSeen < series.Values.Count; valuesSeen++)
        {
            lowest[valuesSeen % width] = double.MinNumber(lowest[valuesSeen % width], series.Values[valuesSeen]);
            highest[valuesSeen % width] = double.MaxNumber(highest[valuesSeen % width], series.Values[valuesSeen]);
        }

        double earlier = At(1, 0) - At(0, 0);
        double later = At(2, 0) - At(1, 0);
        double longest = Growth * later;
        for (int column = 1; column < width; column++)
        {
            double value = Math.Abs(At(2, column));
            double range = highest[column] - lowest[column];
            double allowed = (Tolerance * Math.Min(range, value + (Trace * range))) + (Rounding * value);
            double curvature = 2 * Math.Abs(((At(2, column) - At(1, column)) / later) - ((At(1, column) - At(0, column)) / earlier)) / (earlier + later);

            // A column that has had no value bends nowhere, and one that has only just gained or lost it has jumped.
            longest = curvature == 0 || range < 0 ? longest : Math.Min(longest, double.IsNaN(curvature) ? 0 : Math.Sqrt(8 * allowed / curvature));
        }

        return longest;
    }

    private double At(int row, int column) => series[rows[row], column];
}
