using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Shares the flows along the edges among the cells, for <see cref="FlowStep.CellFlux"/> and <see cref="FlowStep.CornerInflow"/>.</summary>
internal sealed class CellFlows(FlowState state, FlowStep step, WorkTeam team)
{
    private readonly Mesh mesh = state.Graph.Mesh;
    private readonly CellIntegrals?[] workSpaces = new CellIntegrals?[Batches.Fine(state.Graph.Mesh.CellCount).Count];
    private UnitFlows? unitFlows;
    private CellFluxTable? table;
    private long revision = -1;

    private UnitFlows? UnitFlows => unitFlows ??= state.Drains ? new UnitFlows(state, team) : null;

    /// <summary>Spends memory to make later updates fast. They then have no corners.</summary>
    public void Tabulate() => table = new CellFluxTable(state, UnitFlows, team);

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
        }

        if (revision != step.Revision)
        {
            revision = step.Revision;
            UnitFlows?.Update();
            team.For(mesh.CellCount, this, static (self, batch) => self.Update(batch));
        }
    }

    /// <summary>The mean flux in the cell that <paramref name="integrals"/> has loaded: Σ flow·edge/volume (m/s).</summary>
    /// <remarks>If <paramref name="inflow"/> is not empty, what the cell's edges bring to each corner is added to it (m³/s).</remarks>
    public static Vector3D FluxIn(FlowState state, int cell, CellIntegrals integrals, Span<double> inflow, UnitFlows? unitFlows = null)
    {
        Span<double> flows = stackalloc double[integrals.Pairs.Length];
        FindPairFlows(state, cell, integrals, flows, unitFlows);
        return MeanFlux(integrals, flows, inflow);
    }

    /// <summary>The flow from the first corner of each pair to the second, in the cell that <paramref name="integrals"/> has loaded (m³/s).</summary>
    public static void FindPairFlows(FlowState state, int cell, CellIntegrals integrals, Span<double> flows, UnitFlows? unitFlows)
    {
        Span<CornerPair> pairs = CornerPair.List(state, cell, integrals, stackalloc CornerPair[integrals.Pairs.Length]);
        double crossConductivity = CornerPair.CrossConductivity(state, cell);
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int from, int to, double cross, double twoPoint, int link, bool isLateral) = pairs[pair];
            double unitFlow = 0;
            if (twoPoint > 0 && unitFlows is not null)
            {
                unitFlow = unitFlows.Values[unitFlows.IndexOf(pairs[pair], integrals, pair)];
            }
            else if (twoPoint > 0)
            {
                (isLateral ? state.LateralLinks : state.SteepLinks).FindUnitFlows(link, new Span<double>(ref unitFlow));
            }

            double crossFlow = cross == 0 ? 0 : crossConductivity * cross * (state.Head[from] - state.Head[to] + (state.Buoyancy?.Between(from, to) ?? 0));
            flows[pair] = (twoPoint * unitFlow) + crossFlow;
        }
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

    private void Update(Batch batch)
    {
        CellIntegrals integrals = workSpaces[batch.Index] ??= new CellIntegrals(mesh);
        for (int cell = batch.From; cell < batch.To; cell++)
        {
            if (table is not null && mesh.PipeOf(cell) is null)
            {
                step.CellFlux[cell] = table.FluxIn(cell);
                continue;
            }

            integrals.Load(cell);
            Span<double> inflow = step.CornerInflow.Length > 0 ? step.CornerInflow.AsSpan(mesh.FirstCorner(cell), integrals.Corners.Length) : [];
            inflow.Clear();
            step.CellFlux[cell] = mesh.PipeOf(cell) is null
                ? FluxIn(state, cell, integrals, inflow, unitFlows)
                : MeanFlux(integrals, [step.FinalFlow(step.Pattern.Slot(mesh.NodesOf(cell)[0], mesh.NodesOf(cell)[1]))], inflow);
        }
    }
}
