using NetTopologySuite.Geometries;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>Turns a surveyed line into edges of the wanted sizes. It keeps the corners, and drops the wiggles that a cell could not show.</summary>
internal static class LineDivision
{
    /// <summary>A line is measured in so many steps to a cell.</summary>
    private const int Substeps = 8;

    /// <param name="line">Open or closed.</param>
    /// <param name="sizes">Of the edges.</param>
    /// <param name="tolerance">How far the edges may lie from the line, as a share of their size.</param>
    public static List<Vector3D> Of(LineString line, CellSizes sizes, double tolerance)
    {
        Vector3D[] corners = Simplify([.. line.Coordinates.Select(point => new Vector3D(point.X, point.Y, 0))], sizes, tolerance);
        List<Vector3D> points = [corners[0]];
        foreach ((Vector3D from, Vector3D to) in corners.Zip(corners.Skip(1)).Where(side => side.First != side.Second))
        {
            points.AddRange(Between(from, to, sizes));
            points.Add(to);
        }

        return points;
    }

    /// <summary>Douglas and Peucker's method. The library's has one tolerance for all places.</summary>
    private static Vector3D[] Simplify(Vector3D[] points, CellSizes sizes, double tolerance)
    {
        double[] allowed = Array.ConvertAll(points, point => tolerance * sizes.At(point));
        var kept = new SortedSet<int> { 0, points.Length - 1 };
        var stretches = new Stack<(int First, int Last)>([(0, points.Length - 1)]);
        while (stretches.TryPop(out (int First, int Last) stretch))
        {
            var chord = new LineSegment(points[stretch.First].X, points[stretch.First].Y, points[stretch.Last].X, points[stretch.Last].Y);
            (double excess, int farthest) = Enumerable
                .Range(stretch.First + 1, stretch.Last - stretch.First - 1)
                .Select(point => (chord.Distance(new Coordinate(points[point].X, points[point].Y)) / allowed[point], point))
                .DefaultIfEmpty()
                .Max();
            if (excess > 1)
            {
                kept.Add(farthest);
                stretches.Push((stretch.First, farthest));
                stretches.Push((farthest, stretch.Last));
            }
        }

        return [.. kept.Select(point => points[point])];
    }

    private static IEnumerable<Vector3D> Between(Vector3D from, Vector3D to, CellSizes sizes)
    {
        double length = (to - from).Length;
        List<double> march = [0];
        while (march[^1] < 1)
        {
            march.Add(march[^1] + (sizes.At(from + (march[^1] * (to - from))) / (Substeps * length)));
        }

        double steps = march.Count - 2 + ((1 - march[^2]) / (march[^1] - march[^2]));
        int edges = Math.Max(1, (int)Math.Round(steps / Substeps));
        return from edge in Enumerable.Range(1, edges - 1)
               let step = steps * edge / edges
               select Along(double.Lerp(march[(int)step], march[(int)step + 1], step % 1));

        Vector3D Along(double share) => from + (share * (to - from));
    }
}
