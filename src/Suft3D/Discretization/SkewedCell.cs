using Suft3D.Meshes;

namespace Suft3D.Discretization;

/// <summary>The cross terms X of a cell in a material that drains. See <see cref="TwoPointCouplings"/>.</summary>
/// <param name="CrossTerms">By pair of corners (m²/s).</param>
internal sealed record SkewedCell(double[] CrossTerms)
{
    /// <summary>By corner: the part of its node that the cell's material fills.</summary>
    public int[] Parts { get; private set; } = [];

    /// <summary>By corner and then by far corner: where that edge lies in the near node's row of the pattern.</summary>
    public ushort[] Places { get; private set; } = [];

    public void Number(ControlVolumes graph, int cell)
    {
        ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
        Parts = new int[nodes.Length];
        Places = new ushort[nodes.Length * nodes.Length];
        for (int corner = 0; corner < nodes.Length; corner++)
        {
            Parts[corner] = graph.PartOf(nodes[corner], graph.CellMaterials[cell]);
            ReadOnlySpan<int> row = graph.Pattern.Neighbours(nodes[corner]);
            for (int other = 0; other < nodes.Length; other++)
            {
                Places[(corner * nodes.Length) + other] = checked((ushort)Math.Max(row.IndexOf(nodes[other]), 0));
            }
        }
    }

    public double CrossTerm(int a, int b) => CrossTerms[ReferenceCell.PairOf(a, b)];
}
