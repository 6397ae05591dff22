using Suft3D.Forcing;

namespace Suft3D.Flow.Boundaries;

/// <summary>A flux in proportion to the difference between an outside head and the model's: a river, a drain or a distant aquifer.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Surface">Where it acts.</param>
/// <param name="Head">The outside head (m).</param>
/// <param name="Leakance">The bed's conductivity over its thickness (1/s).</param>
internal sealed record Leakage(string Name, NodeAreas Surface, TimeSeries Head, double Leakance) : Boundary(Name)
{
    /// <summary>The inflow stops growing once the model's head is below this level (m). At or above the outside head, it makes a drain.</summary>
    public double Bed { get; init; } = double.NegativeInfinity;

    /// <summary>By node: what is added there to both the head and the bed, as along a river (m).</summary>
    public Func<int, double> Stage { get; init; } = _ => 0;

    public override IEnumerable<TimeSeries> Forcing => [Head];

    public override IEnumerable<(int First, int Second)> Contacts => Surface.Contacts;

    public override Boundary Within(Func<int, bool> keeps) => this with { Surface = Surface.Within(keeps) };

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(this, equations);

    private sealed class Term(Leakage boundary, FlowEquations equations)
        : OverflowTerm(equations, new Port(boundary.Name, boundary.Surface.Nodes), boundary.Surface, Ideal * boundary.Leakance)
    {
        private readonly double[] stages = [.. boundary.Surface.Nodes.Select(boundary.Stage)];
        private double outside,
            bed;

        public override double? ConnectedHead => stages.Length > 0 ? outside + stages.Max() : null;

        public override void Begin(Period period) =>
            (outside, bed) = (Math.Max(boundary.Head.AtEnd(period), boundary.Bed) - State.Datum, boundary.Bed - State.Datum);

        public override void AddInflow()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                double head = State.Head[Port.Nodes[k]] - stages[k];
                double conductance = boundary.Leakance * boundary.Surface.Areas[k];
                Equations.AddInflow(Port.Nodes[k], Port.Inflow[k] = conductance * (outside - Math.Max(head, bed)), head >= bed ? conductance : 0);
            }
        }
    }
}
