using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A point in a mesh: its cell, and the weights that interpolate to it.</summary>
internal sealed record PointLocation(int Cell, NodeShares Shares)
{
    /// <summary>A point lies on a fracture's cell if it is within this share of the cell's size.</summary>
    private const double OnFace = 1e-6;

    /// <summary>Stands for one that another rank answers for.</summary>
    public static PointLocation Elsewhere { get; } = new(0, NodeShares.None);

    public bool IsHere => Shares.Nodes.Length > 0;

    /// <summary>Finds many points in one pass over the cells. A point outside the mesh gets null.</summary>
    public static PointLocation?[] Find(Mesh mesh, IReadOnlyList<Vector3D> points)
    {
        int axis = mesh.Dimension == 1 ? 2 : 0;
        int[] order = [.. Enumerable.Range(0, points.Count)];
        Vector3D[] projected = [.. points.Select(mesh.Project)];
        double[] keys = Array.ConvertAll(projected, point => point[axis]);
        Array.Sort(keys, order);

        var found = new PointLocation?[points.Count];
        var slack = new Vector3D(mesh.Tolerance, mesh.Tolerance, mesh.Tolerance);
        Span<Vector3D> buffer = stackalloc Vector3D[ReferenceCell.MostCorners];
        for (int cell = 0, missing = points.Count; cell < mesh.RockCellCount && missing > 0; cell++)
        {
            Span<Vector3D> corners = mesh.Corners(cell, buffer);
            (Vector3D low, Vector3D high) = Mesh.Bounds(corners);
            (low, high) = (low - slack, high + slack);
            int first = Array.BinarySearch(keys, low[axis]);
            for (int k = first < 0 ? ~first : first; k < keys.Length && keys[k] <= high[axis]; k++)
            {
                Vector3D point = projected[order[k]];
                if (
                    found[order[k]] is null
                    && Vector3D.Min(Vector3D.Max(point, low), high) == point
                    && Weights(mesh.Reference(cell), corners, point, 1e-6 + (mesh.Tolerance / (high - low).Length)) is { } weights
                )
                {
                    found[order[k]] = new PointLocation(cell, new NodeShares([.. mesh.NodesOf(cell)], weights));
                    missing--;
                }
            }
        }

        return found;
    }

    /// <summary>Finds a point in the fracture that it lies on, if there is one.</summary>
    public static PointLocation? OnFracture(Mesh mesh, Vector3D point)
    {
        point = mesh.Project(point);
        var slack = new Vector3D(mesh.Tolerance, mesh.Tolerance, mesh.Tolerance);
        Span<Vector3D> buffer = stackalloc Vector3D[ReferenceCell.MostCorners];
        foreach (int cell in mesh.FractureCells)
        {
            Span<Vector3D> corners = mesh.Corners(cell, buffer);
            (Vector3D low, Vector3D high) = Mesh.Bounds(corners);
            bool isNear = Vector3D.Min(Vector3D.Max(point, low - slack), high + slack) == point;
            if (isNear && Weights(mesh.Reference(cell), corners, point, OnFace, isEmbedded: true) is { } weights)
            {
                Vector3D miss = corners[0] - point;
                for (int corner = 1; corner < corners.Length; corner++)
                {
                    miss += weights[corner] * (corners[corner] - corners[0]);
                }

                if (miss.Length <= OnFace * (high - low).Length)
                {
                    return new(cell, new NodeShares([.. mesh.NodesOf(cell)], weights));
                }
            }
        }

        return null;
    }

    /// <summary>Inverts the cell's map by Newton's method. A point is inside if no shape function is negative there.</summary>
    public static double[]? Weights(ReferenceCell reference, ReadOnlySpan<Vector3D> corners, Vector3D point, double slack, bool isEmbedded = false)
    {
        // A pyramid's map is singular at its apex.
        if (corners.IndexOf(point) is >= 0 and int exact)
        {
            return reference.CornerPoints[exact].Values;
        }

        Vector3D local = reference.Centre;
        for (int iteration = 0; iteration < 30; iteration++)
        {
            ShapeFunctions functions = reference.At(local);
            Vector3D miss = point - corners[0];
            for (int corner = 1; corner < corners.Length; corner++)
            {
                miss -= functions.Values[corner] * (corners[corner] - corners[0]);
            }

            Vector3D step = CellFrame.At(corners, functions, reference.Dimension, isEmbedded).ToReference(miss);
            step = isEmbedded ? new(step.X, reference.Dimension > 1 ? step.Y : 0, 0) : step;
            local += step;
            if (step.Length < 1e-9)
            {
                double[] weights = reference.At(local).Values;
                double inside = weights.Sum(weight => Math.Max(weight, 0));
                return weights.Min() < -slack ? null : Array.ConvertAll(weights, weight => Math.Max(weight, 0) / inside);
            }
        }

        return null;
    }
}
