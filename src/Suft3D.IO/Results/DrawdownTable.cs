using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>Each drawdown after time 0, beside its derivative in the logarithm of time.</summary>
internal static class DrawdownTable
{
    public const string Name = "drawdown.csv";

    public static bool IsDrawdown(Column column) => column.Dimension == Dimension.Length && column.Name.EndsWith($".{GroundSeries.Drawdown}", StringComparison.Ordinal);

    public static void Write(Stream stream, ResultTable series, UnitSystem units)
    {
        double[] times = series["time"];
        (string Name, double[] Values)[] columns =
        [
            .. from column in series.Columns.Where(IsDrawdown)
            from entry in ((string, double[])[])[(column.Name, series[column.Name]), ($"{column.Name}.derivative", DrawdownDerivative.Of(times, series[column.Name]))]
            select entry,
        ];
        CsvWriter.Write(
            stream,
            [$"time [{units.Time}]", .. columns.Select(column => $"{column.Name} [{units.Length}]")],
            from row in Enumerable.Range(0, times.Length)
            where times[row] > 0
            select columns
                .Select(column => double.IsNaN(column.Values[row]) ? "" : CsvWriter.Number(column.Values[row] / units.Size(Dimension.Length)))
                .Prepend(CsvWriter.Number(times[row] / units.Size(Dimension.Time)))
        );
    }
}
