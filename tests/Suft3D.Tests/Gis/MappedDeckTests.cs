using System.Text;
using System.Text.Json.Nodes;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Gis;
using Suft3D.Tests.IO;

namespace Suft3D.Tests.Gis;

public sealed class MappedDeckTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string deck;

    public MappedDeckTests() => deck = MappedSite.Write(scratch);

    /// <summary>The clay's base is a level plane at 72 m, so it is a wedge under the highest corner.</summary>
    [Fact]
    public void ALayerPinchesOutAndTheMeshStaysWhole()
    {
        Trial trial = Trial.Of(
            DeckReader.Read(
                deck,
                [
                    "mesh.layered.layers=null",
                    $"mesh.layered.layers.clay={{top: {{file: '{scratch.PathOf("ground.asc")}'}}, cells: 2}}",
                    "mesh.layered.layers.chalk={top: 72, cells: 3}",
                    "materials={all: {conductivity: 5, retention: {model: saturated, theta_s: 0.1}}}",
                    "flow.boundaries={edge: {where: sides, head: {value: 100, gradient: [0.001, 0]}}}",
                ]
            ).Model
        );
        double volume = (1e6 * MappedSite.Level(450500, 130500)) - (4e4 * MappedSite.Level(450800, 130800));
        Expect.Near(0.1 * volume, trial.Total("water.storage.pores"), 1e-4);
    }

    [Fact]
    public void ABoreholeTableGivesASurface()
    {
        string table = scratch.Write("holes.csv", "Name;Northing;Easting;Base (m OD)\nA;129900;449900;-1\nB;129900;451100;-13\nC;131100;451100;-13\nD;131100;449900;-1\nE;130500;450500;\nTotal;652500;2252500;-28\n");
        var model = (Simulations.GroundModel)DeckReader.Read(deck, [$"mesh.layered.bottom={{file: '{table}'}}"]).Model;
        Assert.All(model.Mesh.Nodes.GroupBy(node => (node.X, node.Y)), column => Assert.Equal(-2 - (0.01 * (column.Key.X - 450000)), column.Min(node => node.Z), 1e-6));
    }

    [Theory]
    [InlineData("mesh.layered.boundary={polygon: [[450000, 130000], [451000, 131000], [451000, 130000], [450000, 131000]]}", "must not cross itself")]
    [InlineData("mesh.layered.boundary={polygon: [[460000, 130000], [461000, 130000], [461000, 131000]]}", "does not reach the mesh")]
    [InlineData("mesh.layered.boundary.with={use: sight}", "site")]
    [InlineData("mesh.layered.boundary.with={usage: site}", "'use'")]
    [InlineData("mesh.layered.cell_size=0.01", "the limit is")]
    [InlineData("mesh.crs=EPSG:31370", "one coordinate system")]
    [InlineData("flow.boundaries.r={river: {line: [[0, 0], [10, 10]], stage: [5, 4], width: 2, leakance: 1, depth: 1}}", "mesh")]
    [InlineData("capture={z: {well: none}}", "none")]
    public void AFaultIsNamed(string setting, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => DeckReader.Read(deck, [setting])).Message);

    /// <summary>The grid has data only west of x = 450400.</summary>
    [Fact]
    public void AGapInARasterIsRefusedOrMakesALayerAbsent()
    {
        string rows = string.Concat(Enumerable.Repeat($"{string.Join(' ', Enumerable.Range(0, 12).Select(column => column < 5 ? 50 : -9999))}\n", 12));
        string gap = scratch.Write("gap.asc", $"ncols 12\nnrows 12\nxllcorner 449900\nyllcorner 129900\ncellsize 100\n{rows}");
        string[] layers = [$"mesh.layered.layers.marl={{top: {{file: '{gap}'}}, cells: 1}}", "mesh.layered.layers.base={top: 40, cells: 1}"];
        Assert.Contains("no data", Assert.Throws<InputException>(() => DeckReader.Read(deck, layers)).Message);
        var model = (Simulations.GroundModel)DeckReader.Read(deck, [.. layers, "mesh.layered.layers.marl.top.no_data=absent"]).Model;
        Assert.InRange(model.Mesh.Nodes.Where(node => node.Z == 50).Max(node => node.X), 450250, 450600);
    }

    /// <summary>One solute starts in the well's cone, and the other beside the edge that the recharge flows to.</summary>
    [Fact]
    public void ParticlePathsNameTheirOutlet()
    {
        string[] settings =
        [
            "wells={supply: {at: [450500, 130600], screen: [0, 25], rate: -30}}",
            "solutes={near: {releases: [{at: [450502, 130600, 10], mass: 1}]}, far: {releases: [{at: [450020, 130250, 10], mass: 1}]}}",
            "particles={count: 20, paths: 20}",
            "mesh.layered.refine={size: 10}",
            "time.end=5000",
        ];
        Terminal.Succeed(["run", deck, "-o", scratch.PathOf("out"), .. settings.SelectMany(setting => (string[])["--set", setting])]);
        JsonArray paths = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/paths.geojson")))!["features"]!.AsArray();
        IEnumerable<JsonNode> ended = paths.Select(path => path!["properties"]!).Where(path => (double)path["travel_time"]! < 5000);
        Assert.Equal(["far edge", "near supply"], ended.Select(path => $"{path["solute"]} {path["outlet"]}").Distinct().Order());
    }

    [Fact]
    public void DamagedShapesGiveAMeshOrAClearError() =>
        Mutations.AssertResultOrClearError([Encoding.UTF8.GetBytes(MappedSite.Shapes)], 300, content => Read("site.geojson", content));

    [Fact]
    public void ADamagedGridGivesAResultOrAClearError() =>
        Mutations.AssertResultOrClearError(
            [Encoding.UTF8.GetBytes("ncols 3\nnrows 2\nxllcorner 449500\nyllcenter 129600\ncellsize 50\nNODATA_value -9999\n1 2.5 3\n4 -9999 6e1\n")],
            3000,
            content => AsciiGridReader.Read(content, "ground.asc")
        );

    public void Dispose() => scratch.Dispose();

    private void Read(string file, byte[] content)
    {
        scratch.Write(file, content);
        DeckReader.Read(deck, []);
    }
}
