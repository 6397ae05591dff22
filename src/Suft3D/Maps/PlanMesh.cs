using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using NetTopologySuite.Triangulate.QuadEdge;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>Triangles in plan, each anticlockwise.</summary>
internal sealed record PlanMesh(Vector3D[] Points, int[][] Triangles)
{
    /// <summary>A triangle whose area is under this share of its side squared is three points of one straight line.</summary>
    private const double FlatShare = 1e-7;

    /// <summary>Each triangle's sides, in its own direction.</summary>
    public IEnumerable<(int From, int To)> Sides => Triangles.SelectMany(corners => ((int, int)[])[(corners[0], corners[1]), (corners[1], corners[2]), (corners[2], corners[0])]);

    /// <summary>The Delaunay triangles of some points whose centres lie in an area.</summary>
    public static PlanMesh Delaunay(Vector3D[] points, Footprint area)
    {
        // Map coordinates would spend their digits on the distance from the origin.
        Envelope box = area.Shape.EnvelopeInternal;
        var origin = new Vector3D(box.MinX, box.MinY, 0);
        double margin = box.Diameter;
        var frame = new Envelope(-margin, box.Width + margin, -margin, box.Height + margin);

        // Each point is sought from the last, so they go in strips, up one and down the next. A vertex's Z is its number.
        double strip = box.Width / Math.Sqrt(points.Length);
        IEnumerable<Vertex> sites =
            from entry in points.Index()
            let local = entry.Item - origin
            let column = (int)(local.X / strip)
            orderby column, column % 2 == 0 ? local.Y : -local.Y
            select new Vertex(local.X, local.Y, entry.Index);
        IEnumerable<Vertex> guards = from x in (double[])[frame.MinX, frame.MaxX] from y in (double[])[frame.MinY, frame.MaxY] select new Vertex(x, y, -1);
        var subdivision = new QuadEdgeSubdivision(frame, 0);
        new IncrementalDelaunayTriangulator(subdivision).InsertSites([.. guards, .. sites]);

        IEnumerable<int[]> triangles = subdivision.GetTriangleVertices(includeFrame: false).Select(corners => Array.ConvertAll(corners, corner => (int)corner.Z));
        return new(points, [.. triangles.Where(corners => !corners.Contains(-1) && IsInside(corners))]);

        bool IsInside(int[] corners)
        {
            Vector3D first = points[corners[1]] - points[corners[0]];
            Vector3D second = points[corners[2]] - points[corners[0]];
            return first.Cross(second).Z > FlatShare * first.Dot(first) && area.Contains(points[corners[0]] + ((first + second) / 3));
        }
    }

    /// <summary>The same with its points numbered along its longer axis, so that neighbours lie close in memory. Unused points are dropped.</summary>
    public PlanMesh Sorted()
    {
        int axis = Points.Max(point => point.X) - Points.Min(point => point.X) >= Points.Max(point => point.Y) - Points.Min(point => point.Y) ? 0 : 1;
        int[] order = [.. Triangles.SelectMany(corners => corners).Distinct().OrderBy(point => Points[point][axis]).ThenBy(point => Points[point][1 - axis])];
        int[] numbers = new int[Points.Length];
        foreach ((int number, int point) in order.Index())
        {
            numbers[point] = number;
        }

        IEnumerable<int[]> triangles = Triangles.Select(corners => Array.ConvertAll(corners, corner => numbers[corner]));
        return new(Array.ConvertAll(order, point => Points[point]), [.. triangles.OrderBy(corners => corners.Min())]);
    }
}
