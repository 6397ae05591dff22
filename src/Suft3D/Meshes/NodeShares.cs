namespace Suft3D.Meshes;

/// <summary>Nodes with weights that sum to one: how a value is read at a point, or how a screen's length is shared.</summary>
internal sealed record NodeShares(int[] Nodes, double[] Weights)
{
    /// <summary>The same weights on other nodes.</summary>
    public NodeShares On(Func<int, int> other) => this with { Nodes = [.. Nodes.Select(other)] };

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
