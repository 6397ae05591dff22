using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>A node's share of all that some nodes at one vertex conduct, and of the bulk volume there.</summary>
internal readonly record struct ContinuumShare(int Node, double OfFlow, double OfVolume);

/// <summary>Shares what a well, a pipe or a release does at a vertex among the continua there, in proportion to Σ K·V.</summary>
internal sealed class ContinuumShares(Mesh mesh, Conductivities conductivities)
{
    private readonly CellIntegrals integrals = new(mesh);

    /// <summary>Those that conduct nothing are left out.</summary>
    /// <param name="nodes">At one vertex.</param>
    /// <param name="conductivity">The part of a tensor that counts.</param>
    public ContinuumShare[] Among(IEnumerable<int> nodes, Func<SymmetricTensor, double> conductivity)
    {
        ContinuumShare[] sums = [.. nodes.Select(node => Sum(node, conductivity))];
        double flow = sums.Sum(sum => sum.OfFlow);
        double volume = sums.Sum(sum => sum.OfVolume);
        return [.. sums.Where(sum => sum.OfFlow > 0).Select(sum => new ContinuumShare(sum.Node, sum.OfFlow / flow, sum.OfVolume / volume))];
    }

    /// <summary>The shares of some vertices, as those of their nodes.</summary>
    public NodeShares Spread(NodeShares vertices, Func<int, IEnumerable<int>> nodesAt)
    {
        (int Node, double Weight)[] shares =
        [
            .. from vertex in vertices.Nodes.Zip(vertices.Weights)
            from share in Among(nodesAt(vertex.First), tensor => tensor.Trace)
            select (share.Node, vertex.Second * share.OfFlow),
        ];
        return new(Array.ConvertAll(shares, share => share.Node), Array.ConvertAll(shares, share => share.Weight));
    }

    private ContinuumShare Sum(int node, Func<SymmetricTensor, double> conductivity)
    {
        double flow = 0;
        double volume = 0;
        foreach (int cell in mesh.CellsAround(node))
        {
            integrals.Load(cell);
            double own = integrals.Volumes[mesh.NodesOf(cell).IndexOf(node)];
            flow += own * conductivity(conductivities[cell]);
            volume += own;
        }

        return new(node, flow, volume);
    }
}
