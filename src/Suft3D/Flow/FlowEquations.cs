using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Richards' equation in mixed form, one backward Euler step: at each node, the rate of storage plus the
/// outflow along its edges, less the inflow from boundaries (m³/s). With its Jacobian in pressure head.
/// </summary>
internal sealed class FlowEquations
{
    /// <summary>Keeps the Jacobian of a closed, incompressible or bone-dry region from being singular. The residual is untouched.</summary>
    private const double LeastDominance = 1e-14,
        LeastCapacity = 1e-13;

    private readonly WorkTeam team;
    private readonly List<BoundaryTerm> terms = [];
    private readonly int[] inflowNodes;
    private readonly double[] inflow,
        inflowConductance,
        drainage;

    public FlowEquations(FlowState state, IEnumerable<Boundary> boundaries, WorkTeam team)
    {
        (State, this.team) = (state, team);
        int size = state.Graph.NodeCount,
            parts = state.Graph.Parts.Length;
        Jacobian = new SparseMatrix(state.Graph.Pattern);
        (Residual, StoredBefore, Conductance, Seepage) = (new double[size], new double[size], new double[size], new double[size]);
        (inflow, inflowConductance, drainage, SaturatedOutflow) = (new double[size], new double[size], new double[parts], new double[parts]);
        foreach (Boundary boundary in boundaries)
        {
            terms.Add(boundary.Attach(this));
        }

        inflowNodes = [.. terms.SelectMany(term => term.InflowNodes).Distinct()];
    }

    public FlowState State { get; }

    public List<BoundaryTerm> Terms => terms;

    public double[] Residual { get; }

    public SparseMatrix Jacobian { get; }

    /// <summary>What <see cref="FlowState.Stored"/> was when the step began (m³).</summary>
    public double[] StoredBefore { get; }

    /// <summary>1/Δt, or 0 for a steady state.</summary>
    public double InverseTimeStep { get; set; }

    /// <summary>Whether the Jacobian has the slope of kr (Newton), or not (Picard).</summary>
    public bool HasConductivitySlope { get; set; } = true;

    /// <summary>The slope of each node's outflow in its own head, with kr held (m²/s).</summary>
    public double[] Conductance { get; }

    /// <summary>A further conductance that acts only at positive pressure head, into a well (m²/s).</summary>
    public double[] Seepage { get; }

    /// <summary>By part: the outflow that its own kr multiplies (m³/s).</summary>
    public double[] SaturatedOutflow { get; }

    /// <summary>Adds an inflow (m³/s) that falls by <paramref name="conductance"/> for each metre that the node's head rises.</summary>
    public void AddInflow(int node, double rate, double conductance = 0)
    {
        inflow[node] += rate;
        inflowConductance[node] += conductance;
    }

    /// <summary>Adds an outflow in proportion to a part's kr, and returns it.</summary>
    public double AddDrainage(int part, double saturatedOutflow)
    {
        drainage[part] += saturatedOutflow;
        return saturatedOutflow * State.Hydraulics[part].RelativeConductivity;
    }

    /// <summary>The size of the rounding error in a node's residual (m³/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Noise(int node) =>
        1e-15
        * (
            ((Conductance[node] + Seepage[node]) * (Math.Abs(State.PressureHead[node]) + State.Elevation[node] + 1e-3))
            + (InverseTimeStep * Math.Abs(State.Stored[node]))
        );

    /// <summary>Brings the rows of a set up to date. It must hold every node whose head, or whose neighbour's head, has changed.</summary>
    public void Evaluate(NodeSet nodes)
    {
        int[] partStart = State.Graph.PartStart;
        foreach (int node in inflowNodes)
        {
            inflow[node] = inflowConductance[node] = 0;
            for (int part = partStart[node]; part < partStart[node + 1]; part++)
            {
                drainage[part] = 0;
            }
        }

        foreach (BoundaryTerm term in terms)
        {
            term.AddInflow();
        }

        team.For(nodes.Count, (Self: this, nodes), static (s, batch) => s.Self.Assemble(batch.Of(s.nodes.Nodes)));
    }

    private void Assemble(ReadOnlySpan<int> nodes)
    {
        FlowState state = State;
        (int[] partStart, Part[] parts, int[] linkStart, Link[] links) = (
            state.Graph.PartStart,
            state.Graph.Parts,
            state.Graph.LinkStart,
            state.Graph.Links
        );
        (double[] heads, Hydraulics[] hydraulics, double[] offDiagonal, double[] saturatedOutflow) = (
            state.Head,
            state.Hydraulics,
            Jacobian.OffDiagonal,
            SaturatedOutflow
        );
        double newton = HasConductivitySlope ? 1 : 0;
        foreach (int node in nodes)
        {
            double head = heads[node],
                outflow = -inflow[node],
                conductance = inflowConductance[node],
                entry = 0;
            (int firstPart, int endPart) = (partStart[node], partStart[node + 1]);
            for (int part = firstPart; part < endPart; part++)
            {
                saturatedOutflow[part] = drainage[part];
                outflow += drainage[part] * hydraulics[part].RelativeConductivity;
            }

            int slot = -1;
            foreach (ref readonly Link link in links.AsSpan(linkStart[node], linkStart[node + 1] - linkStart[node]))
            {
                double saturatedFlow = link.Coupling * (head - heads[link.Neighbour]);
                int upstream = state.Upstream(saturatedFlow, link.OwnPart, link.OtherPart);
                ref readonly Hydraulics source = ref hydraulics[upstream];
                outflow += saturatedFlow * source.RelativeConductivity;
                conductance += link.Coupling * source.RelativeConductivity;

                // An edge between materials has a link in each, and they share its slot.
                entry = (link.Slot == slot ? entry : 0) - (link.Coupling * source.RelativeConductivity);
                if (upstream == link.OwnPart)
                {
                    saturatedOutflow[upstream] += saturatedFlow;
                }
                else
                {
                    entry += newton * saturatedFlow * source.ConductivitySlope;
                }

                offDiagonal[slot = link.Slot] = entry;
            }

            double capacity = state.LinearStorage(node),
                slope = conductance + (state.PressureHead[node] >= 0 ? Seepage[node] : 0);
            for (int part = firstPart; part < endPart; part++)
            {
                capacity += parts[part].Volume * (hydraulics[part].Capacity + LeastCapacity);
                slope += (saturatedOutflow[part] *= newton) * hydraulics[part].ConductivitySlope;
            }

            Conductance[node] = Math.Abs(conductance);
            Residual[node] = (InverseTimeStep * (state.Stored[node] - StoredBefore[node])) + outflow;
            Jacobian.Diagonal[node] = (InverseTimeStep * capacity) + ((1 + LeastDominance) * slope);
        }
    }
}
