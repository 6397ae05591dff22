using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>One node's share of a face, ∫Ni: its size (m²), and the same along the outward normal.</summary>
internal readonly record struct FaceShare(int Node, int Cell, double Area, Vector3D Outward);

/// <summary>Shares the area of faces among their nodes, in the same way as the cells' volumes.</summary>
internal static class FaceAreas
{
    public static IEnumerable<FaceShare> Share(Mesh mesh, IEnumerable<Face> faces) => faces.SelectMany(face => Share(mesh, face));

    /// <summary>The openings of fractures, where their edges lie on some vertices.</summary>
    public static IEnumerable<FaceShare> OfFractures(Mesh mesh, HashSet<int> vertices) =>
        from cell in mesh.FractureCells
        from side in Enumerable.Range(0, mesh.Reference(cell).Faces.Length)
        let ends = mesh.NodesOf(new Face(cell, side))
        where ends.Select(mesh.Continua.VertexOf).All(vertices.Contains)
        from node in ends
        let outward = mesh.FractureOf(cell)!.Aperture * mesh.Breadth(mesh.Nodes[node].X) / ends.Length * mesh.Outward(new Face(cell, side))
        select new FaceShare(node, cell, outward.Length, outward);

    private static FaceShare[] Share(Mesh mesh, Face face)
    {
        int[] nodes = mesh.NodesOf(face);
        if (nodes.Length == 1)
        {
            return [new(nodes[0], face.Cell, mesh.Thickness, new(0, 0, face.Side == 0 ? -mesh.Thickness : mesh.Thickness))];
        }

        ReferenceCell reference = ReferenceCell.OfFace(nodes.Length);
        FaceShare[] shares = Array.ConvertAll(nodes, node => new FaceShare(node, face.Cell, 0, default));
        foreach (ShapeFunctions point in reference.GaussPoints)
        {
            Vector3D first = default,
                second = nodes.Length == 2 ? new(0, -1, 0) : default;
            double radius = 0;
            for (int a = 0; a < nodes.Length; a++)
            {
                Vector3D offset = mesh.Nodes[nodes[a]] - mesh.Nodes[nodes[0]];
                first += point.Slopes[a].X * offset;
                second += point.Slopes[a].Y * offset;
                radius += point.Values[a] * mesh.Nodes[nodes[a]].X;
            }

            Vector3D outward = reference.GaussWeight * mesh.Breadth(radius) * first.Cross(second);
            for (int a = 0; a < nodes.Length; a++)
            {
                shares[a] = shares[a] with
                {
                    Area = shares[a].Area + (point.Values[a] * outward.Length),
                    Outward = shares[a].Outward + (point.Values[a] * outward),
                };
            }
        }

        return shares;
    }
}
