using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>The Darcy flux as a vector, put together from the same link flows that the equations balance.</summary>
internal static class DarcyFlux
{
    /// <summary>The mean flux in the cell that <paramref name="integrals"/> has loaded (m/s): Σ flow·edge / volume.</summary>
    /// <remarks>If <paramref name="inflow"/> is given, what the cell's links bring to each corner is added to it (m³/s).</remarks>
    public static Vector3D InCell(FlowState state, int cell, CellIntegrals integrals, Span<double> inflow = default)
    {
        ControlVolumes graph = state.Graph;
        int material = graph.CellMaterials[cell];
        ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
        ReadOnlySpan<double> couplings = integrals.Couple(graph.Conductivities[cell]);
        Vector3D sum = default;
        for (int pair = 0; pair < couplings.Length; pair++)
        {
            if (couplings[pair] != 0)
            {
                (int a, int b) = integrals.Pairs[pair];
                var link = new Link(nodes[b], 0, graph.PartOf(nodes[a], material), graph.PartOf(nodes[b], material), couplings[pair]);
                double flow = state.Flow(nodes[a], link);
                sum += flow * (integrals.Corners[b] - integrals.Corners[a]);
                if (!inflow.IsEmpty)
                {
                    (inflow[a], inflow[b]) = (inflow[a] - flow, inflow[b] + flow);
                }
            }
        }

        return sum / integrals.Volume;
    }

    /// <summary>The cells' fluxes, averaged over each node's control volume.</summary>
    public static Vector3D[] AtNodes(FlowState state)
    {
        ControlVolumes graph = state.Graph;
        var fluxes = new Vector3D[graph.MeshNodeCount];
        var integrals = new CellIntegrals(graph.Mesh);
        for (int cell = 0; cell < graph.Mesh.CellCount; cell++)
        {
            integrals.Load(cell);
            Vector3D flux = InCell(state, cell, integrals);
            ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                fluxes[nodes[corner]] += integrals.Volumes[corner] / graph.VolumeOf(nodes[corner]) * flux;
            }
        }

        return fluxes;
    }
}
