using System.Text.Json;
using Suft3D.IO.Decks;

namespace Suft3D.Tests.IO;

public class VtkTests
{
    private const string Deck = """
        version: 1
        mesh: {box: {x: [615850.125, 615851.125], y: [5846925.375, 5846927.375], z: [758, 758.5, 759.5], elements: prisms}}
        materials: {rock: {conductivity: 1, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {all: {where: boundary, head: 800}}}
        solutes: {'<a & "b">': {initial: 7}}
        time: {end: 10}
        """;

    [Fact]
    public void VtkReadsEveryFieldAndExactMapCoordinates()
    {
        Found found = ReadWithVtk();
        Assert.Equal([0, 10], found.Times);
        Assert.Equal([615850.125, 615851.125, 5846925.375, 5846927.375, 758, 759.5], found.Bounds);
        Assert.Equal([0.5, 0.5, 1, 1], found.Volumes.Select(volume => Math.Round(volume, 6)).Order());
        Assert.Equal(
            ["pressure_head", "head", "water_content", "saturation", "mobile_water", "darcy_flux", "<a & \"b\">", "<a & \"b\">.immobile"],
            found.Ranges.Keys
        );
        Assert.Equal([40.5, 42], found.Ranges["pressure_head"]);
        Assert.Equal(7, found.Ranges["<a & \"b\">"][1], 1e-12);
        Assert.Equal([0, 0], found.Materials);
    }

    [Fact]
    public void EveryShapeHasAPositiveVolumeInVtk()
    {
        Found found = ReadWithVtk("--set", $"mesh={{file: '{Repository.PathOf("meshes/mixed.msh")}'}}");
        Assert.True(found.Volumes.Min() > 0);
        Assert.Equal(3, found.Volumes.Sum(), 1e-9);
    }

    /// <summary>Whichever version of VTK is here, it finds one of the two wedges inside out, and the default form never.</summary>
    [Fact]
    public void PrismsComeInAFormForEveryVersion()
    {
        Assert.Equal(1, VolumeAs("hexahedra"), 1e-9);
        Assert.Equal(-1, VolumeAs("vtk-9.2") * VolumeAs("vtk-9.7"), 1e-9);

        static double VolumeAs(string form) =>
            ReadWithVtk("--set", "mesh.box={x: [0, 1], y: [0, 1], z: [0, 1], elements: prisms}", "--set", $"output.prisms={form}").Volumes.Sum();
    }

    [Theory]
    [InlineData("hexahedra", "hexahedra")]
    [InlineData("prisms", "hexahedra")]
    [InlineData("prisms", "vtk-9.2")]
    [InlineData("prisms", "vtk-9.7")]
    public void ALocalModelTakesItsHeadsFromARegionalRunInSpaceAndTime(string elements, string prisms)
    {
        using var scratch = new Scratch();
        string deck = scratch.Write("deck.yaml", Deck);
        Terminal.Succeed(
            "run",
            deck,
            "-o",
            scratch.PathOf("regional"),
            "--set",
            "units.length=cm",
            "--set",
            $"mesh.box={{x: [0, 900], y: [0, 900], z: [0, 900], elements: {elements}}}",
            "--set",
            $"output.prisms={prisms}",
            "--set",
            "flow={mode: transient, initial: steady, boundaries: {all: {where: boundary, head: {value: {linear: [[0, 20 m], [10, 30 m]]}, gradient: [0.1, -0.2]}}}}"
        );
        Trial local = Trial.Of(
            DeckReader
                .Read(
                    deck,
                    "mesh.box={x: [1, 2, 4], y: [3, 4, 5], z: [1, 2, 3]}",
                    "output={series: {at: [5]}, points: {p: [2, 4, 2]}}",
                    $"flow={{mode: transient, initial: steady, boundaries: {{all: {{where: boundary, head: {{run: '{scratch.PathOf("regional")}'}}}}}}}}"
                )
                .Model
        );
        Expect.SameCurve([19.4, 24.4], local["p.head"], 1e-9);
    }

    private static Found ReadWithVtk(params string[] options)
    {
        string python = Optional.VtkPython();
        using var scratch = new Scratch();
        Terminal.Succeed(["run", scratch.Write("deck.yaml", Deck), "-o", scratch.PathOf("out"), .. options]);
        return JsonSerializer.Deserialize<Found>(
            Terminal.Call(python, Repository.PathOf("tests/Suft3D.Tests/IO/read_fields.py"), scratch.PathOf("out/fields.pvd")),
            JsonSerializerOptions.Web
        )!;
    }

    private sealed record Found(double[] Times, double[] Bounds, double[] Volumes, double[] Materials, OrderedDictionary<string, double[]> Ranges);
}
