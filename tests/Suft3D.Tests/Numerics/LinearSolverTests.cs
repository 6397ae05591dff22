using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Tests.Numerics;

public class LinearSolverTests
{
    /// <summary>The sizes reach the banded solver, CSparse, incomplete LU and multigrid in turn.</summary>
    [Theory]
    [InlineData(1, 100, 1e-6)]
    [InlineData(6, 6, 1e-6)]
    [InlineData(20, 20, 1)]
    [InlineData(30, 30, 1e-8)]
    public void AKnownSolutionIsRecovered(int across, int up, double storage)
    {
        using var team = new WorkTeam(2);
        Mesh mesh = BoxMesh.Build(BoxMesh.Lines(0, 1, across), BoxMesh.Lines(0, 1, across), BoxMesh.Lines(0, 1, up), CellShape.Hexahedron);
        ControlVolumes graph = Discretizer.Build(mesh, new(new int[mesh.CellCount], [SymmetricTensor.Isotropic(1)]), [false], [], team);
        (SparseMatrix matrix, Random random) = (new SparseMatrix(graph.Pattern), new Random(1));
        double[] exact = Array.ConvertAll(mesh.Nodes, node => node.Z + random.NextDouble()),
            rightSide = new double[exact.Length],
            found = new double[exact.Length];
        for (int node = 0; node < exact.Length; node++)
        {
            matrix.Diagonal[node] = storage + (mesh.Nodes[node].Z == 0 ? 1 : 0);
            foreach (Link link in graph.ConfinedLinks[node])
            {
                matrix.Diagonal[node] -= matrix.OffDiagonal[link.Slot] = -(float)(link.Coupling * (graph.NeighbourOf(link) > node ? 1.02 : 1));
                rightSide[node] += matrix.OffDiagonal[link.Slot] * exact[graph.NeighbourOf(link)];
            }

            rightSide[node] += matrix.Diagonal[node] * exact[node];
        }

        var solver = new LinearSolver(matrix, team);
        solver.Prepare(new NodeSet(exact.Length));
        Assert.True(solver.Solve(rightSide, found, 1e-11));
        Expect.SameCurve(exact, found, 1e-6);
    }
}
