using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The Jacobian of the map from a reference cell, at one point: the rows of its inverse, and its determinant.</summary>
internal readonly record struct CellFrame(Vector3D First, Vector3D Second, Vector3D Third, double Determinant)
{
    /// <summary>A section lies in x and z, and a column along z. Unit vectors stand in for the missing directions, which for a fracture or a pipe are its own normals.</summary>
    public static CellFrame At(ReadOnlySpan<Vector3D> corners, ShapeFunctions point, int dimension, bool isEmbedded = false)
    {
        Vector3D a = default,
            b = default,
            c = default;
        for (int corner = 1; corner < corners.Length; corner++)
        {
            // Differences from the first corner keep their digits at map coordinates.
            Vector3D offset = corners[corner] - corners[0],
                slope = point.Slopes[corner];
            a += slope.X * offset;
            b += slope.Y * offset;
            c += slope.Z * offset;
        }

        b =
            dimension >= 2 ? b
            : !isEmbedded ? new(1, 0, 0)
            : a.Y == 0 ? new Vector3D(a.Z, 0, -a.X).Direction
            : new Vector3D(a.Y, -a.X, 0).Direction;
        c =
            dimension == 3 ? c
            : isEmbedded ? a.Cross(b).Direction
            : new(0, dimension == 2 ? -1 : 1, 0);
        double determinant = a.Dot(b.Cross(c)),
            inverse = 1 / determinant;
        return new(inverse * b.Cross(c), inverse * c.Cross(a), inverse * a.Cross(b), determinant);
    }

    public Vector3D Gradient(Vector3D slope) => (slope.X * First) + (slope.Y * Second) + (slope.Z * Third);

    public Vector3D ToReference(Vector3D offset) => new(First.Dot(offset), Second.Dot(offset), Third.Dot(offset));
}
