using MathNet.Numerics;

namespace Suft3D.Verification;

public class LineSourceTests
{
    /// <summary>The line is oblique to the cells, and its ends lie on no node.</summary>
    private const string Block = """
        version: 1
        units: {time: d}
        mesh: {box: {x: &side {from: -10, to: 10, cells: 20}, y: *side, z: *side}}
        materials: {rock: {conductivity: 1, specific_storage: 1e-3, retention: {model: saturated, theta_s: 0.25}}}
        flow:
          mode: transient
          initial: {water_table: 20}
          boundaries:
            pipe: {along: [[-2.2, -1.1, -0.55], [2.2, 1.1, 0.55]], rate: 5}
        time: {end: 0.008}
        output: {points: {p: [0, 3, 2]}, fields: {at: [0.008]}}
        """;

    /// <summary>Each length of the line is a point source, whose rise is Q/(4πKr)·erfc(r/√(4Kt/Ss)).</summary>
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("tetrahedra")]
    [Verifies("Wells", "The rise beside a buried line source", "Carslaw and Jaeger (1959)")]
    public void ALeakRaisesTheHeadAsItsPointSourcesDo(string elements)
    {
        Trial run = Trial.Of(Block, $"mesh.box.elements={elements}", "solver.max_step=2e-5");
        double rise = 0.5 * Integrate.OnClosedInterval(s => RiseAt(Distance.Euclidean([2.2 * s, 1.1 * s, 0.55 * s], (double[])[0, 3, 2])), -1, 1);
        Expect.Near(rise, run["p.head"][^1] - 20, 0.03);

        static double RiseAt(double r) => 5 / (4 * Math.PI * r) * SpecialFunctions.Erfc(r / Math.Sqrt(4 * 0.008 / 1e-3));
    }

    [Theory]
    [InlineData("title=grid", 1e-6)]
    [InlineData("particles.count=20000", 0.02)]
    public void AReleaseAlongALineHasItsCentre(string carrier, double tolerance)
    {
        Trial run = Trial.Of(
            Block,
            carrier,
            "flow.boundaries.pipe.rate=0",
            "solutes.dye.releases=[{along: [[0.3, 0.2, 0.1], [4.3, 0.2, 0.1], [4.3, 2.2, 0.1]], mass: 6}]"
        );
        double[] mass = Array.ConvertAll(run.Fields["dye"], concentration => 0.25 * concentration);
        Assert.Equal(6, mass.Sum(), 0.2);
        double[] centre = [.. Enumerable.Range(0, 3).Select(axis => mass.Select((held, node) => held * run.Ground.Mesh.Nodes[node][axis]).Sum() / mass.Sum())];
        Expect.SameCurve([((4 * 2.3) + (2 * 4.3)) / 6, ((4 * 0.2) + (2 * 1.2)) / 6, 0.1], centre, tolerance);
    }

    [Theory]
    [InlineData("flow.boundaries.pipe.along[1]=[0, 0, 30]", "the line leaves the mesh at")]
    [InlineData("flow.boundaries.pipe.along=[[1, 1, 1], [1, 1, 1]]", "the line has no length")]
    [InlineData("flow.boundaries.pipe.where=top", "it has no effect beside the other keys")]
    [InlineData("flow.boundaries.pipe.rate=-1", "must be at least 0")]
    public void ABadLineIsRefused(string setting, string cause) => Assert.Contains(cause, Assert.Throws<IO.InputException>(() => Trial.Read(Block, setting)).Message);
}
