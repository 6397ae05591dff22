using System.Text;
using Suft3D.Discretization;
using Suft3D.IO;
using Suft3D.IO.Gmsh;
using Suft3D.Meshes;

namespace Suft3D.Tests.IO;

public class GmshTests
{
    /// <summary>Gaps in the node numbers, an unused node, a cell in two groups, names with spaces, and an inverted cell.</summary>
    private const string Untidy = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        3
        3 1 "upper chalk"
        3 2 "all rock"
        2 3 "the base"
        $EndPhysicalNames
        $Nodes
        6
        10 0 0 0
        20 1 0 0
        35 0 1 0
        40 0 0 1
        77 9 9 9
        90 1 1 1
        $EndNodes
        $Elements
        4
        1 4 2 1 1 10 20 35 40
        2 4 2 2 1 10 20 35 40
        3 4 2 2 1 35 20 40 90
        4 2 2 3 1 10 20 35
        $EndElements
        """;

    private const string Flow = """
        version: 1
        materials: {rock: {conductivity: 2, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {inlet: {where: inlet, flux: 1}, outlet: {where: outlet, head: 5}}}
        time: {end: 1}
        """;

    public static MatrixTheoryData<string, string> Formats => new(["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin"], ["1", "2"]);

    [Fact]
    public void AnUntidyMeshIsReadByNameAndShownByCheck()
    {
        using var scratch = new Scratch();
        scratch.Write("untidy.msh", Untidy);
        Outcome outcome = Terminal.Succeed(
            "check",
            scratch.Write("deck.yaml", Flow),
            "--set",
            $"mesh.file={scratch.PathOf("untidy.msh")}",
            "--set",
            "flow.boundaries={base: {where: the base, head: 1}}"
        );
        Assert.Contains("1 inverted cells", outcome.Messages);
        Assert.All(
            (string[])
                [
                    "5 nodes, 2 cells, volume 0.5 m3",
                    "upper chalk: 1 cells",
                    "all rock: 2 cells",
                    "the base: 0 cells, 1 faces, 3 nodes",
                    "materials.rock.conductivity = 2 m/s",
                ],
            line => Assert.Contains(line, outcome.Output)
        );
    }

    [Theory]
    [InlineData("\n6\n", "\n2000000000\n", "untidy.msh:18: the section ends before its counts are met")]
    [InlineData("40 90", "40 91", "untidy.msh:23: an element uses node 91")]
    [InlineData("90 1 1 1", "90 0.5 0.5 0", "is flat or tangled")]
    [InlineData("2.2 0 8", "3 0 8", "untidy.msh:2: format 3 is not known")]
    public void ABadMeshSaysWhy(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => GmshReader.Read(Encoding.UTF8.GetBytes(Untidy.Replace(good, bad)), "untidy.msh", 1, _ => { })).Message
        );

    [Fact]
    public void ALinearHeadIsExactOnAllFourShapesTogether() => AssertLinearHead(Repository.PathOf("meshes/mixed.msh"));

    [Fact]
    public void AGeometryIsMeshedByTheProgram()
    {
        Optional.Gmsh();
        AssertLinearHead(Repository.PathOf("meshes/mixed.geo"));
        using var scratch = new Scratch();
        Assert.Contains(
            "gmsh could not mesh it",
            Assert.Throws<InputException>(() => GmshProgram.Mesh(scratch.Write("bad.geo", "Line(1) = {1, 2;\n"))).Message
        );
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryFormatAndOrderGivesTheSameFlow(string format, string order)
    {
        Optional.Gmsh();
        using var scratch = new Scratch();
        Terminal.Call(
            "gmsh",
            [Repository.PathOf("meshes/mixed.geo"), "-3", "-order", order, "-o", scratch.PathOf("mesh.msh"), "-format", .. format.Split(' ')]
        );
        Assert.Equal(order == "2", AssertLinearHead(scratch.PathOf("mesh.msh")).Any(notice => notice.Contains("only their corners")));
        Mutations.AssertResultOrClearError([File.ReadAllBytes(scratch.PathOf("mesh.msh"))], 200, content =>
            GmshReader.Read(content, "mesh.msh", 1, _ => { })
        );
    }

    [Fact]
    public void AMutatedMeshGivesAMeshOrAClearError() =>
        Mutations.AssertResultOrClearError(
            [Encoding.UTF8.GetBytes(Untidy), File.ReadAllBytes(Repository.PathOf("meshes/mixed.msh"))],
            2000,
            content => GmshReader.Read(content, "mesh.msh", 1, _ => { })
        );

    /// <summary>The volumes are Gmsh 4.15's own. The curved cell is smaller on its corners than its 0.785276.</summary>
    [Fact]
    public void OtherProjectsMeshesHaveTheirVolumes()
    {
        Dictionary<string, double> volumes = Directory
            .GetFiles(Optional.SharedData("gmsh"), "*.msh", SearchOption.AllDirectories)
            .ToDictionary(
                path => Path.GetFileNameWithoutExtension(path),
                path => Volume(GmshReader.Read(File.ReadAllBytes(path), path, 1, _ => { }))
            );
        (string, double)[] known =
        [
            ("cube_q2", 1),
            ("gmsh-3d-ascii-64", 1),
            ("gmsh-3d-binary-64", 1),
            ("pyr_tet", 1),
            ("hybrid_3d_cube", 1136.91),
            ("hybrid_hexwedge", 3.59996e9),
            ("tets-q2", 0.666667),
        ];
        Assert.All(known, mesh => Expect.Near(mesh.Item2, volumes[mesh.Item1], 5e-6));
        Assert.InRange(volumes["gmsh-hex-20node"], 0.4, 0.785276);
        Assert.All(volumes.Values, volume => Assert.True(volume > 0));
        Assert.Equal(volumes["piece_of_cake"], volumes["piece_of_cake_binary"], 1e-12);
    }

    private static double Volume(Mesh mesh)
    {
        var integrals = new CellIntegrals(mesh);
        return Enumerable
            .Range(0, mesh.CellCount)
            .Sum(cell =>
            {
                integrals.Load(cell);
                return integrals.Volume;
            });
    }

    private static IReadOnlyList<string> AssertLinearHead(string file)
    {
        Suft3D.IO.Decks.Deck deck = Trial.Read(Flow, $"mesh.file={file}");
        Assert.Equal(
            [CellShape.Tetrahedron, CellShape.Pyramid, CellShape.Prism, CellShape.Hexahedron],
            deck.Model.Geometry!.Value.Mesh.Shapes.Distinct().Order()
        );
        Expect.SameCurve(deck.Model.Geometry!.Value.Mesh.Nodes.Select(node => 6.5 - (0.5 * node.X)), Trial.Of(deck.Model).Fields["head"], 1e-10);
        return deck.Notices;
    }
}
