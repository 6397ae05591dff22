using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A plane through a grid that need not follow it. It takes the staircase of faces between the cells on its two sides.
/// Seen along the normal, those faces tile the plane, so their projections have its true area and its true path lengths.
/// </summary>
internal sealed record FracturePlane(Vector3D Point, Vector3D Normal)
{
    /// <summary>The height of a place above the plane (m).</summary>
    public double Height(Vector3D place) => Normal.Dot(place - Point);

    public Vector3D Project(Vector3D place) => place - (Height(place) * Normal);

    /// <summary>The faces between the cells on its two sides, and those of the mesh's edge that lie in it.</summary>
    public Face[] Faces(Mesh mesh) => [.. Between(mesh), .. mesh.Groups[Mesh.Boundary].Faces.Where(face => Holds(mesh, face))];

    private bool Holds(Mesh mesh, Face face) =>
        mesh.NodesOf(face) is var nodes
        && Array.TrueForAll(nodes, node => Math.Abs(Height(mesh.Nodes[node])) <= mesh.Tolerance)
        && mesh.FindFaces(nodes, []).Count == 1;

    private Face[] Between(Mesh mesh)
    {
        bool[] isAbove = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => IsAbove(mesh, cell))];
        (List<Face> faces, List<Face> matches) = ([], []);
        bool[] touchesAbove = new bool[mesh.Nodes.Length];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int node in isAbove[cell] ? mesh.NodesOf(cell) : [])
            {
                touchesAbove[node] = true;
            }
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int side = 0; side < mesh.Reference(cell).Faces.Length && !isAbove[cell]; side++)
            {
                int[] nodes = mesh.NodesOf(new Face(cell, side));
                if (Array.TrueForAll(nodes, node => touchesAbove[node]) && mesh.FindFaces(nodes, matches).Exists(match => isAbove[match.Cell]))
                {
                    faces.Add(new Face(cell, side));
                }
            }
        }

        return faces.TrueForAll(face => mesh.Outward(face).Direction.Dot(Normal) > 1e-7)
            ? [.. faces]
            : throw new ModelException(
                "the cells' faces fold back along this plane; embed it as a surface in the Gmsh mesh, and name its group in 'where'"
            );
    }

    /// <summary>A cell that the plane cuts goes with the centre of its bounding box, so the prisms or tetrahedra of one brick stay together.</summary>
    private bool IsAbove(Mesh mesh, int cell)
    {
        Span<Vector3D> corners = mesh.Corners(cell, stackalloc Vector3D[ReferenceCell.MostCorners]);
        (double lowest, double highest, double slack) = (double.PositiveInfinity, double.NegativeInfinity, mesh.Tolerance);
        foreach (Vector3D corner in corners)
        {
            (lowest, highest) = (Math.Min(lowest, Height(corner)), Math.Max(highest, Height(corner)));
        }

        (Vector3D low, Vector3D high) = Mesh.Bounds(corners);
        return lowest > -slack || (highest > slack && Height(0.5 * (low + high)) > slack);
    }
}
