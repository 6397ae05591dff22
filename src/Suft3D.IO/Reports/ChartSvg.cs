using Suft3D.IO.Charts;
using Suft3D.IO.Results;

namespace Suft3D.IO.Reports;

/// <summary>Draws a chart as SVG, with its values for the pointer. ScottPlot's own SVG has no values, and takes longer to load than a short run lasts.</summary>
internal static class ChartSvg
{
    private const int ReportWidth = 440;

    /// <summary>Of a long curve, for each pixel across.</summary>
    private const double BucketsInPixel = 0.57;

    public static string Draw(Chart chart) => Draw(chart, ReportWidth, chart.IsDownward ? 360 : 240);

    /// <summary>In a frame of so many pixels.</summary>
    public static string Draw(Chart chart, int width, int height)
    {
        int buckets = (int)(BucketsInPixel * width);
        (Trace Trace, int[] Rows)[] traces = [.. chart.Traces.Select(trace => (trace, Thin(trace.Y, buckets)))];
        double half = chart.Traces is [{ Stroke: Stroke.Bars, X: [double first, double second, ..] }, ..] ? 0.5 * (second - first) : 0;
        var frame = new SvgFrame(
            Axis.Over(
                (chart.Span is var (from, to) ? [from, to] : traces.SelectMany(entry => entry.Rows.Select(row => entry.Trace.X[row]))).Select(chart.PlaceX).SelectMany(x => (double[])[x - half, x + half]),
                chart.HasLogX,
                chart.Traces.Any(trace => trace.Stroke is Stroke.Joined or Stroke.Instant) ? 0.03 : 0
            ) with
            {
                IsWhole = chart.HasWholeX || chart.HasLogX,
            },
            Axis.Over(
                traces.SelectMany(entry => entry.Rows.Select(row => entry.Trace.Y[row]).Concat(entry.Trace.Upper)).Concat(half > 0 ? [0] : []).Select(chart.PlaceY),
                chart.Floor is not null,
                0.04
            ) with
            {
                IsReversed = chart.IsDownward,
            },
            width,
            height
        );
        bool hasDates = !chart.HasLogX && chart.Calendar?.Suits(frame.X.From, frame.X.To) == true;
        frame = hasDates ? frame with { X = frame.X with { Calendar = chart.Calendar } } : frame;
        IEnumerable<string> values = traces.SelectMany(entry =>
            entry.Trace.Stroke switch
            {
                Stroke.Instant or Stroke.Level => [],
                Stroke.Band =>
                [
                    Values($"{entry.Trace.Name}, lower", entry.Trace.X, entry.Trace.Y, entry.Rows),
                    Values($"{entry.Trace.Name}, upper", entry.Trace.X, entry.Trace.Upper, Thin(entry.Trace.Upper, buckets)),
                ],
                _ => (string[])[Values(entry.Trace.Name, entry.Trace.X, entry.Trace.Y, entry.Rows)],
            }
        );
        return frame.Figure(
            "chart",
            chart.Title,
            (hasDates ? $"date, from {chart.Calendar!.Label(0)}" : chart.XLabel, chart.YLabel),
            string.Concat(
                traces.Select(entry =>
                    $"<path class=\"{Kind(entry.Trace)}\" color=\"{chart.ColourOf(entry.Trace)}\" d=\"{Path(chart, frame, entry.Trace, entry.Rows, half)}\"/>"
                )
            ),
            $"\"traces\":[{string.Join(',', values)}]",
            string.Concat(chart.Traces.Select(trace => SvgFrame.Key(Kind(trace), chart.ColourOf(trace), trace.Name)))
        );

        string Values(string name, double[] x, double[] y, int[] rows)
        {
            int[] shown = Array.FindAll(rows, row => double.IsFinite(chart.PlaceX(x[row]) + chart.PlaceY(y[row])));
            return $"{{\"name\":{Json.Quote(name)},\"x\":[{string.Join(',', shown.Select(row => $"{x[row].ToString(hasDates ? "G10" : "G6")}"))}],\"y\":[{string.Join(',', shown.Select(row => $"{y[row]:G6}"))}]}}";
        }
    }

    private static string Kind(Trace trace) => trace.Stroke.ToString().ToLowerInvariant();

    /// <summary>A long curve keeps its ends, and the lowest and highest row of each short stretch, so no spike is lost.</summary>
    private static int[] Thin(double[] values, int buckets) =>
        values.Length <= 2 * buckets
            ? [.. Enumerable.Range(0, values.Length)]
            :
            [
                .. Enumerable
                    .Range(0, values.Length)
                    .Chunk((values.Length / buckets) + 1)
                    .SelectMany(rows => (int[])[rows.MinBy(row => values[row]), rows.MaxBy(row => values[row])])
                    .Union([0, values.Length - 1])
                    .Order(),
            ];

    private static string Path(Chart chart, SvgFrame frame, Trace trace, int[] rows, double half)
    {
        (double X, double Y)[] places = Array.ConvertAll(rows, row => (chart.PlaceX(trace.X[row]), chart.PlaceY(trace.Y[row])));
        bool[] isShown = Array.ConvertAll(places, place => double.IsFinite(place.X + place.Y));
        return trace.Stroke switch
        {
            Stroke.Instant => $"M{frame.Point(places[0].X, frame.Y.From)}v{-frame.Height}",
            Stroke.Level => double.IsFinite(places[0].Y) ? $"M{frame.Point(frame.X.From, places[0].Y)}h{frame.Width}" : "",
            Stroke.Points => string.Concat(places.Where((_, k) => isShown[k]).Select(place => $"M{frame.Point(place.X, place.Y)}h0")),
            Stroke.Bars => string.Concat(
                places.Select(bar =>
                    $"M{frame.Point(bar.X - half, 0)}V{frame.PixelY(bar.Y):0.#}H{frame.PixelX(bar.X + half):0.#}V{frame.PixelY(0):0.#}"
                )
            ),
            Stroke.Band =>
                $"M{string.Join(' ', rows.Select(row => Edge(row, trace.Y)).Concat(Enumerable.Reverse(Thin(trace.Upper, (int)(BucketsInPixel * frame.Width))).Select(row => Edge(row, trace.Upper))))}Z",
            _ => string.Concat(
                places.Select((place, k) => isShown[k] ? $"{(k > 0 && isShown[k - 1] ? ' ' : 'M')}{frame.Point(place.X, place.Y)}" : "")
            ),
        };

        string Edge(int row, double[] values) =>
            frame.Point(chart.PlaceX(trace.X[row]), chart.PlaceY(values[row]) is var y && double.IsFinite(y) ? y : frame.Y.From);
    }
}
