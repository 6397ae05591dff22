using Suft3D.Discretization;
using Suft3D.Flow.Connections;

namespace Suft3D.Flow;

/// <summary>What carries water from one corner of a cell to another: Q = TwoPoint·(the link's unit flow) + κ·Cross·ΔH.</summary>
/// <param name="From">The first corner's node.</param>
/// <param name="To">The second's.</param>
/// <param name="Cross">The cross term or, in ground that never drains, the whole coupling (m²/s).</param>
/// <param name="TwoPoint">The cell's share of the link's coupling, or 0 if there is no link (m²/s).</param>
/// <param name="Link">Its number among those of its kind.</param>
/// <param name="IsLateral">That kind.</param>
internal readonly record struct CornerPair(int From, int To, double Cross, double TwoPoint, int Link, bool IsLateral)
{
    /// <summary>Lists the pairs of the cell that <paramref name="integrals"/> has loaded.</summary>
    public static Span<CornerPair> List(FlowState state, int cell, CellIntegrals integrals, Span<CornerPair> buffer)
    {
        ControlVolumes graph = state.Graph;
        int material = graph.CellMaterials[cell];
        bool drains = state.Laws[material].Law.Drains;
        ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
        ReadOnlySpan<double> couplings = integrals.Couple(graph.Conductivities[cell]);
        double[]? crossTerms = graph.CrossTermsOf(cell);
        for (int pair = 0; pair < couplings.Length; pair++)
        {
            int a = nodes[integrals.Pairs[pair].A];
            int b = nodes[integrals.Pairs[pair].B];
            double cross = !drains ? couplings[pair] : crossTerms?[pair] ?? 0;
            bool isLateral = couplings[pair] > cross && !(graph.Mesh.Nodes[b] - graph.Mesh.Nodes[a]).IsSteep;
            int link = couplings[pair] > cross ? (isLateral ? state.LateralLinks : state.SteepLinks).Find(a, graph.PartOf(b, material)) : -1;
            buffer[pair] = new(a, b, cross, link < 0 ? 0 : couplings[pair] - cross, link, isLateral);
        }

        return buffer[..couplings.Length];
    }

    /// <summary>κ, the one kr of a cell's cross terms.</summary>
    public static double CrossConductivity(FlowState state, int cell)
    {
        ControlVolumes graph = state.Graph;
        ReadOnlySpan<int> nodes = graph.CrossTermsOf(cell) is null ? [] : graph.Mesh.NodesOf(cell);
        double least = double.PositiveInfinity;
        double sum = 0;
        foreach (int node in nodes)
        {
            double kr = state.Conduction[graph.PartOf(node, graph.CellMaterials[cell])].Curve.Value;
            least = double.MinNative(least, kr);
            sum += kr;
        }

        return nodes.IsEmpty ? 1 : CrossFlow.Conductivity(least, sum, nodes.Length).Value;
    }
}
