using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The places at which a vertical line crosses the faces of a mesh.</summary>
internal static class VerticalLine
{
    /// <summary>How far outside a face the line may pass and still count, as a share of the face.</summary>
    private const double Slack = 1e-6;

    /// <summary>The weights that interpolate to each crossing, lowest first.</summary>
    public static NodeShares[] Through(Mesh mesh, Vector3D point)
    {
        point = mesh.Project(point);
        double tolerance = mesh.Tolerance;
        var crossings = new List<NodeShares>();
        Span<Vector3D> buffer = stackalloc Vector3D[ReferenceCell.MostCorners];
        for (int cell = 0; cell < mesh.RockCellCount; cell++)
        {
            (Vector3D low, Vector3D high) = Mesh.Bounds(mesh.Corners(cell, buffer));
            if (point.X < low.X - tolerance || point.X > high.X + tolerance || point.Y < low.Y - tolerance || point.Y > high.Y + tolerance)
            {
                continue;
            }

            crossings.AddRange(Through(mesh, cell, point));
        }

        return [.. crossings.OrderBy(crossing => crossing.Average(node => mesh.Nodes[node].Z))];
    }

    /// <summary>The crossings of one cell's faces.</summary>
    public static IEnumerable<NodeShares> Through(Mesh mesh, int cell, Vector3D point) =>
        Enumerable.Range(0, mesh.Reference(cell).Faces.Length).Select(side => Through(mesh, new Face(cell, side), point)).OfType<NodeShares>();

    /// <summary>The crossing of one face, if there is one.</summary>
    public static NodeShares? Through(Mesh mesh, Face face, Vector3D point)
    {
        int[] nodes = mesh.NodesOf(face);
        return Weights(Array.ConvertAll(nodes, node => (mesh.Nodes[node] - point) with { Z = 0 }), mesh.Tolerance) is { } weights ? new(nodes, weights) : null;
    }

    /// <summary>
    /// The weights of the origin in a face's plan, or null if it lies outside or the face is upright.
    /// They are Wachspress's coordinates: barycentric on a triangle, and bilinear on a parallelogram.
    /// </summary>
    private static double[]? Weights(Vector3D[] corners, double tolerance)
    {
        int count = corners.Length;
        if (count == 1)
        {
            return [1];
        }

        // The length, or twice the area, that each side makes with the origin.
        double[] spans = count == 2 ? [corners[1].X, -corners[0].X] : [.. corners.Select((corner, k) => corner.Cross(corners[(k + 1) % count]).Z)];
        double whole = spans.Sum();
        double size = count == 2 ? 1 : corners.Max(corner => (corner - corners[0]).Length);
        if (Math.Abs(whole) <= tolerance * size || spans.Any(span => span / whole < -Slack))
        {
            return null;
        }

        double[] weights = count == 2 ? spans : [.. Enumerable.Range(0, count).Select(Wachspress)];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);

        double Wachspress(int corner)
        {
            double turn = (corners[corner] - corners[(corner + count - 1) % count]).Cross(corners[(corner + 1) % count] - corners[corner]).Z;
            return Enumerable.Range(1, count - 2).Aggregate(turn, (product, step) => product * spans[(corner + step) % count]);
        }
    }
}
