using MathNet.Numerics.Statistics;
using Suft3D.Simulations;

namespace Suft3D.Ensembles;

/// <summary>The mean, spread and quantiles of every column of the members' series, and the chance of each limit being passed.</summary>
internal static class SeriesStatistics
{
    /// <summary>Quantiles need every member's value at once. No more than this many are held, so memory does not grow with the members.</summary>
    private const int MostValues = 1 << 20;

    public static IReadOnlyList<(string Name, double Share)> Quantiles { get; } =
    [("p05", 0.05), ("p25", 0.25), ("p50", 0.5), ("p75", 0.75), ("p95", 0.95)];

    /// <summary>By straight lines between the sorted values, as R and NumPy do by default.</summary>
    public static double Quantile(double[] sorted, double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

    /// <summary>The members' series come row after row, time first. They are gone through once for each block of values that fits.</summary>
    public static ResultTable Of(
        IReadOnlyList<Column> columns,
        double[] times,
        IEnumerable<double[]> members,
        int count,
        IReadOnlyList<Exceedance> exceedances
    )
    {
        Exceedance?[] limited = [.. columns.Select(column => exceedances.FirstOrDefault(exceedance => exceedance.Limit.Column == column))];
        var table = new ResultTable([
            columns[0],
            .. columns.Zip(limited).Skip(1).SelectMany(column => Headings(column.First, column.Second is not null)),
        ]);
        int length = times.Length * columns.Count;
        double[][] block = [.. Enumerable.Range(0, Math.Clamp(MostValues / count, 1, length)).Select(_ => new double[count])];
        for (int first = 0; first < length; first += block.Length)
        {
            int width = Math.Min(block.Length, length - first);
            foreach ((int member, double[] series) in members.Index())
            {
                for (int k = 0; k < width; k++)
                {
                    block[k][member] = series[first + k];
                }
            }

            for (int k = 0; k < width; k++)
            {
                (int row, int column) = Math.DivRem(first + k, columns.Count);
                table.Values.AddRange(column == 0 ? [times[row]] : Describe(block[k], times[row], limited[column]));
            }
        }

        return table;
    }

    private static IEnumerable<Column> Headings(Column column, bool hasLimit) =>
        [
            .. Quantiles
                .Select(quantile => quantile.Name)
                .Prepend("std")
                .Prepend("mean")
                .Select(name => column with { Name = $"{column.Name}.{name}" }),
            .. hasLimit ? [new($"{column.Name}.exceeds", Dimension.None), new($"{column.Name}.has_exceeded", Dimension.None)] : Array.Empty<Column>(),
        ];

    private static double[] Describe(double[] values, double time, Exceedance? exceedance)
    {
        Array.Sort(values);
        double[] chances = exceedance is null
            ? []
            :
            [
                (double)values.Count(exceedance.Limit.IsPassedBy) / values.Length,
                (double)exceedance.Times.Count(passed => passed <= time) / values.Length,
            ];
        return
        [
            ArrayStatistics.Mean(values),
            values.Length > 1 ? ArrayStatistics.StandardDeviation(values) : 0,
            .. Quantiles.Select(quantile => Quantile(values, quantile.Share)),
            .. chances,
        ];
    }
}
