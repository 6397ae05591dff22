using Suft3D.Discretization;
using Suft3D.Meshes;

namespace Suft3D.Flow.Boundaries;

/// <summary>Where water goes that a node of a surface cannot take. Both ends are places in the surface's list of nodes.</summary>
internal readonly record struct Overflow(int From, int To, bool IsOneWay);

/// <summary>The nodes of some faces, each with the area that it stands for (m²).</summary>
internal sealed record NodeAreas(int[] Nodes, double[] Areas)
{
    /// <summary>Each comes after those that feed it.</summary>
    public Overflow[] Overflows { get; private init; } = [];

    public IEnumerable<(int First, int Second)> Contacts => Overflows.Select(overflow => (Nodes[overflow.From], Nodes[overflow.To]));

    /// <summary>Each face counts for the share of it that is <paramref name="covered"/>, or else as a whole.</summary>
    public static NodeAreas Of(Mesh mesh, Face[] faces, Func<Face, double>? covered = null) => Sum(mesh, faces, covered, share => share.Area);

    /// <summary>Likewise, the area seen from above, on which rain falls.</summary>
    public static NodeAreas InPlan(Mesh mesh, Face[] faces, Func<Face, double>? covered = null) => Sum(mesh, faces, covered, share => Math.Max(share.Outward.Z, 0));

    public static NodeAreas Sum(IEnumerable<(int Node, double Area)> shares)
    {
        var areas = new Dictionary<int, double>();
        foreach ((int node, double area) in shares)
        {
            areas[node] = areas.GetValueOrDefault(node) + area;
        }

        return new([.. areas.Keys], [.. areas.Values]);
    }

    /// <summary>The area of all the nodes, each counted by the rank that owns it.</summary>
    public double Total(Mesh mesh) => mesh.Ranks.Sum(Areas.Where((_, k) => mesh.Owns(Nodes[k])).Sum());

    /// <summary>Some of its nodes, and the overflows among them.</summary>
    public NodeAreas Within(Func<int, bool> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, Nodes.Length).Where(k => keeps(Nodes[k]))];
        return new(Array.ConvertAll(kept, k => Nodes[k]), Array.ConvertAll(kept, k => Areas[k]))
        {
            Overflows =
            [
                .. from overflow in Overflows
                where keeps(Nodes[overflow.From]) && keeps(Nodes[overflow.To])
                select overflow with { From = Array.BinarySearch(kept, overflow.From), To = Array.BinarySearch(kept, overflow.To) },
            ],
        };
    }

    /// <summary>The same areas on other nodes.</summary>
    public NodeAreas On(Func<int, int> other) => Sum(Nodes.Select(other).Zip(Areas));

    /// <summary>The matrix takes what it can, and its fissures the rest. A matrix that only stores takes nothing.</summary>
    public NodeAreas SpillingIntoFissures(Continua continua) =>
        continua.HasFissures ? On(continua.Flowing).Spilling(continua.InFissures, isOneWay: false) : this;

    /// <summary>Lets each node that has no overflow yet spill into another, if a function names one. That joins the nodes, with no area.</summary>
    public NodeAreas Spilling(Func<int, int> receiver, bool isOneWay)
    {
        var areas = new OrderedDictionary<int, double>(Nodes.Zip(Areas, KeyValuePair.Create));
        List<Overflow> overflows = [.. Overflows];
        foreach (int from in Enumerable.Range(0, Nodes.Length).Except(Overflows.Select(overflow => overflow.From)))
        {
            int to = receiver(Nodes[from]);
            if (to != Nodes[from] && to != Continua.None)
            {
                areas.TryAdd(to, 0);
                overflows.Add(new(from, areas.IndexOf(to), isOneWay));
            }
        }

        return new([.. areas.Keys], [.. areas.Values]) { Overflows = [.. overflows] };
    }

    private static NodeAreas Sum(Mesh mesh, Face[] faces, Func<Face, double>? covered, Func<FaceShare, double> areaOf) =>
        Sum(from face in faces let part = covered?.Invoke(face) ?? 1 from share in FaceAreas.Share(mesh, [face]) select (share.Node, part * areaOf(share)));
}
