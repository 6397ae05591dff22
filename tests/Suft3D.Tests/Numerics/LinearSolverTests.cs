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

    /// <summary>Ragged sets cut the slices and blocks in every way, and one row is coupled to hundreds, as a bore is.</summary>
    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 0.7)]
    [InlineData(3, 0.2)]
    public void AnySetOfRowsIsSolvedAndThenAgainWithANewDiagonal(int seed, double share)
    {
        const int Side = 24;
        const int Hub = Side * Side * Side;
        var random = new Random(seed);
        using var team = new WorkTeam(3);
        var pattern = SparsePattern.FromRows(Hub + 1, team, (node, row) =>
            row.AddRange(
                node == Hub
                    ? Enumerable.Range(0, Hub).Where(other => other % 37 == 0)
                    : ((int[])[1, Side, Side + 1, Side * Side]).SelectMany(step => (int[])[node - step, node + step]).Where(other => other is >= 0 and < Hub).Append(node % 37 == 0 ? Hub : node)
            )
        );
        var rows = new NodeSet(pattern.Size);
        rows.Select(random, (draws, node) => node == Hub || draws.NextDouble() < share);
        var matrix = new SparseMatrix(pattern);
        for (int node = 0; node < pattern.Size; node++)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                matrix.OffDiagonal[slot] = -random.Next(1, 64) / 64.0;
                matrix.Diagonal[node] -= 1.05 * matrix.OffDiagonal[slot];
            }
        }

        var solver = new LinearSolver(matrix, team, node => new(node % Side, node / Side % Side, node / Side / Side));
        solver.Prepare(rows);
        AssertSolves();
        Array.ForEach([.. rows.Members], node => matrix.Diagonal[node] *= 1 + (0.5 * random.NextDouble()));
        solver.UpdateDiagonal();
        AssertSolves();

        void AssertSolves()
        {
            double[] exact = [.. Enumerable.Range(0, pattern.Size).Select(node => rows.Contains(node) ? random.NextDouble() : 0)];
            double[] rightSide = [.. exact.Select((value, node) => (matrix.Diagonal[node] * value) + SlotsOf(node).Sum(slot => matrix.OffDiagonal[slot] * exact[pattern.Columns[slot]]))];
            double[] found = new double[exact.Length];
            long before = solver.Iterations;
            Assert.True(solver.Solve(rightSide, found, 1e-10));
            Expect.SameCurve(exact, found, 1e-7);

            // More would mean that a fallback had hidden a fault.
            Assert.InRange(solver.Iterations - before, 2, 40);
        }

        IEnumerable<int> SlotsOf(int node) => Enumerable.Range(pattern.RowStart[node], pattern.Neighbours(node).Length);
    }
}
