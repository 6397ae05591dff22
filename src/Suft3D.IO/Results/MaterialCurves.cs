using ScottPlot;
using Suft3D.IO.Units;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.IO.Results;

/// <summary>Tables and plots of each material's water content, relative conductivity and mobile water against suction.</summary>
internal static class MaterialCurves
{
    public const string TableName = "curves.csv",
        PlotName = "curves.png";

    /// <summary>Twenty to a decade, from 1 mm to 1 km (m).</summary>
    private static readonly double[] Suctions = [.. Enumerable.Range(-60, 121).Select(step => Math.Pow(10, step / 20.0))];

    public static void WriteTable(Stream stream, IReadOnlyList<Material> materials, UnitSystem units) =>
        CsvWriter.Write(
            stream,
            ["material", $"suction [{units.Length}]", "water_content [-]", "relative_conductivity [-]", "mobile_water [-]", "immobile_water [-]"],
            from material in materials
            from suction in Suctions.Prepend(0)
            select Values(material, suction)
                .Prepend(suction / units.Size(Dimension.Length))
                .Select(value => CsvWriter.Number(value))
                .Prepend(CsvWriter.Text(material.Name))
        );

    public static void WritePlot(Stream stream, IReadOnlyList<Material> materials, UnitSystem units)
    {
        var panels = new Multiplot();
        string[] titles = ["water content", "relative conductivity", "mobile water"];
        panels.AddPlots(titles.Length);
        panels.Layout = new ScottPlot.MultiplotLayouts.Columns();
        double[] x = Array.ConvertAll(Suctions, suction => Math.Log10(suction / units.Size(Dimension.Length)));
        foreach ((int index, string title) in titles.Index())
        {
            Plot plot = panels.GetPlot(index);
            foreach (Material material in materials)
            {
                double[] y = Array.ConvertAll(Suctions, suction =>
                    Values(material, suction)[index] is var value && index == 1 ? Math.Log10(Math.Max(value, 1e-30)) : value
                );
                ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(x, y);
                (line.LineWidth, line.LegendText) = (2, index == 1 ? material.Name : "");
            }

            plot.XLabel($"suction ({units.Length})");
            plot.YLabel(title);
            plot.Legend.Alignment = Alignment.LowerLeft;
            plot.Axes.Bottom.TickGenerator = Figure.Decades(x[0], x[^1]);
            if (index == 1)
            {
                plot.Axes.Left.TickGenerator = Figure.Decades(-12, 0);
                plot.Axes.SetLimitsY(-12, 0.5);
            }
        }

        stream.Write(panels.Render(1500, 480).GetImageBytes());
    }

    private static double[] Values(Material material, double suction)
    {
        Hydraulics state = material.Retention.At(-suction);
        (double mobile, double immobile) = material.Split(state);
        return [material.Retention.ResidualWater + state.Drainable, state.Conductivity, mobile, immobile];
    }
}
