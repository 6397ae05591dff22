using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>Meshes with the connections of a rectangular grid. One line in y makes a section; one in both x and y, a column.</summary>
internal static class BoxMesh
{
    private static readonly string[] SideNames = ["xmin", "xmax", "ymin", "ymax", "bottom", "top"];

    public static IEnumerable<string> GroupNames => [.. SideNames, "sides", Mesh.Boundary];

    /// <summary>Grid lines whose spacing grows by a constant factor.</summary>
    public static double[] Lines(double from, double to, int cells, double growth = 1) =>
        [
            .. Enumerable
                .Range(0, cells + 1)
                .Select(line =>
                    line == cells ? to
                    : growth == 1 ? from + ((to - from) * line / cells)
                    : from + ((to - from) * (Math.Pow(growth, line) - 1) / (Math.Pow(growth, cells) - 1))
                ),
        ];

    public static Mesh Build(double[] x, double[] y, double[] z, CellShape shape) =>
        Build([x.Length, y.Length, z.Length], (i, j, k) => new(x[i], y[j], z[k]), shape);

    public static Mesh Build(int[] lines, Func<int, int, int, Vector3D> position, CellShape shape)
    {
        long count = (long)lines[0] * lines[1] * lines[2];
        if (count > Mesh.MostNodes)
        {
            throw new ModelException($"the mesh would have {count:N0} nodes, and the limit is {Mesh.MostNodes:N0}");
        }

        // The longest axis varies slowest, which gives the matrices their narrowest band.
        int[] order = [.. Enumerable.Range(0, 3).OrderBy(axis => lines[axis])],
            stride = new int[3];
        (stride[order[0]], stride[order[1]], stride[order[2]]) = (1, lines[order[0]], lines[order[0]] * lines[order[1]]);
        int[][] pieces =
        [
            .. Pieces(shape)
                .Select(piece =>
                    Array.ConvertAll(piece, bits => ((bits & 1) * stride[0]) + (((bits >> 1) & 1) * stride[1]) + ((bits >> 2) * stride[2]))
                ),
        ];
        int cells = lines.Aggregate(pieces.Length, (product, n) => product * Math.Max(1, n - 1));

        var nodes = new Vector3D[count];
        byte[] sides = new byte[count];
        int[] cellNodes = new int[cells * pieces[0].Length],
            at = new int[3];
        for (int node = 0, filled = 0; node < count; node++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                at[axis] = node / stride[axis] % lines[axis];
                sides[node] |= (byte)(
                    lines[axis] == 1
                        ? 0
                        : (
                            at[axis] == 0 ? 1
                            : at[axis] == lines[axis] - 1 ? 2
                            : 0
                        ) << (2 * axis)
                );
            }

            nodes[node] = position(at[0], at[1], at[2]);
            const int UpperSides = 0b101010;
            foreach (int[] piece in (sides[node] & UpperSides) == 0 ? pieces : [])
            {
                foreach (int offset in piece)
                {
                    cellNodes[filled++] = node + offset;
                }
            }
        }

        var mesh = new Mesh(nodes, [.. Enumerable.Repeat(shape, cells)], cellNodes);
        NameSides(mesh, sides);
        return mesh;
    }

    /// <summary>The cells that fill one box of the grid. A corner is numbered x + 2y + 4z.</summary>
    private static int[][] Pieces(CellShape shape) =>
        shape switch
        {
            CellShape.Segment =>
            [
                [0, 4],
            ],
            CellShape.Quadrilateral =>
            [
                [0, 1, 5, 4],
            ],
            CellShape.Triangle =>
            [
                [0, 1, 5],
                [0, 5, 4],
            ],
            CellShape.Hexahedron =>
            [
                [0, 1, 3, 2, 4, 5, 7, 6],
            ],
            CellShape.Prism =>
            [
                [0, 1, 3, 4, 5, 7],
                [0, 3, 2, 4, 7, 6],
            ],

            // Kuhn's six tetrahedra have no obtuse dihedral angle, so they give no negative coupling.
            CellShape.Tetrahedron =>
            [
                [0, 1, 3, 7],
                [0, 3, 2, 7],
                [0, 2, 6, 7],
                [0, 6, 4, 7],
                [0, 4, 5, 7],
                [0, 5, 1, 7],
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };

    private static void NameSides(Mesh mesh, byte[] sides)
    {
        List<Face>[] faces = [.. SideNames.Select(_ => new List<Face>())];
        int[][] cornersOfFace = mesh.Reference(0).Faces;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
            for (int side = 0; side < cornersOfFace.Length; side++)
            {
                int shared = ~0;
                foreach (int corner in cornersOfFace[side])
                {
                    shared &= sides[nodes[corner]];
                }

                if (shared != 0)
                {
                    faces[int.TrailingZeroCount(shared)].Add(new Face(cell, side));
                }
            }
        }

        foreach ((string name, List<Face> members) in SideNames.Zip(faces))
        {
            Add(name, members);
        }

        Add("sides", faces.Take(4).SelectMany(side => side));
        Add(Mesh.Boundary, faces.SelectMany(side => side));

        void Add(string name, IEnumerable<Face> members)
        {
            if (members.Any())
            {
                mesh.AddGroup(name, [], [.. members], []);
            }
        }
    }
}
