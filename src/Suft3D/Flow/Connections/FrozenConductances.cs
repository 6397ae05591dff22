using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>Darcy's law in the ground, with each edge's conductance held at one iteration's value: Q = G·ΔH.</summary>
internal sealed class FrozenConductances(FlowState state, SparseMatrix picardJacobian) : IConnectionList
{
    /// <summary>By slot (m²/s).</summary>
    private readonly double[] conductances = Array.ConvertAll(picardJacobian.OffDiagonal, slope => -slope);

    public bool IsEmpty => false;

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        SparsePattern pattern = state.Graph.Pattern;
        foreach (int node in nodes)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                var flux = Flux.Linear(conductances[slot], state.Drop(node, pattern.Columns[slot], slot));
                equations.EdgeFlow[slot] += flux.Rate;
                equations.Jacobian.OffDiagonal[slot] += flux.ByOther;
                equations.AddOutflow(node, flux.Rate, flux.ByOwn, flux.Conductance);
            }
        }
    }
}
