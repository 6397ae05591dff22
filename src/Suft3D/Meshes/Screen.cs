using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A vertical screen laid on a mesh. Each part of its length belongs to the nearest node, or equally to those that tie.
/// Where that node is off the screen's axis, the part acts through the weights that interpolate to the axis.
/// </summary>
/// <param name="Shares">The nodes, lowest first, with their shares of the length.</param>
/// <param name="Foot">The bottom of the screen, as it was asked for.</param>
/// <param name="Length">0 for a point.</param>
/// <param name="Moved">The farthest that any part had to move to reach its node, in plan for a screen (m).</param>
internal sealed record Screen(NodeShares Shares, Vector3D Foot, double Length, double Moved)
{
    /// <summary>A smaller weight is rounding.</summary>
    private const double LeastWeight = 1e-6;

    /// <summary>By vertex of the screen that is off its axis: the vertices that interpolate to the axis beside it.</summary>
    public IReadOnlyDictionary<int, NodeShares> Axis { get; init; } = new Dictionary<int, NodeShares>();

    /// <summary>Whether this rank has it. On any other it has no nodes.</summary>
    public bool IsHere => Shares.Nodes.Length > 0;

    /// <summary>Lays a screen whose two ends are inside the mesh.</summary>
    public static Screen Lay(Mesh mesh, Vector3D foot, double length)
    {
        Screen nearest = OnNearestNodes(mesh, foot, length);
        return nearest.Moved == 0 || (mesh.IsAxisymmetric && length > 0) ? nearest : nearest with { Axis = nearest.FindAxis(mesh) };
    }

    /// <summary>The weights that interpolate to the axis beside a node of the screen. They keep to its continuum, and to its side of any fracture.</summary>
    public NodeShares AxisBeside(Mesh mesh, int node)
    {
        if (!Axis.TryGetValue(mesh.Continua.VertexOf(node), out NodeShares? vertices) || !mesh.Continua.IsCut)
        {
            return vertices ?? NodeShares.Only(node);
        }

        int[] near = [.. mesh.CellsAround(node).ToArray().SelectMany(cell => mesh.NodesOf(cell).ToArray())];
        return vertices.Through(vertex => NodeShares.Only(near.FirstOrDefault(other => mesh.Continua.VertexOf(other) == vertex, node)));
    }

    private static NodeShares WithoutRounding(NodeShares shares)
    {
        (int Node, double Weight)[] kept = [.. shares.Nodes.Zip(shares.Weights).Where(share => share.Second > LeastWeight)];
        double total = kept.Sum(share => share.Weight);
        return new(Array.ConvertAll(kept, share => share.Node), Array.ConvertAll(kept, share => share.Weight / total));
    }

    private static Screen OnNearestNodes(Mesh mesh, Vector3D foot, double length)
    {
        foot = mesh.Project(foot);
        double tolerance = mesh.Tolerance;
        List<(int Node, double Z, double Offset)> candidates =
        [
            .. NodesAlong(mesh, foot, length).Select(node => (node, mesh.Nodes[node].Z - foot.Z, (mesh.Nodes[node] - foot).HorizontalLength)),
        ];
        var lengths = new SortedDictionary<int, double>();
        double moved = 0,
            height = 0;
        do
        {
            // Just above `height`, so that the node that takes over there is the one that is found.
            double probe = length == 0 ? 0 : height + (100 * tolerance),
                nearest = candidates.Min(c => double.Hypot(c.Offset, c.Z - probe));
            var ties = candidates.FindAll(c => double.Hypot(c.Offset, c.Z - probe) <= nearest + tolerance);
            (_, double z, double offset) = ties.MaxBy(c => c.Z);
            ties.RemoveAll(c => length > 0 && c.Z < z - tolerance);

            // The height at which a higher node becomes as near.
            double next = candidates
                .Where(c => c.Z > z + tolerance)
                .Select(c => (0.5 * (z + c.Z)) + (0.5 * (c.Offset - offset) * (c.Offset + offset) / (c.Z - z)))
                .Append(length)
                .Min();
            next = Math.Min(length, Math.Max(next, probe));
            ties.ForEach(c => lengths[c.Node] = lengths.GetValueOrDefault(c.Node) + ((length == 0 ? 1 : (next - height) / length) / ties.Count));
            (moved, height) = (Math.Max(moved, length == 0 ? nearest : offset), next);
        } while (height < length);

        int[] nodes = [.. lengths.Keys.OrderBy(node => mesh.Nodes[node].Z)];
        return new Screen(new NodeShares(nodes, Array.ConvertAll(nodes, node => lengths[node])), foot, length, moved > tolerance ? moved : 0);
    }

    private static HashSet<int> NodesAlong(Mesh mesh, Vector3D foot, double length)
    {
        var nodes = new HashSet<int>();
        double slack = mesh.Tolerance;
        Span<Vector3D> buffer = stackalloc Vector3D[ReferenceCell.MostCorners];
        for (int cell = 0; cell < mesh.RockCellCount; cell++)
        {
            (Vector3D low, Vector3D high) = Mesh.Bounds(mesh.Corners(cell, buffer));
            (low, high) = (low - foot, high - foot);
            if (low.X <= slack && high.X >= -slack && low.Y <= slack && high.Y >= -slack && low.Z <= length + slack && high.Z >= -slack)
            {
                nodes.UnionWith(mesh.NodesOf(cell).ToArray());
            }
        }

        return nodes;
    }

    /// <summary>A point is interpolated in its cell. A screen is interpolated on the face that its axis crosses nearest to each node's height.</summary>
    private Dictionary<int, NodeShares> FindAxis(Mesh mesh)
    {
        NodeShares[] places = Length > 0 ? VerticalLine.Through(mesh, Foot) : [.. PointLocation.Find(mesh, [Foot]).OfType<PointLocation>().Select(found => found.Shares)];
        (NodeShares Shares, double Z)[] levels = Array.ConvertAll(places, place => (WithoutRounding(place), place.Average(node => mesh.Nodes[node].Z)));
        return Shares
            .Nodes.Where(_ => levels.Length > 0)
            .Select(node => (Node: node, levels.MinBy(level => Math.Abs(level.Z - mesh.Nodes[node].Z)).Shares))
            .Where(beside => beside.Shares.Nodes is not [int only] || only != beside.Node)
            .ToDictionary();
    }
}
