using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Verification;

/// <summary>Water tables that lie between the nodes of a catchment's thick and sloping cells.</summary>
public class WaterTableTests
{
    private const double Recharge = 0.3 / (365.25 * 86400);

    private const string Hillside = """
        version: 1
        mesh:
          layered:
            x: [0, 2000]
            y: [0, 200]
            cell_size: 100
            layers: {rock: {top: 60, cells: 12}}
            bottom: 0
        materials: {rock: {preset: hesbaye-chalk, conductivity: 1e-4}}
        flow:
          mode: steady
          boundaries: {rain: {where: top, flux: 300 mm/yr}, river: {where: xmin, water_level: 50}}
        time: {end: 1}
        output: {fields: none, points: {far: [2000, 100, 20]}}
        """;

    public static MatrixTheoryData<double, string, string> Hillsides =>
        new([0.02, 0.1, 0.3], ["hexahedra", "prisms", "tetrahedra"], ["hesbaye-chalk", "sand", "loam"]);

    [Theory]
    [MemberData(nameof(Hillsides))]
    [Verifies("Coarse meshes", "A water table's rise under slopes of 2 to 30 %, in 12 layers", "Dupuit and Charny, with the fringe")]
    public void TheSlopeOfTheGroundDoesNotMoveTheWaterTable(double slope, string elements, string soil)
    {
        double crest = 60 + (2000 * slope);
        Trial run = Trial.Of(
            Hillside,
            $"mesh.layered.layers.rock.top={{points: [[0, 0, 60], [0, 200, 60], [2000, 0, {crest}], [2000, 200, {crest}]]}}",
            $"mesh.layered.elements={elements}",
            $"materials.rock.preset={soil}"
        );

        // The flux is per area of the sloping face. At 30 % the far cells are 55 m thick.
        Expect.Near(DupuitRise(soil, 50, Recharge * double.Hypot(1, slope)), run["far.head"][^1] - 50, 0.02);
        Assert.InRange(run.Result.Counts.NonlinearIterations, 1, 100);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(51)]
    [InlineData(52.4)]
    [InlineData(52.6)]
    [InlineData(54)]
    [InlineData(54.99)]
    [Verifies("Coarse meshes", "A river's level between nodes 5 m apart", "Dupuit and Charny, with the fringe")]
    public void ALevelActsBetweenNodes(double level)
    {
        Trial run = Trial.Of(Hillside, $"flow.boundaries.river.water_level={level}");
        Expect.Near(DupuitRise("hesbaye-chalk", level, Recharge), run["far.water_table"][^1] - level, 0.03);
    }

    /// <summary>So slow that the column stays hydrostatic. Each cell is 5 m thick.</summary>
    [Theory]
    [InlineData("hesbaye-chalk", "")]
    [InlineData("sand", "")]
    [InlineData("loam", "")]
    [InlineData("hesbaye-chalk", "x: [0, 50], y: [0, 50], elements: prisms, ")]
    [InlineData("hesbaye-chalk", "x: [0, 50], y: [0, 50], elements: tetrahedra, ")]
    [Verifies("Coarse meshes", "A level that rises through 5 m cells", "The integral of θ")]
    public void ALevelRisesSmoothlyThroughThickCells(string soil, string plan)
    {
        const double End = 1e13;
        RetentionLaw law = Presets.Named(soil).Retention;
        double supply = (Stored(14) - Stored(6)) / End;
        Trial run = Trial.Of(
            $$"""
            version: 1
            mesh: {box: { {{plan}}z: {from: 0, to: 20, cells: 4} } }
            materials: {rock: {preset: {{soil}} } }
            flow: {mode: transient, initial: {water_table: 6}, boundaries: {base: {where: bottom, flux: {{supply}} } } }
            time: {end: {{End}} }
            output: {series: {every: {{End / 20}} }, fields: none, points: {p: {{(plan.Length > 0 ? "[25, 25, 0]" : "[0]")}} } }
            """
        );
        IEnumerable<double> rise = run["time"].Select(time => Brent.FindRoot(level => Stored(level) - Stored(6) - (supply * time), 5, 15) - 6);
        Expect.SameCurve(rise, run["p.water_table"].Select(level => level - 6), 0.02);

        double Stored(double level) => (level * law.Range) + Integrate.GaussKronrod(suction => law.At(-suction).Drainable, 0, 20 - level);
    }

    [Fact]
    public void TheWaterTableIsTheSameFromAboveAndBelow()
    {
        Trial run = Trial.Of(Hillside, "output={points: {deep: [730, 40, 3], high: [730, 40, 59]}}");
        Expect.SameCurve(run["deep.water_table"], run["high.water_table"], 1e-12);
        Assert.Equal(run["deep.head"][^1], run["deep.water_table"][^1], 0.01);
        double[] levels = [.. run.Fields["depth_to_water"].Zip(run.Ground.Mesh.Nodes, (depth, node) => node.Z - depth)];
        Assert.All(levels, level => Assert.InRange(level, 50 - 1e-6, 53.7));
    }

    /// <summary>The table lies 1 m under the nodes at z = 50, whose control volumes are partly wet.</summary>
    [Fact]
    public void TheFlowPassesUnderTheWaterTable()
    {
        Trial run = Trial.Of(
            Hillside,
            "materials.rock.preset=sand",
            "flow.boundaries={west: {where: xmin, water_level: 49.1}, east: {where: xmax, water_level: 48.9}}",
            "output=null"
        );
        double[] eastward = [.. run.Fields["darcy_flux"].Where((_, index) => index % 3 == 0)];
        double At(double z) => eastward.Where((_, node) => run.Ground.Mesh.Nodes[node].Z == z).Average();
        Expect.Near(1e-4 * 0.2 / 2000, At(20), 0.02);
        Assert.InRange(Math.Abs(At(55)), 0, 1e-3 * At(20));
    }

    /// <summary>At the closed end, 2 km from the river. The capillary fringe adds ∫kr dh to the saturated thickness.</summary>
    private static double DupuitRise(string soil, double level, double recharge)
    {
        RetentionLaw law = Presets.Named(soil).Retention;
        double thickness = level + Integrate.GaussKronrod(suction => law.At(-suction).RelativeConductivity, 0, 10);
        return Math.Sqrt((thickness * thickness) + (recharge / 1e-4 * 2000 * 2000)) - thickness;
    }
}
