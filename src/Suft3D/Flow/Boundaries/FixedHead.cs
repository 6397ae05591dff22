using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.Meshes;

namespace Suft3D.Flow.Boundaries;

/// <summary>A value at one node: a series in time, which many nodes may share, plus the node's own offset.</summary>
internal readonly record struct NodeValue(int Node, TimeSeries Series, double Offset);

internal enum HeadKind
{
    Head,
    PressureHead,

    /// <summary>A head that acts only under its own level. Above that the boundary is closed, as the side of an unsaturated zone is.</summary>
    WaterLevel,
}

/// <summary>Holds nodes at given heads. Where two such boundaries share a node, the later one has it.</summary>
internal sealed record FixedHead(string Name, HeadKind Kind, NodeValue[] Values) : Boundary(Name)
{
    public override IEnumerable<TimeSeries> Forcing => Values.Select(value => value.Series).Distinct();

    /// <summary>Those of nodes that it has dropped.</summary>
    public double[] OtherChanges { get; init; } = [];

    public override IEnumerable<double> Changes => base.Changes.Concat(OtherChanges);

    public static FixedHead Uniform(string name, HeadKind kind, int[] nodes, TimeSeries value) =>
        new(name, kind, Array.ConvertAll(nodes, node => new NodeValue(node, value, 0)));

    public override Boundary Within(Func<int, bool> keeps) => this with { Values = [.. Values.Where(value => keeps(value.Node))] };

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(this, equations);

    private sealed class Term(FixedHead boundary, FlowEquations equations)
        : BoundaryTerm(equations, new Port(boundary.Name, Array.ConvertAll(boundary.Values, value => value.Node)))
    {
        /// <summary>A node that is all but under the level is tied to it this many times more strongly than to its neighbours.</summary>
        private const double StrongestTie = 1e3;

        private readonly List<(int Place, double Level, double Conductance)> partlySubmerged = [];

        public override IEnumerable<int> InflowNodes => boundary.Kind == HeadKind.WaterLevel ? Port.Nodes : [];

        public override void Begin(Period period)
        {
            double tolerance = State.Graph.Mesh.Tolerance;
            foreach (NodeValue value in boundary.Values)
            {
                double pressureHead = PressureHead(value, period);
                if (boundary.Kind == HeadKind.WaterLevel && pressureHead < -tolerance)
                {
                    FreeIf(true, value.Node);
                }
                else
                {
                    // A pipe falls out freely into water that stands below it.
                    Hold(value.Node, State.Graph.ContinuumOf(value.Node) == Continuum.Pipe ? Math.Max(pressureHead, -State.InvertDepth(value.Node)) : pressureHead);
                }
            }

            partlySubmerged.Clear();
            for (int place = 0; place < boundary.Values.Length && boundary.Kind == HeadKind.WaterLevel && State.Drains; place++)
            {
                Submerge(place, PressureHead(boundary.Values[place], period));
            }
        }

        public override void AddInflow()
        {
            base.AddInflow();
            foreach ((int place, double level, double conductance) in partlySubmerged)
            {
                Port.Inflow[place] = conductance * (level - State.Head[Port.Nodes[place]]);
                Equations.AddInflow(Port.Nodes[place], Port.Inflow[place], conductance);
            }
        }

        private double PressureHead(NodeValue value, Period period) =>
            value.Series.AtEnd(period) + value.Offset - (boundary.Kind == HeadKind.PressureHead ? 0 : State.Graph.Mesh.Nodes[value.Node].Z);

        /// <summary>
        /// The node above a held one meets the water too, once the level is in its control volume. With a share φ of its lower half
        /// submerged, it has the conductance T·φ/(1 - φ), where T is that of its lateral edges. So it comes to be held without a jump.
        /// </summary>
        private void Submerge(int place, double pressureHead)
        {
            int node = Port.Nodes[place];
            VerticalEdge below = State.Graph.Below[node];
            double share = 1 + (pressureHead / (0.5 * below.Height));
            bool isOnUprightFace = Holds(below.Neighbour) && (State.Graph.Mesh.Nodes[node] - State.Graph.Mesh.Nodes[below.Neighbour]).IsSteep;
            if (Holds(node) || !isOnUprightFace || !(share > 0))
            {
                return;
            }

            double lateral = 0;
            foreach (Link link in State.Graph.LateralLinks[node])
            {
                lateral += link.Coupling;
            }

            partlySubmerged.Add((place, pressureHead + State.Elevation[node], lateral * Math.Min(share / (1 - share), StrongestTie)));
        }
    }
}
