namespace Suft3D.Meshes;

/// <summary>Nodes with weights that sum to one: how a value is read at a point, or how a screen's length is shared.</summary>
internal sealed record NodeShares(int[] Nodes, double[] Weights)
{
    public static NodeShares None { get; } = new([], []);

    public static NodeShares Only(int node) => new([node], [1]);

    /// <summary>The weights of some of its nodes alone.</summary>
    public NodeShares Within(Func<int, bool> keeps) => new([.. Nodes.Where(keeps)], [.. Weights.Where((_, k) => keeps(Nodes[k]))]);

    /// <summary>The same weights on other nodes.</summary>
    public NodeShares On(Func<int, int> other) => this with { Nodes = [.. Nodes.Select(other)] };

    /// <summary>With each node's weight passed on to some shares of its own.</summary>
    public NodeShares Through(Func<int, NodeShares> sharesOf)
    {
        OrderedDictionary<int, double> sums = [];
        foreach ((int node, double weight) in Nodes.Zip(Weights))
        {
            NodeShares shares = sharesOf(node);
            foreach ((int other, double share) in shares.Nodes.Zip(shares.Weights))
            {
                sums[other] = sums.GetValueOrDefault(other) + (weight * share);
            }
        }

        return new([.. sums.Keys], [.. sums.Values]);
    }

    public double Average(Func<int, double> valueAt)
    {
        double sum = 0;
        for (int k = 0; k < Nodes.Length; k++)
        {
            sum += Weights[k] * valueAt(Nodes[k]);
        }

        return sum;
    }
}
