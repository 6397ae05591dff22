namespace Suft3D.IO.Hydrus;

/// <summary>The nodes of <c>PROFILE.DAT</c>, from the top down.</summary>
internal sealed class SoilProfile
{
    /// <summary>The places of values in a node's line.</summary>
    public const int Head = 2;
    public const int Roots = 5;
    public const int FirstConcentration = 10;

    private const int Elevation = 1;
    private const int Material = 3;
    private const int FirstScale = 6;

    private readonly HydrusLine[] nodes;

    public SoilProfile(string folder, int materials, Omissions omissions)
    {
        var file = HydrusBlock.Of(folder, "PROFILE.DAT");
        file.Next(file.Next("the number of fixed points").Whole(0, 0, Limits.NamedItems), "the last fixed point");
        nodes = file.Next(file.Next("the number of nodes").Whole(0, 3, Limits.NamedItems), "the last node");
        foreach ((int index, HydrusLine node) in nodes.Index())
        {
            if (node[0] != index + 1 || (index > 0 && node[Elevation] >= nodes[index - 1][Elevation]))
            {
                throw node.Error($"this should be node {index + 1}, under the one before it");
            }

            omissions.Meet(Enumerable.Range(FirstScale, 3).Any(place => node[place] != 1), "scaling", "scaling factors at nodes", node);
        }

        Materials = Array.ConvertAll(nodes, node => node.Whole(Material, 1, materials) - 1);
        int count = file.Ahead is null ? 0 : file.Next("the observation nodes").Whole(0, 0, nodes.Length);
        HydrusLine? listed = file.Ahead;
        Observed = [.. file.Numbers(count, "the last observation node").Select(node => node >= 1 && node <= nodes.Length ? (int)node - 1 : throw listed!.Error($"there is no node {node}")).Distinct()];
    }

    public IReadOnlyList<HydrusLine> Nodes => nodes;

    /// <summary>By node, from 0.</summary>
    public int[] Materials { get; }

    /// <summary>Nodes, from 0.</summary>
    public int[] Observed { get; }

    public double[] Levels => field ??= Values(Elevation);

    public double[] Values(int place) => Array.ConvertAll(nodes, node => node[place]);

    /// <summary>The runs of nodes that have one value. HYDRUS gives each node the soil halfway to its neighbours.</summary>
    public IEnumerable<(T Value, double Top, double Foot)> Runs<T>(T[] values)
        where T : IEquatable<T>
    {
        double top = Levels[0];
        for (int node = 0; node < values.Length; node++)
        {
            if (node == values.Length - 1 || !values[node].Equals(values[node + 1]))
            {
                double foot = node == values.Length - 1 ? Levels[node] : 0.5 * (Levels[node] + Levels[node + 1]);
                yield return (values[node], top, foot);
                top = foot;
            }
        }
    }

    /// <summary>One value, or a profile without the nodes that lie on a straight line.</summary>
    public string InDepth(double[] values)
    {
        const double Rounding = 1e-9;
        IEnumerable<int> bends = Enumerable.Range(0, values.Length).Where(node =>
            node == 0 || node == values.Length - 1 || Math.Abs(OnLine(values, node - 1, node + 1, node) - values[node]) > Rounding * Math.Abs(values[node])
        );
        return values.Distinct().Count() == 1 ? DeckText.Number(values[0]) : $"{{model: profile, depths: {DeckText.Pairs(bends.Select(node => (Levels[0] - Levels[node], values[node])))}}}";
    }

    /// <summary>The value at a node on the straight line through two others.</summary>
    public double OnLine(double[] values, int first, int second, int node) => double.Lerp(values[first], values[second], (Levels[node] - Levels[first]) / (Levels[second] - Levels[first]));
}
