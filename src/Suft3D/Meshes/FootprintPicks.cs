using Suft3D.Maps;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The nodes and faces of a mesh that polygons or lines in plan stand for.</summary>
internal static class FootprintPicks
{
    /// <summary>A line takes an upright face whose centre lies within this share of the face's width.</summary>
    private const double AlongFace = 0.25;

    /// <summary>A line is followed in steps of this share of the narrowest cell beside it.</summary>
    private const double StepShare = 0.25;

    /// <summary>A line takes the upright faces along it.</summary>
    public static double ShareOf(Footprint footprint, Mesh mesh, Face face)
    {
        int[] nodes = mesh.NodesOf(face);
        Vector3D[] corners = Array.ConvertAll(nodes, node => mesh.Nodes[node]);
        if (!GroundSurface.IsUpright(mesh, face))
        {
            return footprint.IsArea ? footprint.ShareOf(corners) : 0;
        }

        // A mesh's side and a polygon that was drawn along it differ by rounding, or by the wiggles that the mesh leaves out.
        Vector3D centre = mesh.Centre(nodes);
        double width = corners.Max(corner => (corner - corners[0]).HorizontalLength);
        return footprint.Contains(centre) || footprint.DistanceToEdge(centre) <= AlongFace * width ? 1 : 0;
    }

    /// <summary>Those of some nodes that lie in a polygon. Of a line, those that are the nearest in plan to some point of it, within a cell.</summary>
    public static int[] Nodes(Footprint footprint, Mesh mesh, int[] nodes)
    {
        IGrouping<Vector3D, int>[] verticals = [.. nodes.GroupBy(node => mesh.Nodes[node] with { Z = 0 })];
        if (footprint.IsArea)
        {
            return [.. verticals.Where(vertical => footprint.Contains(vertical.Key) || footprint.DistanceToEdge(vertical.Key) <= mesh.Tolerance).SelectMany(own => own).Order()];
        }

        IEnumerable<(long Key, Vector3D Place, double Width)> own =
            from vertical in verticals
            where mesh.Owns(vertical.First())
            let width = CellWidthAt(mesh, vertical.First())
            where footprint.DistanceToEdge(vertical.Key) <= width
            select (mesh.Subdomain.KeyOf(mesh.Continua.VertexOf(vertical.First())), vertical.Key, width);
        (long Key, Vector3D Place, double Width)[] near = [.. mesh.Ranks.Concat(own.ToArray()).OrderBy(vertical => vertical.Key)];
        if (near.Length == 0)
        {
            return [];
        }

        var nearest = new NearestPoint(Array.ConvertAll(near, vertical => vertical.Place));
        HashSet<Vector3D> picked = [.. footprint.Samples(StepShare * near.Min(vertical => vertical.Width)).Select(sample => near[nearest.To(sample)].Place)];
        return [.. verticals.Where(vertical => picked.Contains(vertical.Key)).SelectMany(vertical => vertical).Order()];
    }

    private static double CellWidthAt(Mesh mesh, int node) =>
        mesh.CellsAround(node).ToArray().SelectMany(cell => mesh.NodesOf(cell).ToArray()).Max(other => (mesh.Nodes[other] - mesh.Nodes[node]).HorizontalLength);
}
