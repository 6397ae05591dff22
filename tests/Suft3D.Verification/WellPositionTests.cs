using System.Text.Json.Nodes;

namespace Suft3D.Verification;

/// <summary>Wells and releases between nodes, whose results must follow their places smoothly.</summary>
public class WellPositionTests
{
    private const double Side = 200;
    private const double Transmissivity = 100;
    private const double Rate = 500;
    private const double Radius = 0.1;

    /// <summary>A strip between two rivers, long enough that its ends have no effect. The cells are 10 m wide.</summary>
    private const string Strip = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 200, cells: 20}, y: {from: -300, to: 300, cells: 60}, z: {from: 0, to: 10, cells: 2}}}
        materials: {chalk: {conductivity: 10, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {west: {where: xmin, head: 52}, east: {where: xmax, head: 50}}}
        wells: {pump: {at: [60, 0], screen: [0, 10], rate: -500, radius: 0.1}}
        time: {end: 1}
        output: {series: {every: 1}, fields: none}
        """;

    /// <summary>By images, the rivers share the rate as the well's distances from them, and s = Q/(2πT)·ln(2L·sin(πx/L)/(πr)).</summary>
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    [Verifies("Wells", "The level in a well that moves across a cell, on three shapes of cell", "Images")]
    public void AWellBetweenNodesHasItsOwnLevelAndDrawsOnEachRiverByItsDistance(string elements)
    {
        (double X, double Y)[] places = [(60, 0), (61, 0.5), (63, 4), (64.9, 2), (65, 5), (65.1, 2), (68, 7)];
        Trial[] runs = Array.ConvertAll(places, at => Trial.Of(Strip, $"wells.pump.at=[{at.X}, {at.Y}]", $"mesh.box.elements={elements}"));
        Assert.Equal(places.Select(at => 600 + (Rate * (1 - (at.X / Side)))), runs.Select(run => FromWest(run)), (exact, found) => Math.Abs(exact - found) < 1e-3 * Rate);
        Expect.SameCurve(
            places.Select(at => Rate / (2 * Math.PI * Transmissivity) * Math.Log(2 * Side * Math.Sin(Math.PI * at.X / Side) / (Math.PI * Radius))),
            runs.Zip(places, (run, at) => 52 - (2 * at.X / Side) - run["pump.head"][^1]),
            0.005
        );
    }

    /// <summary>In a section the head is straight on each side of the well. A bore that joined its two columns would let more water pass.</summary>
    [Theory]
    [InlineData(63, -5)]
    [InlineData(65, -5)]
    [InlineData(65, 0)]
    public void AWellInASectionIsExact(double x, double rate)
    {
        Trial run = Trial.Of(Strip, "mesh.box.y=null", $"wells.pump={{at: [{x}], screen: [0, 10], rate: {rate}}}");
        Expect.Near(1 - (rate * (1 - (x / Side))), FromWest(run), 1e-6);
        Expect.Near(52 - (2 * x / Side) + (rate * x * (Side - x) / (Side * Transmissivity)), run["pump.head"][^1], 1e-6);
    }

    /// <summary>Fissures that conduct as the matrix does change nothing, and neither does taking the rate at one point.</summary>
    [Theory]
    [InlineData("materials.chalk.fissures={share: 0.1, conductivity: 10, retention: {model: saturated, theta_s: 1}, transfer: {half_width: 1, conductivity: 1e-3}}")]
    [InlineData("wells.pump={at: [63, 4, 3], rate: -500}")]
    public void OtherWellsBetweenNodesDrawOnEachRiverByTheirDistance(string setting) =>
        Expect.Near(600 + (Rate * (1 - (63 / Side))), FromWest(Trial.Of(Strip, "wells.pump.at=[63, 4]", setting)), 1e-4);

    [Fact]
    public void AReleaseBetweenNodesIsCentredOnItsPlace()
    {
        Simulations.GroundModel model = Trial.ReadGround(Strip, "solutes.dye.releases=[{at: [63, 4, 3], mass: 1}]");
        Meshes.NodeShares place = model.Solutes[0].Releases[0].Place!;
        Expect.SameCurve([63, 4, 3], Enumerable.Range(0, 3).Select(axis => place.Average(node => model.Mesh.Nodes[node][axis])), 1e-9);
    }

    /// <summary>The heads are those of the images of a well at (63, 4) from the origin, which has map coordinates.</summary>
    [Fact]
    public void AWellsPlaceIsCalibratedAtMapCoordinates()
    {
        const double East = 615_800;
        const double North = 5_846_900;
        using var scratch = new Scratch();
        (string Name, double X, double Y)[] points = [("a", 20, 30), ("b", 110, 40), ("c", 70, -50), ("d", 120, -30)];
        Array.ForEach(points, point => scratch.Write($"{point.Name}.csv", $"time,head\n1,{HeadAt(point.X, point.Y - 4):F6}\n"));
        string deck = $$"""
            include: strip.yaml
            mesh: {box: {x: {from: {{East}}, to: {{East + Side}}}, y: {from: {{North - 300}}, to: {{North + 300}}} } }
            wells: {pump: {at: [{{East + 80}}, {{North - 10}}]} }
            output: {points: { {{string.Join(", ", points.Select(point => $"{point.Name}: [{East + point.X}, {North + point.Y}, 5]"))}} } }
            observed: { {{string.Join(", ", points.Select(point => $"{point.Name}.head: {{file: {point.Name}.csv}}"))}} }
            calibration: {parameters: {wells.pump.at.0: {}, wells.pump.at.1: {} } }
            """;
        scratch.Write("strip.yaml", Strip);
        Terminal.Succeed("calibrate", scratch.Write("deck.yaml", deck), "-o", scratch.PathOf("out"));
        JsonNode found = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/calibration.json")))!["parameters"]!;
        Assert.Equal(East + 63, (double)found["wells.pump.at[0]"]!["value"]!, 0.3);
        Assert.Equal(North + 4, (double)found["wells.pump.at[1]"]!["value"]!, 0.3);

        static double HeadAt(double x, double y)
        {
            double across = Math.Cosh(Math.PI * y / Side);
            double ratio = (across - Math.Cos(Math.PI * (x + 63) / Side)) / (across - Math.Cos(Math.PI * (x - 63) / Side));
            return 52 - (2 * x / Side) - (Rate / (4 * Math.PI * Transmissivity) * Math.Log(ratio));
        }
    }

    /// <summary>m³/d.</summary>
    private static double FromWest(Trial run) => 86400 * run["west.flow"][^1];
}
