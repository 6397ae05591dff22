using ScottPlot;

namespace Suft3D.IO.Charts;

/// <summary>Draws charts side by side as one PNG picture.</summary>
internal static class Figure
{
    public static void Write(Stream stream, int columns, params IReadOnlyList<Chart> charts)
    {
        (Multiplot grid, columns) = (new Multiplot(), Math.Min(columns, charts.Count));
        int rows = (charts.Count + columns - 1) / columns;
        grid.AddPlots(charts.Count);
        grid.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        foreach ((int index, Chart chart) in charts.Index())
        {
            Draw(grid.GetPlot(index), chart);
        }

        stream.Write(grid.Render(columns * (columns > 2 ? 480 : 680), rows * (rows > 2 ? 320 : 460)).GetImageBytes());
    }

    private static void Draw(Plot plot, Chart chart)
    {
        foreach (Trace trace in chart.Traces)
        {
            (Color colour, double[] x, double[] y) = (
                Color.FromHex(chart.ColourOf(trace)),
                Array.ConvertAll(trace.X, chart.PlaceX),
                Array.ConvertAll(trace.Y, chart.PlaceY)
            );
            if (trace.Stroke == Stroke.Bars)
            {
                plot.Add.Bars((Bar[])[.. x.Zip(y, (place, count) => new Bar
                                {
                                    Position = place,
                                    Value = count,
                                    Size = x[1] - x[0],
                                    FillColor = colour,
                                })]);
                plot.Axes.Margins(bottom: 0);
            }
            else if (trace.Stroke is Stroke.Instant or Stroke.Level)
            {
                ScottPlot.Plottables.AxisLine mark = trace.Stroke == Stroke.Level ? plot.Add.HorizontalLine(y[0]) : plot.Add.VerticalLine(x[0]);
                (mark.LineWidth, mark.Color, mark.LinePattern, mark.LegendText) = (1.5f, colour, LinePattern.Dotted, trace.Name);
            }
            else
            {
                ScottPlot.Plottables.Scatter line = plot.Add.Scatter(
                    (Coordinates[])[.. x.Zip(y, (across, up) => new Coordinates(across, up)).Where(point => point.AreReal)],
                    colour
                );
                (line.LegendText, line.LineWidth) = (trace.Name, trace.Stroke == Stroke.Points ? 0 : 2);
                line.LinePattern = trace.Stroke == Stroke.Dashed ? LinePattern.Dotted : LinePattern.Solid;
                line.MarkerSize =
                    trace.Stroke is not (Stroke.Points or Stroke.Joined) ? 0
                    : x.Length > 500 ? 3
                    : x.Length > 20 ? 6
                    : 9;
            }
        }

        plot.Title(chart.Title);
        plot.XLabel(chart.XLabel);
        plot.YLabel(chart.YLabel);
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = chart.HasWholeX };
        plot.Axes.AutoScale();
        MarkDecades(plot.Axes.Bottom, chart.HasLogX);
        MarkDecades(plot.Axes.Left, chart.Floor is not null);
        if (chart.IsDownward)
        {
            plot.Axes.SetLimitsY(plot.Axes.Left.Max, plot.Axes.Left.Min);
        }
    }

    private static void MarkDecades(IAxis axis, bool isLog)
    {
        if (isLog)
        {
            (axis.Min, axis.Max) = axis.Max - axis.Min < 2 ? (Math.Floor(axis.Min), Math.Ceiling(axis.Max)) : (axis.Min, axis.Max);
            (double Place, string Label)[] ticks = [.. new Axis(axis.Min, axis.Max, IsLog: true).Ticks(13)];
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual(
                Array.ConvertAll(ticks, tick => tick.Place),
                Array.ConvertAll(ticks, tick => tick.Label)
            );
        }
    }
}
