using Suft3D.Discretization;
using Suft3D.Discretization.Wells;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// The drive that the weight of solutes adds along each edge, b = ∫δ dz from its far node to its near one, where δ = (ρ - ρ₀)/ρ₀.
/// Water then flows with ΔH + b, where H is the head of fresh water (Boussinesq's approximation).
/// </summary>
internal sealed class Buoyancy(FlowState state)
{
    private readonly ControlVolumes graph = state.Graph;
    private readonly Stratification layers = new(state.Elevation[..state.Graph.MeshNodeCount], state.Graph.Mesh.Tolerance, state.Halo);

    /// <summary>By node: δ. Call <see cref="Update"/> after changing it.</summary>
    public double[] Excess { get; } = new double[state.Graph.NodeCount];

    /// <summary>b (m).</summary>
    public double[] BySlot { get; } = new double[state.Graph.Pattern.SlotCount];

    /// <summary>b, which changes its sign to the last bit when the nodes are swapped (m). Toward a bore it is that of the first node's water.</summary>
    public double Between(int node, int other) =>
        other >= graph.MeshNodeCount
            ? Excess[node] * (state.Elevation[node] - state.Elevation[other])
            : (0.5 * (Excess[node] + Excess[other]) * (state.Elevation[node] - state.Elevation[other])) + layers.Correction(other, node, Excess);

    /// <summary>The head of fresh water by which still water under a level presses harder at an elevation (m).</summary>
    public double Weight(double level, double elevation) => layers.Means.PotentialAt(level) - layers.Means.PotentialAt(elevation);

    /// <param name="isStirred">By well: whether its bore holds mixed water. An idle bore is layered as the ground is.</param>
    /// <param name="team">The threads.</param>
    public void Update(Func<int, bool> isStirred, WorkTeam team)
    {
        state.Halo.Update(Excess);
        layers.Follow(Excess);
        team.For(graph.MeshNodeCount, this, static (self, batch) => self.UpdateRows(batch));
        for (int well = 0; well < graph.Bores.Count; well++)
        {
            UpdateBore(well, isStirred(well));
        }

        Array.Fill(state.IsOutdated, true);
    }

    private void UpdateRows(Batch batch)
    {
        SparsePattern pattern = graph.Pattern;
        for (int node = batch.From; node < batch.To; node++)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                BySlot[slot] = Between(node, pattern.Columns[slot]);
            }
        }
    }

    private void UpdateBore(int well, bool isStirred)
    {
        int bore = graph.NodeOfBore(well);
        int below = bore;
        double layered = 0;
        foreach (Inlet inlet in graph.Bores[well].Inlets)
        {
            layered += Between(inlet.Node, below);
            below = inlet.Node;
            double lift = isStirred ? Excess[bore] * (state.Elevation[inlet.Node] - state.Elevation[bore]) : layered;
            BySlot[graph.Pattern.Slot(inlet.Node, bore)] = lift;
            BySlot[graph.Pattern.Slot(bore, inlet.Node)] = -lift;
        }
    }
}
