using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>Meshes with the connections of a rectangular grid. One line in y makes a section; one in both x and y, a column.</summary>
internal static class BoxMesh
{
    /// <summary>A node has a bit for each of <see cref="SideNames"/> that it lies on.</summary>
    private const int UpperSides = 0b101010;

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

    public static Mesh Build(double[] x, double[] y, double[] z, CellShape shape, Decomposer? decomposer = null) =>
        Build([x.Length, y.Length, z.Length], (i, j, k) => new(x[i], y[j], z[k]), shape, decomposer?.Divide(PlanCells.OfGrid(x, y)));

    /// <summary>With a partition, it builds only this rank's part. Nodes are placed in the order of their numbers.</summary>
    public static Mesh Build(int[] lines, Func<int, int, int, Vector3D> position, CellShape shape, Partition? partition = null)
    {
        var grid = new GridNumbering(lines);
        long count = partition is null ? grid.Count : (long)lines[2] * partition.HoldsPoint.Count(isHeld => isHeld);
        if (count > Mesh.MostNodes)
        {
            throw new ModelException($"the mesh would have {count:N0} nodes{(partition is null ? "" : " on one rank")}, and the limit is {Mesh.MostNodes:N0}");
        }

        long[]? held = partition is null ? null : grid.Over(partition.HoldsPoint);
        long[][] pieces = [.. Pieces(shape).Select(piece => Array.ConvertAll(piece, bits => grid.NumberOf(bits & 1, (bits >> 1) & 1, bits >> 2)))];
        int planCells = partition?.HoldsCell.Count(isHeld => isHeld) ?? (Math.Max(lines[0] - 1, 1) * Math.Max(lines[1] - 1, 1));
        int cells = pieces.Length * planCells * (lines[2] - 1);
        var nodes = new Vector3D[count];
        byte[] sides = new byte[count];
        int[] cellNodes = new int[cells * pieces[0].Length];
        long[] cellKeys = new long[held is null ? 0 : cells];
        int cell = 0;
        for (int node = 0; node < count; node++)
        {
            long number = held?[node] ?? node;
            (int i, int j, int k) = (grid.LineOf(number, 0), grid.LineOf(number, 1), grid.LineOf(number, 2));
            nodes[node] = position(i, j, k);
            sides[node] = (byte)(SidesOf(i, lines[0]) | (SidesOf(j, lines[1]) << 2) | (SidesOf(k, lines[2]) << 4));
            bool startsCells = (sides[node] & UpperSides) == 0 && partition?.HoldsCell[grid.PlanCellOf(number)] != false;
            for (int piece = 0; piece < pieces.Length && startsCells; piece++)
            {
                AddCell(number, piece);
            }
        }

        var mesh = new Mesh(nodes, [.. Enumerable.Repeat(shape, cells)], cellNodes);
        if (held is not null)
        {
            mesh.Join(new(partition!, Array.ConvertAll(held, number => (number, grid.PlanPointOf(number))), nodes, cellKeys));
        }

        NameSides(mesh, sides);
        return mesh;

        void AddCell(long lowestCorner, int piece)
        {
            long[] offsets = pieces[piece];
            for (int corner = 0; corner < offsets.Length; corner++)
            {
                long number = lowestCorner + offsets[corner];
                cellNodes[(cell * offsets.Length) + corner] = held is null ? (int)number : Array.BinarySearch(held, number);
            }

            if (held is not null)
            {
                cellKeys[cell] = (lowestCorner * pieces.Length) + piece;
            }

            cell++;
        }
    }

    /// <summary>1 for the first line along an axis, and 2 for the last. An axis with one line has no sides.</summary>
    private static int SidesOf(int line, int lines) =>
        lines == 1 ? 0
        : line == 0 ? 1
        : line == lines - 1 ? 2
        : 0;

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
            if (mesh.Ranks.Any(members.Any()))
            {
                mesh.AddGroup(name, [], [.. members], []);
            }
        }
    }
}
