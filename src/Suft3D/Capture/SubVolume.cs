using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>
/// The part of a reference cell that belongs to one corner's control volume. It is a hexahedron with its own coordinates ξ, which run from 0 at the corner
/// to 1 at the middle of each of its three edges. Its inner faces, at ξ = 1, lie within the cell. Its outer ones, at ξ = 0, lie on the cell's faces.
/// A pyramid's apex has four edges and no such coordinates.
/// </summary>
internal sealed class SubVolume
{
    public static readonly ReferenceCell Cube = ReferenceCell.Of(CellShape.Hexahedron);

    private static readonly SubVolume[][] All = [.. Enum.GetValues<CellShape>().Select(ReferenceCell.Of).Select(Divide)];

    /// <summary>By corner of <see cref="Cube"/>: the cell's corners whose mean it is.</summary>
    private readonly int[][] means = [];

    /// <summary>Likewise: the Jacobian there, over its mean.</summary>
    private readonly double[] jacobians = [];

    private readonly ReferenceCell cell;
    private readonly int corner;

    private SubVolume(ReferenceCell cell, int corner)
    {
        this.cell = cell;
        this.corner = corner;
        (int A, int B)[] edges = EdgesOf(cell);
        Ends = [.. Enumerable.Range(0, cell.Corners.Length).Where(other => edges.Contains((Math.Min(corner, other), Math.Max(corner, other))))];
        Edges = Array.ConvertAll(Ends, end => Array.IndexOf(edges, (Math.Min(corner, end), Math.Max(corner, end))));
        if (IsApex)
        {
            return;
        }

        means = Array.ConvertAll(Cube.Corners, place => Spanned([.. Ends.Where((_, axis) => place[axis] > 0)]));
        Vector3D[] points = Points(cell.Corners);
        double[] determinants = Array.ConvertAll(Cube.CornerPoints, point => CellFrame.At(points, point, 3).Determinant);
        jacobians = Array.ConvertAll(determinants, determinant => determinant / determinants.Average());
        Vector3D[] inner = [.. Enumerable.Range(0, 3).Select(axis => AreaOf(points, axis, 1))];
        double volume = inner[0].Dot(inner[1].Cross(inner[2]));
        Vector3D[] duals = [.. Enumerable.Range(0, 3).Select(axis => inner[(axis + 1) % 3].Cross(inner[(axis + 2) % 3]) / volume)];
        OuterFromInner = [.. Enumerable.Range(0, 3).Select(axis => AreaOf(points, axis, 0)).Select(area => new Vector3D(area.Dot(duals[0]), area.Dot(duals[1]), area.Dot(duals[2])))];
    }

    /// <summary>By axis: the corner at the far end of its edge.</summary>
    public int[] Ends { get; }

    /// <summary>By axis: its edge's place in <see cref="EdgesOf"/>.</summary>
    public int[] Edges { get; }

    public bool IsApex => Ends.Length > 3;

    /// <summary>By axis: the weights on the three inner flows that give the outer one, if the flux is uniform.</summary>
    public Vector3D[] OuterFromInner { get; } = [];

    public static SubVolume Of(CellShape shape, int corner) => All[(int)shape][corner];

    /// <summary>A cell's edges, each from its lower corner.</summary>
    public static (int A, int B)[] EdgesOf(ReferenceCell cell) =>
        [.. cell.Faces.SelectMany(face => face.Select((corner, place) => (Math.Min(corner, face[(place + 1) % face.Length]), Math.Max(corner, face[(place + 1) % face.Length])))).Distinct().Order()];

    /// <summary>The two axes that run along an outer face.</summary>
    public (int First, int Second) AxesAlong(int face) => ((face + 1) % Ends.Length, (face + 2) % Ends.Length);

    /// <summary>Across the inner face of one axis, the neighbour's axis that carries on another. Both lie in one face of the cell.</summary>
    public int AxisBeyond(int crossed, int along)
    {
        int[] face = Spanned([Ends[crossed], Ends[along]]);
        return Array.FindIndex(Of(cell.Shape, Ends[crossed]).Ends, end => end != corner && face.Contains(end));
    }

    /// <summary>Its eight corners in a cell that has these.</summary>
    public Vector3D[] Points(Vector3D[] corners) =>
        Array.ConvertAll(means, own => corners[corner] + (Vector3D.Sum(own.Select(other => corners[other] - corners[corner])) / own.Length));

    /// <summary>The volume that a unit of ξ stands for at a place, over its mean.</summary>
    public double Stretch(ReadOnlySpan<double> at)
    {
        double sum = 0;
        for (int point = 0; point < jacobians.Length; point++)
        {
            Vector3D place = Cube.Corners[point];
            sum += jacobians[point] * (1 - Math.Abs(place.X - at[0])) * (1 - Math.Abs(place.Y - at[1])) * (1 - Math.Abs(place.Z - at[2]));
        }

        return sum;
    }

    private static SubVolume[] Divide(ReferenceCell cell) => cell.Dimension < 3 ? [] : [.. cell.Corners.Select((_, corner) => new SubVolume(cell, corner))];

    /// <summary>The area of the face at ξ = 0 or 1, as a vector toward growing ξ.</summary>
    private static Vector3D AreaOf(Vector3D[] points, int axis, double level)
    {
        int[] face = Cube.Faces.Single(corners => corners.All(point => Cube.Corners[point][axis] == level));
        Vector3D area = 0.5 * (points[face[2]] - points[face[0]]).Cross(points[face[3]] - points[face[1]]);
        int end = Array.FindIndex(Cube.Corners, place => place[axis] == 1 && place.Dot(place) == 1);
        return Math.Sign(area.Dot(points[end] - points[0])) * area;
    }

    /// <summary>The corners of the edge, face or whole cell that this corner spans with some of its neighbours.</summary>
    private int[] Spanned(int[] ends) =>
        ends.Length switch
        {
            < 2 => [corner, .. ends],
            2 => cell.Faces.Single(face => face.Contains(corner) && ends.All(face.Contains)),
            _ => [.. Enumerable.Range(0, cell.Corners.Length)],
        };
}
