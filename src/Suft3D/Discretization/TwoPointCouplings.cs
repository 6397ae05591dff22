using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>
/// Splits a cell's couplings A into T + X. T lies on the cell's true edges and is never negative, so each edge can take a kr of its own.
/// X holds the cross terms of a skewed cell or a tilted tensor. They are large and of both signs, and cancel only under one kr.
/// </summary>
internal static class TwoPointCouplings
{
    /// <summary>A coupling this much smaller than its cell's largest is a zero that rounding has disturbed.</summary>
    public const double Rounding = 1e-12;

    private static readonly Shape[] Shapes = [.. Enum.GetValues<CellShape>().Select(shape => new Shape(ReferenceCell.Of(shape)))];

    /// <summary>The size below which one of these couplings is rounding.</summary>
    public static double Noise(ReadOnlySpan<double> couplings)
    {
        double largest = 0;
        foreach (double coupling in couplings)
        {
            largest = double.MaxNative(largest, coupling);
        }

        return Rounding * largest;
    }

    /// <summary>Whether X is more than rounding.</summary>
    public static bool HasCrossTerms(CellShape shape, ReadOnlySpan<double> couplings, double noise)
    {
        bool[] isEdge = Shapes[(int)shape].IsEdge;
        for (int pair = 0; pair < couplings.Length; pair++)
        {
            if (couplings[pair] < -noise || (couplings[pair] > noise && !isEdge[pair]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Finds T. A coupling that cannot stay is added to the edges of a way round, so any cut through the cell keeps its conductance.</summary>
    public static void Split(CellShape shape, ReadOnlySpan<Vector3D> corners, ReadOnlySpan<double> couplings, Span<double> twoPoint)
    {
        Shape cell = Shapes[(int)shape];
        twoPoint.Clear();
        foreach ((int pair, int edge, double share) in cell.Routes)
        {
            twoPoint[edge] += share * couplings[pair];
        }

        for (int edge = 0; edge < twoPoint.Length; edge++)
        {
            (int a, int b) = cell.Pairs[edge];
            int via = twoPoint[edge] < 0 ? cell.ShortestDetour(a, b, corners) : -1;
            if (via >= 0)
            {
                twoPoint[ReferenceCell.PairOf(a, via)] += twoPoint[edge];
                twoPoint[ReferenceCell.PairOf(b, via)] += twoPoint[edge];
                twoPoint[edge] = 0;
            }
        }

        foreach (ref double coupling in twoPoint)
        {
            coupling = double.MaxNative(coupling, 0);
        }
    }

    /// <summary>The shortest ways along a cell's edges from one corner to another.</summary>
    public static List<int[]> ShortestPaths(CellShape shape, int start, int goal) => Shapes[(int)shape].PathsBetween(start, goal);

    private sealed class Shape
    {
        private readonly int corners;

        public Shape(ReferenceCell reference)
        {
            corners = reference.Corners.Length;
            Pairs = reference.Pairs;
            IsEdge = Array.ConvertAll(Pairs, pair => corners == 2 || reference.Faces.Any(face => AreAdjacent(face, pair.A, pair.B)));
            Routes = [.. Enumerable.Range(0, Pairs.Length).SelectMany(RoutesOf)];
        }

        public (int A, int B)[] Pairs { get; }

        public bool[] IsEdge { get; }

        /// <summary>Each pair's coupling is shared equally among the shortest paths along edges between its corners.</summary>
        public (int Pair, int Edge, double Share)[] Routes { get; }

        /// <summary>The corner next to both ends of an edge that lies least out of the way, or -1 if there is none.</summary>
        public int ShortestDetour(int a, int b, ReadOnlySpan<Vector3D> places)
        {
            int best = -1;
            double shortest = double.PositiveInfinity;
            for (int via = 0; via < corners; via++)
            {
                double length = (places[via] - places[a]).Length + (places[via] - places[b]).Length;
                if (Joins(a, via) && Joins(b, via) && length < shortest)
                {
                    best = via;
                    shortest = length;
                }
            }

            return best;
        }

        public List<int[]> PathsBetween(int start, int goal)
        {
            List<int[]> paths = [[start]];
            while (!paths.Exists(path => path[^1] == goal))
            {
                paths = [.. from path in paths from next in Enumerable.Range(0, corners) where Joins(path[^1], next) select (int[])[.. path, next]];
            }

            return paths.FindAll(path => path[^1] == goal);
        }

        private static bool AreAdjacent(int[] face, int a, int b) =>
            Enumerable.Range(0, face.Length).Any(k => ReferenceCell.PairOf(face[k], face[(k + 1) % face.Length]) == ReferenceCell.PairOf(a, b));

        private bool Joins(int a, int b) => a != b && IsEdge[ReferenceCell.PairOf(a, b)];

        private IEnumerable<(int Pair, int Edge, double Share)> RoutesOf(int pair)
        {
            List<int[]> paths = PathsBetween(Pairs[pair].A, Pairs[pair].B);
            return paths.SelectMany(path => path.Zip(path.Skip(1), (a, b) => (pair, ReferenceCell.PairOf(a, b), 1.0 / paths.Count)));
        }
    }
}
