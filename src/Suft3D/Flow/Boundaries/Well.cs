using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Boundaries;

/// <summary>
/// A well or point source. Its bore is a node of the graph, whose level shares the rate (m³/s, positive in) along the screen.
/// Above that level the screen is a seepage face. When the level reaches the foot of the screen, pumping is cut back.
/// </summary>
internal sealed record Well(string Name, Screen Screen, TimeSeries Rate, double Radius = 0) : Boundary(Name)
{
    /// <summary>A bore with no resistance of its own conducts this many times better than its node's edges together.</summary>
    private const double Ideal = 100;

    public override IEnumerable<TimeSeries> Forcing => [Rate];

    public override TimeSeries Supply => Rate;

    public override BoundaryTerm Attach(FlowEquations equations)
    {
        FlowState state = equations.State;
        int[] nodes = Screen.Shares.Nodes;
        int bore = state.Graph.MeshNodeCount + equations.Terms.OfType<Term>().Count();
        state.Elevation[bore] = state.Elevation[nodes[0]];
        if (Radius > 0)
        {
            state.AddOpenWater(bore, Math.PI * Radius * Radius);
        }

        bool isConfined = nodes.All(node => state.Graph.PartsOf(node).ToArray().All(part => !state.Laws[part.Material].Law.Drains));
        Inlet[] inlets =
        [
            .. nodes.Select(
                (node, k) =>
                    new Inlet(
                        node,
                        Conductance(state, node, Screen.Length * Screen.Shares.Weights[k]),
                        state.Graph.Pattern.Slot(node, bore),
                        state.Graph.Pattern.Slot(bore, node)
                    )
            ),
        ];
        foreach (Inlet inlet in isConfined ? [] : inlets)
        {
            equations.Seepage[inlet.Node] += inlet.Conductance;
        }

        return new Term(this, equations, bore, inlets, isConfined);
    }

    /// <summary>
    /// Thiem's conductance between the bore and the radius at which the node's head holds (m²/s). That radius follows from asking
    /// that radial flow satisfy the node's own equation, as Peaceman did for square cells.
    /// </summary>
    private double Conductance(FlowState state, int node, double length)
    {
        ControlVolumes graph = state.Graph;
        double total = 0,
            radial = 0,
            logDistance = 0,
            conductivity = 0;
        foreach (Link link in graph.LinksOf(node))
        {
            total += Math.Abs(link.Coupling);
            Vector3D far = graph.Mesh.Nodes[link.Neighbour],
                edge = far - graph.Mesh.Nodes[node];
            if (edge.HorizontalLength > graph.Mesh.Tolerance)
            {
                radial += link.Coupling;
                logDistance += link.Coupling * Math.Log(graph.Mesh.IsAxisymmetric ? Math.Max(far.X, Radius) : edge.HorizontalLength);
            }
        }

        foreach ((int material, double volume) in graph.PartsOf(node))
        {
            double horizontal = graph
                .Mesh.CellsAround(node)
                .ToArray()
                .Where(cell => graph.CellMaterials[cell] == material)
                .Select(cell => graph.Conductivities[cell])
                .Average(k => Math.Sqrt((k.Xx * k.Yy) - (k.Xy * k.Xy)));
            conductivity += volume / graph.VolumeOf(node) * horizontal;
        }

        double thiem = 2 * Math.PI * conductivity * length,
            logRatio = ((logDistance - thiem) / radial) - Math.Log(Radius);
        bool isRadial = Radius > 0 && length > 0 && radial > 0 && (graph.Mesh.Dimension == 3 || graph.Mesh.IsAxisymmetric);
        return isRadial && logRatio > 0 ? Math.Min(thiem / logRatio, Ideal * total) : Ideal * total;
    }

    private readonly record struct Inlet(int Node, double Conductance, int SlotToBore, int SlotFromBore);

    private sealed class Term(Well well, FlowEquations equations, int bore, Inlet[] inlets, bool isConfined)
        : BoundaryTerm(equations, new Port(well.Name, [bore]))
    {
        private double rate;
        private bool hasRunDry;

        public override IEnumerable<int> InflowNodes => inlets.Select(inlet => inlet.Node).Append(bore);

        public override void Begin(Period period)
        {
            rate = well.Rate.Mean(period);
            Capture(State.PressureHead);
        }

        public override void AddInflow()
        {
            Equations.AddInflow(bore, Port.Inflow[0] = rate);
            foreach (Inlet inlet in inlets)
            {
                double flow = FlowOut(inlet),
                    bySubmerged = isConfined || Depth(inlet) >= 0 ? inlet.Conductance : 0;
                Equations.AddInflow(inlet.Node, flow, isConfined ? inlet.Conductance : 0);
                Equations.AddInflow(bore, -flow, bySubmerged);
                Equations.Jacobian.OffDiagonal[inlet.SlotToBore] = -bySubmerged;
                Equations.Jacobian.OffDiagonal[inlet.SlotFromBore] = isConfined || State.PressureHead[inlet.Node] >= 0 ? -inlet.Conductance : 0;
            }
        }

        public override bool Capture(double[] previousHeads) => HoldIf(!isConfined && State.PressureHead[bore] < 0, bore, 0);

        public override bool Release() => FreeIf(HoldingInflow(bore) < -10 * Equations.Noise(bore), bore);

        public override void Finish(FlowStep step, Action<string> notify)
        {
            base.Finish(step, notify);
            if (!hasRunDry && Port.Inflow[0] > 0.999 * rate && rate < 0)
            {
                hasRunDry = true;
                notify($"the well '{well.Name}' has run dry, and gives only what flows into it");
            }

            // A bore holds too little water to carry a residual, so the busiest inlet takes it into the ground.
            Inlet busiest = inlets[0];
            foreach (Inlet inlet in inlets)
            {
                step.EdgeFlow[inlet.SlotToBore] = -(step.EdgeFlow[inlet.SlotFromBore] = FlowOut(inlet));
                busiest = Math.Abs(FlowOut(inlet)) > Math.Abs(FlowOut(busiest)) ? inlet : busiest;
            }

            if (State.IsFree(bore) && Equations.InverseTimeStep > 0 && State.IsFree(busiest.Node))
            {
                step.EdgeFlow[busiest.SlotToBore] = -(step.EdgeFlow[busiest.SlotFromBore] -= Equations.Residual[bore]);
                Equations.Residual[busiest.Node] += Equations.Residual[bore];
                Equations.Residual[bore] = 0;
            }
        }

        /// <summary>The depth of water in the bore over an inlet (m).</summary>
        private double Depth(Inlet inlet) => State.PressureHead[bore] - (State.Elevation[inlet.Node] - State.Elevation[bore]);

        private double FlowOut(Inlet inlet) =>
            inlet.Conductance
            * (isConfined ? Depth(inlet) - State.PressureHead[inlet.Node] : Math.Max(Depth(inlet), 0) - Math.Max(State.PressureHead[inlet.Node], 0));
    }
}
