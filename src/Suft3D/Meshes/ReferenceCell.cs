using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>A cell shape in its own coordinates, each from 0 to 1: corners, faces, shape functions and Gauss points.</summary>
internal sealed class ReferenceCell
{
    public const int MostCorners = 8;
    public const int MostPairs = MostCorners * (MostCorners - 1) / 2;

    private static readonly double[] LineGauss = [0.5 - (0.5 / Math.Sqrt(3)), 0.5 + (0.5 / Math.Sqrt(3))];
    private static readonly Vector3D[] TriangleGauss = [new(1.0 / 6, 1.0 / 6, 0), new(2.0 / 3, 1.0 / 6, 0), new(1.0 / 6, 2.0 / 3, 0)];
    private static readonly Vector3D[] SquareGauss = [.. from y in LineGauss from x in LineGauss select new Vector3D(x, y, 0)];
    private static readonly Vector3D[] TriangleCorners = [new(0, 0, 0), new(1, 0, 0), new(0, 1, 0)];
    private static readonly Vector3D[] SquareCorners = [new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0)];

    private static readonly ReferenceCell[] All =
    [
        new(
            CellShape.Segment,
            1,
            1,
            [new(0, 0, 0), new(1, 0, 0)],
            SquareGauss[..2],
            [1, 0],
            [
                [0],
                [1],
            ]
        ),
        new(
            CellShape.Triangle,
            2,
            0.5,
            TriangleCorners,
            TriangleGauss,
            [0, 2, 1],
            [
                [0, 1],
                [1, 2],
                [2, 0],
            ]
        ),
        new(
            CellShape.Quadrilateral,
            2,
            1,
            SquareCorners,
            SquareGauss,
            [0, 3, 2, 1],
            [
                [0, 1],
                [1, 2],
                [2, 3],
                [3, 0],
            ]
        ),
        new(
            CellShape.Tetrahedron,
            3,
            1.0 / 6,
            [.. TriangleCorners, new(0, 0, 1)],
            [new(0.25, 0.25, 0.25)],
            [0, 2, 1, 3],
            [
                [0, 2, 1],
                [0, 1, 3],
                [1, 2, 3],
                [2, 0, 3],
            ]
        ),
        // A pyramid is a hexahedron whose top face has shrunk to a point.
        new(
            CellShape.Pyramid,
            3,
            1,
            [.. SquareCorners, new(0.5, 0.5, 1)],
            Stack(SquareGauss, LineGauss),
            [0, 3, 2, 1, 4],
            [
                [0, 3, 2, 1],
                [0, 1, 4],
                [1, 2, 4],
                [2, 3, 4],
                [3, 0, 4],
            ]
        ),
        new(
            CellShape.Prism,
            3,
            0.5,
            Stack(TriangleCorners, [0, 1]),
            Stack(TriangleGauss, LineGauss),
            [0, 2, 1, 3, 5, 4],
            [
                [0, 2, 1],
                [3, 4, 5],
                [0, 1, 4, 3],
                [1, 2, 5, 4],
                [2, 0, 3, 5],
            ]
        ),
        new(
            CellShape.Hexahedron,
            3,
            1,
            Stack(SquareCorners, [0, 1]),
            Stack(SquareGauss, LineGauss),
            [0, 3, 2, 1, 4, 7, 6, 5],
            [
                [0, 3, 2, 1],
                [4, 5, 6, 7],
                [0, 1, 5, 4],
                [1, 2, 6, 5],
                [2, 3, 7, 6],
                [3, 0, 4, 7],
            ]
        ),
    ];

    private ReferenceCell(CellShape shape, int dimension, double size, Vector3D[] corners, Vector3D[] gauss, int[] mirrored, int[][] faces)
    {
        (Shape, Dimension, Corners, Mirrored, Faces) = (shape, dimension, corners, mirrored, faces);
        GaussWeight = size / gauss.Length;
        Centre = Vector3D.Sum(gauss) / gauss.Length;
        GaussPoints = [.. gauss.Select(At)];
        CornerPoints = [.. corners.Select(At)];
        Pairs = [.. from b in Enumerable.Range(0, corners.Length) from a in Enumerable.Range(0, b) select (a, b)];
    }

    public CellShape Shape { get; }

    public int Dimension { get; }

    public Vector3D[] Corners { get; }

    public Vector3D Centre { get; }

    /// <summary>The order of corners that turns the cell inside out.</summary>
    public int[] Mirrored { get; }

    /// <summary>The corners of each face, anticlockwise seen from outside.</summary>
    public int[][] Faces { get; }

    /// <summary>Every pair of corners.</summary>
    public (int A, int B)[] Pairs { get; }

    public ShapeFunctions[] GaussPoints { get; }

    public double GaussWeight { get; }

    public ShapeFunctions[] CornerPoints { get; }

    public static ReferenceCell Of(CellShape shape) => All[(int)shape];

    /// <summary>The place in <see cref="Pairs"/> of two different corners.</summary>
    public static int PairOf(int a, int b) => a < b ? (b * (b - 1) / 2) + a : (a * (a - 1) / 2) + b;

    /// <summary>The shape of a face with two, three or four corners.</summary>
    public static ReferenceCell OfFace(int corners) => Of(CellShape.Segment + (byte)(corners - 2));

    public ShapeFunctions At(Vector3D point)
    {
        (double x, double y, double z) = point;
        ShapeFunctions plan = Shape switch
        {
            CellShape.Segment => new([1 - x, x], [new(-1, 0, 0), new(1, 0, 0)]),
            CellShape.Triangle or CellShape.Prism => new([1 - x - y, x, y], [new(-1, -1, 0), new(1, 0, 0), new(0, 1, 0)]),
            CellShape.Tetrahedron => new([1 - x - y - z, x, y, z], [new(-1, -1, -1), new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)]),
            _ => new(
                [(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y],
                [new(y - 1, x - 1, 0), new(1 - y, -x, 0), new(y, x, 0), new(-y, 1 - x, 0)]
            ),
        };
        if (plan.Values.Length == Corners.Length)
        {
            return plan;
        }

        var solid = new ShapeFunctions(new double[Corners.Length], new Vector3D[Corners.Length]);
        for (int below = 0; below < plan.Values.Length; below++)
        {
            int above = Math.Min(below + plan.Values.Length, Corners.Length - 1);
            var upward = new Vector3D(0, 0, plan.Values[below]);
            solid.Values[below] = (1 - z) * plan.Values[below];
            solid.Slopes[below] = ((1 - z) * plan.Slopes[below]) - upward;
            solid.Values[above] += z * plan.Values[below];
            solid.Slopes[above] += (z * plan.Slopes[below]) + upward;
        }

        return solid;
    }

    private static Vector3D[] Stack(Vector3D[] plan, double[] levels) => [.. from z in levels from point in plan select point with { Z = z }];
}

/// <summary>The shape functions of a cell at one point, and their slopes in the cell's own coordinates.</summary>
internal sealed record ShapeFunctions(double[] Values, Vector3D[] Slopes);
