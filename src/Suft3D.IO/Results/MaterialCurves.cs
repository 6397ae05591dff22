using Suft3D.IO.Charts;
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
        double[] suctions = Array.ConvertAll(Suctions, suction => suction / units.Size(Dimension.Length));
        Figure.Write(stream, 3, Panel(0, "water content"), Panel(1, "relative conductivity") with { Floor = 1e-12 }, Panel(2, "mobile water"));

        Chart Panel(int index, string name) =>
            new(
                $"suction ({units.Length})",
                name,
                [
                    .. materials.Select(material => new Trace(
                        index == 1 ? material.Name : "",
                        suctions,
                        Array.ConvertAll(Suctions, suction => Values(material, suction)[index])
                    )),
                ]
            )
            {
                HasLogX = true,
            };
    }

    private static double[] Values(Material material, double suction)
    {
        Hydraulics state = material.Retention.At(-suction);
        (double mobile, double immobile) = material.Split(state);
        return [material.Retention.ResidualWater + state.Drainable, state.RelativeConductivity, mobile, immobile];
    }
}
