using Suft3D.IO.Decks;

namespace Suft3D.Verification;

/// <summary>The work that Newton's method needs on meshes with cross terms.</summary>
public class SteadyStateTests
{
    [Fact]
    [Verifies("Default settings", "A steady chalk catchment of draped prisms, with an adit and two wells", "At most 100 iterations")]
    public void ACatchmentTakesTensOfIterations()
    {
        Trial run = Trial.Of(DeckReader.Read(Optional.Shared("faults/flow/steady-3d-slow-and-silent.yaml"), []).Model);
        Expect.Report($"{run.Result.Counts.NonlinearIterations} iterations");
        Assert.InRange(run.Result.Counts.NonlinearIterations, 1, 100);
    }

    /// <summary>Triangles under a tilted tensor have negative couplings. They take about as much work as rectangles, and give the same flow.</summary>
    [Fact]
    public void ATiltedTensorOnTrianglesDriesWithoutStalling()
    {
        const string Deck = """
            version: 1
            units: {time: d}
            mesh: {box: {x: {from: 0, to: 40, cells: 10}, z: {from: 0, to: 4, cells: 14}, elements: tetrahedra}}
            materials:
              cover: {preset: clay-loam}
              dipping:
                where: {z: [0, 3.4]}
                conductivity: [[0.139, 0, 0.0385], [0, 0.151, 0], [0.0385, 0, 0.027]]
                retention: {model: van-genuchten, alpha: 3.11, n: 2.3, air_entry: 0.02, theta_r: 0.0134, theta_s: 0.305}
                heterogeneity: {model: gaussian, variance: 2.28, length: 1.33}
            flow:
              mode: transient
              initial: {pressure_head: 0}
              boundaries: {sky: {where: top, atmosphere: {evaporation: 0.00276}}, base: {where: bottom, head: 1.5}}
            time: {end: 3650}
            output: {series: {at: [3650]}}
            seed: 1021
            """;
        Trial triangles = Trial.Of(Deck);
        Trial rectangles = Trial.Of(Deck, "mesh.box.elements=hexahedra");
        Assert.InRange(triangles.Result.Counts.NonlinearIterations, 1, 3 * rectangles.Result.Counts.NonlinearIterations);
        Expect.Near(rectangles["base.volume"][^1], triangles["base.volume"][^1], 0.1);
    }

    /// <summary>Among thousands of irregular cells in a steep soil, some node's profile never comes to rest.</summary>
    [Fact]
    public void RandomSandyLoamOnTetrahedraNeedsFewIterations()
    {
        Optional.Gmsh();
        using var scratch = new Scratch();
        string geometry = scratch.Write("box.geo", "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 32, 32, 10};\nMesh.MeshSizeMin = 0.95;\nMesh.MeshSizeMax = 0.95;\n");
        Trial run = Trial.Of(
            $$"""
            version: 1
            units: {time: d}
            mesh: {file: '{{geometry}}'}
            materials: {loam: {preset: sandy-loam, heterogeneity: {model: exponential, variance: 1, length: [16, 16, 1]} } }
            flow:
              mode: steady
              boundaries:
                rain: {where: {z: [10, 10]}, flux: 0.002}
                west: {where: {x: [0, 0]}, water_level: 7}
                east: {where: {x: [32, 32]}, water_level: 6}
            time: {end: 1}
            """
        );
        Expect.Near(0.002 * 32 * 32, -run["west.volume"][^1] - run["east.volume"][^1], 1e-8);
        Assert.InRange(run.Result.Counts.NonlinearIterations, 1, 150);
    }
}
