using Suft3D.IO.Curves;

namespace Suft3D.IO.Charts;

internal static class CurveCharts
{
    /// <summary>A measured curve in its own units, under some further traces.</summary>
    public static Chart Chart(this CurveFile file, IEnumerable<Trace> traces) =>
        new(
            $"time ({file.TimeUnit ?? "-"})",
            $"{file.Name} ({file.ValueUnit ?? "-"})",
            [Trace.Measured(file.Curve.Times, file.Curve.Values), .. traces]
        );
}
