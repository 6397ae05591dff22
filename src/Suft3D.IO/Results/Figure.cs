using ScottPlot;
using ScottPlot.Plottables;

namespace Suft3D.IO.Results;

/// <summary>Draws plots in one style. With a floor, values go on a logarithmic axis and those under the floor are left out.</summary>
internal static class Figure
{
    public static void Write(Stream stream, int columns, params Action<Plot>[] panels)
    {
        (Multiplot grid, columns) = (new Multiplot(), Math.Min(columns, panels.Length));
        int rows = (panels.Length + columns - 1) / columns;
        grid.AddPlots(panels.Length);
        grid.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        foreach ((int index, Action<Plot> draw) in panels.Index())
        {
            draw(grid.GetPlot(index));
        }

        stream.Write(grid.Render(columns * (columns > 2 ? 480 : 680), rows * (rows > 2 ? 320 : 460)).GetImageBytes());
    }

    public static Scatter Line(Plot plot, string name, double[] x, double[] y, double? floor = null)
    {
        Scatter line = plot.Add.ScatterLine(Shown(x, y, floor));
        (line.LineWidth, line.LegendText) = (2, name);
        return line;
    }

    public static void Points(Plot plot, string name, double[] x, double[] y, double? floor = null)
    {
        Scatter points = plot.Add.ScatterPoints(Shown(x, y, floor), Colors.Gray);
        (points.MarkerSize, points.LegendText) = (x.Length > 500 ? 3 : 6, name);
    }

    public static void Label(Plot plot, string x, string y, bool isLog = false)
    {
        plot.XLabel(x);
        plot.YLabel(y);
        plot.Legend.Alignment = Alignment.UpperRight;
        if (isLog)
        {
            plot.Axes.AutoScale();
            (double from, double to) = (Math.Floor(plot.Axes.Left.Min), Math.Ceiling(plot.Axes.Left.Max));
            plot.Axes.Left.TickGenerator = Decades(from, to);
            plot.Axes.SetLimitsY(to - from < 3 ? from : plot.Axes.Left.Min, to - from < 3 ? to : plot.Axes.Left.Max);
        }
    }

    /// <summary>Ticks at whole powers of ten, for an axis that holds logarithms.</summary>
    public static ScottPlot.TickGenerators.NumericManual Decades(double from, double to)
    {
        double[] powers =
        [
            .. Enumerable.Range((int)Math.Round(from), (int)Math.Round(to - from) + 1).Where(power => power % (1 + (int)((to - from) / 14)) == 0),
        ];
        return new(powers, Array.ConvertAll(powers, power => Math.Abs(power) < 4 ? $"{Math.Pow(10, power)}" : $"1e{power}"));
    }

    private static Coordinates[] Shown(double[] x, double[] y, double? floor) =>
        [
            .. x.Zip(y)
                .Where(point => double.IsFinite(point.Second) && !(point.Second < floor))
                .Select(point => new Coordinates(point.First, floor is null ? point.Second : Math.Log10(point.Second))),
        ];
}
