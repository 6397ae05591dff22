using System.Numerics;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>Halves every edge of a mesh. The cells fill the same space, and every group keeps its extent.</summary>
internal sealed class Subdivision
{
    private readonly Mesh mesh;
    private readonly List<Vector3D> nodes;
    private readonly Dictionary<(int, int, int), int> middles = [];
    private readonly List<CellShape> shapes = [];
    private readonly List<int> cellNodes = [];

    /// <summary>For each corner of each new cell: the corners of the old cell that it is the middle of, one bit each.</summary>
    private readonly List<byte> parents = [];

    private readonly int[] firstChild;

    private Subdivision(Mesh mesh)
    {
        this.mesh = mesh;
        nodes = [.. mesh.Nodes];
        firstChild = new int[mesh.CellCount + 1];
    }

    /// <summary>The mesh must not have its fractures yet.</summary>
    public static Mesh Of(Mesh mesh) => new Subdivision(mesh).Build();

    /// <summary>The corners whose middle lies halfway between two: those two, the four of their face, or all.</summary>
    private static int Between(ReferenceCell cell, int a, int b)
    {
        int shared = (1 << cell.Corners.Length) - 1;
        foreach (int[] face in cell.Faces.Where(face => face.Contains(a) && face.Contains(b)))
        {
            shared &= face.Sum(corner => 1 << corner);
        }

        return a == b ? 1 << a : shared;
    }

    /// <summary>The cells that are left in the middle once each corner has its own. Each corner of them lies between two old ones.</summary>
    private static IEnumerable<(CellShape Shape, (int, int)[] Corners)> Inner(CellShape shape, Vector3D[] corners)
    {
        switch (shape)
        {
            case CellShape.Triangle:
                return [(shape, [(0, 1), (1, 2), (2, 0)])];
            case CellShape.Prism:
                return [(shape, [(0, 1), (1, 2), (2, 0), (0, 4), (1, 5), (2, 3)]), (shape, [(0, 4), (1, 5), (2, 3), (3, 4), (4, 5), (5, 3)])];
            case CellShape.Pyramid:
                return Enumerable
                    .Range(0, 4)
                    .Select(side => (CellShape.Tetrahedron, ((int, int)[])[(side, (side + 1) % 4), (0, 2), (side, 4), ((side + 1) % 4, 4)]))
                    .Append((shape, [(0, 4), (3, 4), (2, 4), (1, 4), (0, 2)]));
            case CellShape.Tetrahedron:
                // The octahedron is cut along its shortest diagonal, from the middle of edge ab to that of cd.
                (int a, int b, int c, int d) = (((int A, int B, int C, int D)[])[(0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2)]).MinBy(order =>
                    (corners[order.A] - corners[order.C] + (corners[order.B] - corners[order.D])).Length
                );
                (int, int)[] ring = [(a, c), (a, d), (b, d), (b, c)];
                return Enumerable.Range(0, 4).Select(k => (shape, ((int, int)[])[(a, b), (c, d), ring[k], ring[(k + 1) % 4]]));
            default:
                return [];
        }
    }

    private Mesh Build()
    {
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Split(cell);
            firstChild[cell + 1] = shapes.Count;
        }

        var fine = new Mesh([.. nodes], [.. shapes], [.. cellNodes]) { Thickness = mesh.Thickness, IsAxisymmetric = mesh.IsAxisymmetric };
        foreach ((string name, MeshGroup group) in mesh.Groups)
        {
            Face[] faces = [.. group.Faces.SelectMany(face => ChildrenOf(face, fine))];
            fine.AddGroup(name, [.. group.Cells.SelectMany(ChildrenOf)], faces, PointsAndLines(group), group.HasNodesOfCells);
            fine.Groups[name] = fine.Groups[name] with { Lines = group.Lines };
        }

        return fine;
    }

    private void Split(int cell)
    {
        ReferenceCell reference = mesh.Reference(cell);
        Vector3D[] corners = [.. mesh.NodesOf(cell).ToArray().Select(node => mesh.Nodes[node])];
        IEnumerable<int> all = Enumerable.Range(0, corners.Length);
        var atCorners = all.Select(corner => (reference.Shape, all.Select(other => (corner, other)).ToArray()));
        foreach ((CellShape shape, (int A, int B)[] pairs) in atCorners.Concat(Inner(reference.Shape, corners)))
        {
            shapes.Add(shape);
            foreach ((int a, int b) in pairs)
            {
                int between = Between(reference, a, b);
                parents.Add((byte)between);
                cellNodes.Add(MiddleOf(cell, between));
            }

            if (shape == CellShape.Tetrahedron && IsLastInsideOut())
            {
                cellNodes.Reverse(cellNodes.Count - 2, 2);
                parents.Reverse(parents.Count - 2, 2);
            }
        }
    }

    private bool IsLastInsideOut()
    {
        Vector3D origin = nodes[cellNodes[^4]];
        return (nodes[cellNodes[^3]] - origin).Cross(nodes[cellNodes[^2]] - origin).Dot(nodes[cellNodes[^1]] - origin) < 0;
    }

    private int MiddleOf(int cell, int corners)
    {
        int[] old = [.. mesh.NodesOf(cell).ToArray().Where((_, corner) => (corners & (1 << corner)) != 0).Order()];
        if (BitOperations.PopCount((uint)corners) == 1)
        {
            return old[0];
        }

        // Its lowest three nodes name a face. The middle of a whole cell is shared with no other.
        (int, int, int) key = old.Length > 4 ? (cell, -1, -1) : (old[0], old[1], old.Length > 2 ? old[2] : -1);
        if (middles.TryAdd(key, nodes.Count))
        {
            (Vector3D lowest, Vector3D highest) = Mesh.Bounds([.. old.Select(node => mesh.Nodes[node])]);
            Vector3D middle = mesh.Centre(old);

            // The middle of a brick's face must equal those of its edges to the last bit, or the new cells would not be bricks.
            Vector3D ofBox = 0.5 * (lowest + highest);
            nodes.Add((middle - ofBox).Length <= 1e-6 * mesh.Tolerance ? ofBox : middle);
        }

        return middles[key];
    }

    private IEnumerable<int> ChildrenOf(int cell) => Enumerable.Range(firstChild[cell], firstChild[cell + 1] - firstChild[cell]);

    private IEnumerable<Face> ChildrenOf(Face face, Mesh fine)
    {
        int corners = mesh.Reference(face.Cell).Faces[face.Side].Sum(corner => 1 << corner);
        return from child in ChildrenOf(face.Cell)
               from side in fine.Reference(child).Faces.Index()
               where side.Item.All(corner => (parents[fine.FirstCorner(child) + corner] & ~corners) == 0)
               select new Face(child, side.Index);
    }

    /// <summary>The nodes that a group has beyond those of its cells and faces, and the middles of the edges between them.</summary>
    private IEnumerable<int> PointsAndLines(MeshGroup group)
    {
        HashSet<int> own = [.. group.Nodes];
        own.ExceptWith(group.HasNodesOfCells ? group.Cells.SelectMany(cell => mesh.NodesOf(cell).ToArray()) : []);
        own.ExceptWith(group.Faces.SelectMany(mesh.NodesOf));
        return own.Count == 0
            ? []
            : own.Concat(
                from middle in middles
                where middle.Key is (_, >= 0, -1) && own.IsSupersetOf([middle.Key.Item1, middle.Key.Item2])
                select middle.Value
            );
    }
}
