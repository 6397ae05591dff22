using MathNet.Numerics.LinearAlgebra;
using Suft3D.Discretization;
using Suft3D.Meshes;

namespace Suft3D.Capture;

/// <summary>
/// Turns the flows between all pairs of a cell's corners into flows through the inner faces of its sub-volumes, one for each edge.
/// A diagonal's flow goes round by the edges. Circulation round a triangle is removed, since no uniform flux has any. No corner's balance changes.
/// </summary>
internal static class EdgeRouting
{
    private const double Rounding = 1e-12;

    private static readonly (int Edge, int Pair, double Weight)[][] Terms = [.. Enum.GetValues<CellShape>().Select(ReferenceCell.Of).Select(TermsOf)];

    /// <summary>Adds a cell's flows to those of its edges.</summary>
    public static void Add(CellShape shape, ReadOnlySpan<double> byPair, Span<double> byEdge)
    {
        foreach ((int edge, int pair, double weight) in Terms[(int)shape])
        {
            byEdge[edge] += weight * byPair[pair];
        }
    }

    private static (int Edge, int Pair, double Weight)[] TermsOf(ReferenceCell cell)
    {
        if (cell.Dimension < 3)
        {
            return [];
        }

        (int A, int B)[] edges = SubVolume.EdgesOf(cell);
        Matrix<double> routed = Matrix<double>.Build.Dense(edges.Length, cell.Pairs.Length);
        foreach ((int pair, (int from, int to)) in cell.Pairs.Index())
        {
            List<int[]> paths = TwoPointCouplings.ShortestPaths(cell.Shape, from, to);
            paths.ForEach(path => routed.SetColumn(pair, routed.Column(pair) + (Along(edges, path) / paths.Count)));
        }

        Vector<double>[] loops = [.. cell.Faces.Where(face => face.Length == 3).Select(face => Along(edges, [.. face, face[0]]))];
        if (loops.Length > 0)
        {
            Matrix<double> circulations = Matrix<double>.Build.DenseOfColumnVectors(loops.Take(cell.Shape == CellShape.Tetrahedron ? 3 : loops.Length));
            routed -= circulations * circulations.QR().Solve(routed);
        }

        return [.. routed.EnumerateIndexed().Where(term => Math.Abs(term.Item3) > Rounding)];
    }

    /// <summary>A unit flow along a path of corners.</summary>
    private static Vector<double> Along((int A, int B)[] edges, int[] path) =>
        Vector<double>.Build.Dense(edges.Length, edge => path.Zip(path.Skip(1)).Sum(step => step == edges[edge] ? 1 : (step.Second, step.First) == edges[edge] ? -1 : 0));
}
