using Suft3D.Forcing;

namespace Suft3D.Flow.Boundaries;

/// <summary>A face open to the air. Each node is either closed and unsaturated, or at zero pressure and giving water. A pipe falls out freely.</summary>
internal sealed record SeepageFace(string Name, int[] Nodes) : Boundary(Name)
{
    public override Boundary Within(Func<int, bool> keeps) => this with { Nodes = [.. Nodes.Where(keeps)] };

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(equations, new Port(Name, Nodes));

    private sealed class Term(FlowEquations equations, Port port) : BoundaryTerm(equations, port)
    {
        public override IEnumerable<int> InflowNodes => [];

        public override void Begin(Period period) => Capture(State.PressureHead);

        public override bool Capture(double[] previousHeads)
        {
            bool changed = false;
            foreach (int node in Port.Nodes)
            {
                changed |= HoldIf(State.PressureHead[node] > -State.InvertDepth(node), node, 0 - State.InvertDepth(node));
            }

            return changed;
        }

        public override bool Release()
        {
            bool changed = false;
            foreach (int node in Port.Nodes)
            {
                changed |= FreeIf(HoldingInflow(node) > ReleaseMargin(node), node);
            }

            return changed;
        }
    }
}
