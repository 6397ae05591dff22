using Suft3D.Discretization;
using Suft3D.Flow.Connections;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>
/// A boundary whose water goes on to other nodes where its own cannot take it: Q = G·(h₁ - sill)⁺, less the same from the far end
/// if that can spill back. G is so large that a node stands a tenth of a millimetre above its sill.
/// </summary>
internal abstract class OverflowTerm : BoundaryTerm
{
    /// <summary>m.</summary>
    protected const double Depth = 1e-4;

    /// <summary>G is at least this many times the couplings of both its nodes.</summary>
    protected const double Ideal = 100;

    private readonly NodeAreas surface;

    /// <param name="equations">Those that it joins.</param>
    /// <param name="port">On the surface's nodes.</param>
    /// <param name="surface">With its overflows.</param>
    /// <param name="leakance">G for each area of the surface (1/s).</param>
    /// <param name="ponding">The sill of the overflows that run one way (m).</param>
    protected OverflowTerm(FlowEquations equations, Port port, NodeAreas surface, double leakance, double ponding = 0)
        : base(equations, port)
    {
        this.surface = surface;
        double[] areas = [.. surface.Areas];
        List<Spill> spills = [];
        foreach ((int from, int to, bool isOneWay) in surface.Overflows)
        {
            areas[to] += areas[from];
            int first = surface.Nodes[from];
            int second = surface.Nodes[to];
            double couplings = isOneWay ? State.Graph.CouplingOf(first) : Math.Min(State.Graph.CouplingOf(first), State.Graph.CouplingOf(second));
            double sill = isOneWay ? ponding : State.DrainsAt(first) || State.DrainsAt(second) ? 0 : double.NegativeInfinity;
            spills.Add(new(first, second, Math.Max(leakance * areas[from], Ideal * couplings), sill, isOneWay));
            equations.Seepage[first] += sill == 0 ? spills[^1].Conductance : 0;
            equations.Seepage[second] += sill == 0 && !isOneWay ? spills[^1].Conductance : 0;
        }

        equations.OtherConnections.Add(
            ConnectionList.BothWays(
                State.Graph.Pattern,
                spills,
                spill => (spill.First, spill.Second),
                (spill, neighbour, slot) => new SpillLink(neighbour, slot, spill),
                new SpillFlow(State.PressureHead)
            )
        );
    }

    /// <summary>What overflows never was in the node that it passes, so it is booked where it enters or leaves, and keeps its own solute.</summary>
    public override void Route(List<Diversion> diversions)
    {
        SparsePattern pattern = State.Graph.Pattern;
        foreach ((int from, int to, bool isOneWay) in surface.Overflows)
        {
            int first = surface.Nodes[from];
            int second = surface.Nodes[to];
            double flow = Equations.EdgeFlow[pattern.Slot(first, second)];
            double passed = Math.Clamp(flow, isOneWay ? 0 : Math.Min(Port.Inflow[from], 0), Math.Max(Port.Inflow[from], 0));
            passed = isOneWay || Spills(first, second, passed) ? passed : 0;
            pattern.AddFlow(Equations.EdgeFlow, second, first, passed);
            Port.Inflow[from] -= passed;
            Port.Inflow[to] += passed;
        }
    }

    /// <summary>An edge between a matrix and its fissures also carries their transfer, which is no overflow.</summary>
    private bool Spills(int first, int second, double flow) =>
        State.PressureHead[flow > 0 ? first : second] >= 0 || !(State.DrainsAt(first) || State.DrainsAt(second));

    private readonly record struct Spill(int First, int Second, double Conductance, double Sill, bool IsOneWay);

    private readonly record struct SpillLink(int Neighbour, int Slot, Spill Spill) : IConnection
    {
        public int OwnPart => -1;
    }

    private readonly struct SpillFlow(double[] pressureHeads) : IFluxLaw<SpillLink>
    {
        public Flux Flow(int node, in SpillLink connection, Linearization slopes)
        {
            (int first, int second, double conductance, double sill, bool isOneWay) = connection.Spill;
            double near = pressureHeads[first];
            double far = isOneWay ? double.MinValue : pressureHeads[second];
            double byNear = near >= sill ? 1 : 0;
            double byFar = far >= sill ? 1 : 0;
            Flux onward = conductance * new Flux(Math.Max(near, sill) - Math.Max(far, sill), byNear, -byFar, Math.Max(byNear, byFar));
            return node == first ? onward : onward.Reversed;
        }
    }
}
