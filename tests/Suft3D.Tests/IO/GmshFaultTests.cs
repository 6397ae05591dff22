using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;

namespace Suft3D.Tests.IO;

/// <summary>Meshes as the <c>gmsh</c> program makes them.</summary>
public sealed class GmshFaultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public GmshFaultTests() => Optional.Gmsh();

    public void Dispose() => scratch.Dispose();

    /// <summary>A unit cube under a unit gradient. The volume, the inlet and an edge of the outlet all go by one number, or the first two by one name.</summary>
    [Theory]
    [InlineData("", "1", 0)]
    [InlineData("Physical Curve(1)={5};", "1", 0)]
    [InlineData("Physical Curve(1)={5};", "surface 1", 1)]
    [InlineData("Physical Volume(\"a\")={1}; Physical Surface(\"a\")={1};", "a", 1)]
    public void GroupsOfTwoDimensionsAreNotMerged(string more, string inlet, int halvings)
    {
        string geometry = scratch.Write("cube.geo", File.ReadAllText(PathOf("same-number.geo")) + more + "\n");
        Deck deck = DeckReader.ReadRefined(DeckSource.Load(PathOf("gmsh.yaml"), $"mesh.file={geometry}", $"flow.boundaries.left.where={inlet}"), halvings);
        Trial run = Trial.Of(deck.Model);
        Assert.Equal(1, run["left.flow"][^1], 1e-8);
        Assert.Equal(10.5, run["mid.head"][^1], 1e-8);
        Assert.Contains(deck.Notices, notice => notice.Contains("are different groups"));
    }

    [Fact]
    public void AGeometryWithNoLastLineEndIsWarnedOf() =>
        Assert.Contains(
            Read(scratch.Write("cut.geo", File.ReadAllText(PathOf("prisms.geo")).TrimEnd())).Warnings,
            warning => warning.Contains("last line")
        );

    [Fact]
    public void AMeshInTwoPiecesIsReported() =>
        Assert.Contains(Read("unjoined.geo", "gmsh.yaml").Notices, notice => notice.Contains("the mesh is in 2 pieces"));

    [Fact]
    public void AGeometryThatExitsIsExplained() => Assert.Contains("Remove any 'Exit'", Assert.Throws<InputException>(() => Read(scratch.Write("exit.geo", File.ReadAllText(PathOf("exit.geo"))))).Message);

    [Theory]
    [InlineData("box.geo", 4, "-format", "msh22", "-save_parametric")]
    [InlineData("box.geo", 4, "-format", "msh22", "-save_parametric", "-bin")]
    [InlineData("box.geo", 4, "-order", "3", "-string", "Mesh.SecondOrderIncomplete=1;")]
    [InlineData("../../../meshes/mixed.geo", 3, "-order", "3", "-string", "Mesh.SecondOrderIncomplete=1;")]
    public void RarerFormsAreRead(string geometry, double volume, params string[] options)
    {
        Terminal.Call("gmsh", [PathOf(geometry), "-3", .. options, "-o", scratch.PathOf("out.msh")]);
        var model = (GroundModel)Read(scratch.PathOf("out.msh")).Model;
        Assert.Equal(volume, Trial.Of(model).Total("water.storage.pores"), 1e-6);
    }

    private static string PathOf(string name) => Path.GetFullPath(name, Repository.PathOf("tests/Faults/formats"));

    private static Deck Read(string mesh, string deck = "prisms.yaml") => DeckReader.Read(PathOf(deck), $"mesh.file={PathOf(mesh)}");
}
