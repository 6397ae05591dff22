using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The top of a mesh, from which depths count.</summary>
internal sealed class GroundSurface
{
    /// <summary>A face whose normal climbs less than this is upright.</summary>
    private const double LeastRise = 1e-6;

    private readonly Mesh mesh;
    private readonly PlanIndex<Face> index;

    public GroundSurface(Mesh mesh)
    {
        this.mesh = mesh;
        Faces = [.. mesh.Groups[Mesh.Boundary].Faces.Where(face => LooksUp(mesh, face))];
        index = new(mesh, Faces, mesh.NodesOf);
    }

    public Face[] Faces { get; }

    public int[] Nodes => field ??= [.. Faces.SelectMany(mesh.NodesOf).Distinct().Order()];

    public static bool LooksUp(Mesh mesh, Face face) => mesh.Outward(face).Direction.Z > LeastRise;

    public static bool IsUpright(Mesh mesh, Face face) => Math.Abs(mesh.Outward(face).Direction.Z) <= LeastRise;

    /// <summary>The face over a place, with the weights that interpolate to it. Null outside the mesh's plan.</summary>
    public (Face Face, NodeShares Shares)? Over(Vector3D place)
    {
        place = mesh.Project(place);
        (Face, NodeShares)? found = null;
        double highest = double.NegativeInfinity;
        foreach (Face face in index.Over(place))
        {
            if (VerticalLine.Through(mesh, face, place) is { } shares && ElevationOf(shares) > highest)
            {
                found = (face, shares);
                highest = ElevationOf(shares);
            }
        }

        return found;
    }

    /// <summary>NaN outside the mesh's plan.</summary>
    public double ElevationAt(Vector3D place) => Over(place) is { } found ? ElevationOf(found.Shares) : double.NaN;

    public double DepthOf(Vector3D place) => ElevationAt(place) is var ground && double.IsNaN(ground) ? 0 : ground - place.Z;

    private double ElevationOf(NodeShares shares) => shares.Average(node => mesh.Nodes[node].Z);
}
