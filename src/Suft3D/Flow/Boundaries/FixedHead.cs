using Suft3D.Forcing;

namespace Suft3D.Flow.Boundaries;

/// <summary>A value at one node: a series in time, which many nodes may share, plus the node's own offset.</summary>
internal readonly record struct NodeValue(int Node, TimeSeries Series, double Offset);

internal enum HeadKind
{
    Head,
    PressureHead,

    /// <summary>A head that holds only the nodes under it. Those above are closed, as the side of an unsaturated zone is.</summary>
    WaterLevel,
}

/// <summary>Holds nodes at given heads. Where two such boundaries share a node, the later one has it.</summary>
internal sealed record FixedHead(string Name, HeadKind Kind, NodeValue[] Values) : Boundary(Name)
{
    public override IEnumerable<TimeSeries> Forcing => Values.Select(value => value.Series).Distinct();

    public static FixedHead Uniform(string name, HeadKind kind, int[] nodes, TimeSeries value) =>
        new(name, kind, Array.ConvertAll(nodes, node => new NodeValue(node, value, 0)));

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(this, equations);

    private sealed class Term(FixedHead boundary, FlowEquations equations)
        : BoundaryTerm(equations, new Port(boundary.Name, Array.ConvertAll(boundary.Values, value => value.Node)))
    {
        public override IEnumerable<int> InflowNodes => [];

        public override void Begin(Period period)
        {
            double tolerance = State.Graph.Mesh.Tolerance;
            foreach ((int node, TimeSeries series, double offset) in boundary.Values)
            {
                double pressureHead = series.AtEnd(period) + offset - (boundary.Kind == HeadKind.PressureHead ? 0 : State.Graph.Mesh.Nodes[node].Z);
                if (boundary.Kind == HeadKind.WaterLevel && pressureHead < -tolerance)
                {
                    FreeIf(true, node);
                }
                else
                {
                    Hold(node, pressureHead);
                }
            }
        }
    }
}
