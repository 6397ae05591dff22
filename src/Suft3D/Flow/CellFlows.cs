using Suft3D.Discretization;
using Suft3D.Flow.Connections;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Shares the flows along the edges among the cells, for <see cref="FlowStep.CellFlux"/> and <see cref="FlowStep.CornerInflow"/>.</summary>
internal sealed class CellFlows(FlowState state, FlowStep step, WorkTeam team)
{
    private readonly Mesh mesh = state.Graph.Mesh;
    private readonly CellIntegrals?[] workSpaces = new CellIntegrals?[Batches.Fine(state.Graph.Mesh.CellCount).Count];
    private FaceHalves? halves;
    private long revision = -1;

    /// <summary>Brings the step's cells up to date. The corners' inflows are kept only once they have been asked for.</summary>
    public void Update(bool withCorners)
    {
        if (withCorners && step.CornerInflow.Length == 0)
        {
            step.CornerInflow = new double[mesh.FirstCorner(mesh.CellCount)];
            revision = -1;
        }

        if (step.CellFlux.Length == 0)
        {
            step.CellFlux = new Vector3D[mesh.CellCount];
            halves = state.Drains ? new FaceHalves(state, team) : null;
        }

        if (revision != step.Revision)
        {
            revision = step.Revision;
            halves?.Update(team);
            team.For(mesh.CellCount, this, static (self, batch) => self.Update(batch));
        }
    }

    /// <summary>The mean flux in the cell that <paramref name="integrals"/> has loaded: Σ flow·edge/volume (m/s).</summary>
    /// <remarks>If <paramref name="inflow"/> is not empty, what the cell's edges bring to each corner is added to it (m³/s).</remarks>
    public static Vector3D FluxIn(FlowState state, int cell, CellIntegrals integrals, Span<double> inflow, FaceHalves? halves = null)
    {
        Span<double> flows = stackalloc double[integrals.Pairs.Length];
        FindPairFlows(state, cell, integrals, halves, flows);
        return MeanFlux(integrals, flows, inflow);
    }

    private static Vector3D MeanFlux(CellIntegrals integrals, ReadOnlySpan<double> flows, Span<double> inflow)
    {
        Vector3D sum = default;
        for (int pair = 0; pair < flows.Length; pair++)
        {
            if (flows[pair] == 0)
            {
                continue;
            }

            (int a, int b) = integrals.Pairs[pair];
            sum += flows[pair] * (integrals.Corners[b] - integrals.Corners[a]);
            if (!inflow.IsEmpty)
            {
                inflow[a] -= flows[pair];
                inflow[b] += flows[pair];
            }
        }

        return sum / integrals.Volume;
    }

    /// <summary>The flow from the first corner of each pair to the second, within one cell (m³/s).</summary>
    private static void FindPairFlows(FlowState state, int cell, CellIntegrals integrals, FaceHalves? halves, Span<double> flows)
    {
        Mesh mesh = state.Graph.Mesh;
        ControlVolumes graph = state.Graph;
        int material = graph.CellMaterials[cell];
        bool drains = state.Laws[material].Law.Drains;
        ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
        ReadOnlySpan<double> couplings = integrals.Couple(graph.Conductivities[cell]);
        SkewedCell? skewed = graph.SkewedCellOf(cell);
        double crossConductivity = !drains ? 1 : skewed is null ? 0 : CrossFlow.Conductivity(state.Conduction, skewed.Parts).Value;
        for (int pair = 0; pair < couplings.Length; pair++)
        {
            int a = nodes[integrals.Pairs[pair].A];
            int b = nodes[integrals.Pairs[pair].B];
            double cross = !drains ? couplings[pair] : skewed?.CrossTerms[pair] ?? 0;
            double lift = state.Buoyancy?.Between(a, b) ?? 0;
            flows[pair] = cross == 0 ? 0 : crossConductivity * cross * (state.Head[a] - state.Head[b] + lift);
            if (couplings[pair] > cross)
            {
                int from = graph.PartOf(a, material);
                int to = graph.PartOf(b, material);
                Conduction first = state.Conduction[from].Raised(0.5 * lift);
                Conduction second = state.Conduction[to].Raised(-0.5 * lift);
                double unitFlow = (mesh.Nodes[b] - mesh.Nodes[a]).IsSteep
                    ? DarcyLaw.Steep(first, second).Rate
                    : DarcyLaw.Lateral(first, second).Rate * (halves?.Weight(integrals, pair, a, from, to) ?? 1);
                flows[pair] += (couplings[pair] - cross) * unitFlow;
            }
        }
    }

    private void Update(Batch batch)
    {
        CellIntegrals integrals = workSpaces[batch.Index] ??= new CellIntegrals(mesh);
        for (int cell = batch.From; cell < batch.To; cell++)
        {
            integrals.Load(cell);
            Span<double> inflow = step.CornerInflow.Length > 0 ? step.CornerInflow.AsSpan(mesh.FirstCorner(cell), integrals.Corners.Length) : [];
            inflow.Clear();
            step.CellFlux[cell] = mesh.PipeOf(cell) is null
                ? FluxIn(state, cell, integrals, inflow, halves)
                : MeanFlux(integrals, [step.FinalFlow(step.Pattern.Slot(mesh.NodesOf(cell)[0], mesh.NodesOf(cell)[1]))], inflow);
        }
    }
}
