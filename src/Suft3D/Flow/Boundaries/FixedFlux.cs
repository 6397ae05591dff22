using Suft3D.Forcing;

namespace Suft3D.Flow.Boundaries;

/// <summary>A given flux across faces (m/s), positive inward.</summary>
internal sealed record FixedFlux(string Name, NodeAreas Surface, TimeSeries Flux) : Boundary(Name)
{
    public override IEnumerable<TimeSeries> Forcing => [Flux];

    public override TimeSeries Supply => Flux;

    public override IEnumerable<(int First, int Second)> Contacts => Surface.Contacts;

    public override Boundary Within(Func<int, bool> keeps) => this with { Surface = Surface.Within(keeps) };

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(this, equations);

    private sealed class Term(FixedFlux boundary, FlowEquations equations)
        : OverflowTerm(equations, new Port(boundary.Name, boundary.Surface.Nodes), boundary.Surface, Math.Max(boundary.Flux.Highest, -boundary.Flux.Lowest) / Depth)
    {
        private double flux;

        public override void Begin(Period period) => flux = RateOf(boundary.Flux, period);

        public override void AddInflow()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                Equations.AddInflow(Port.Nodes[k], Port.Inflow[k] = flux * boundary.Surface.Areas[k]);
            }
        }
    }
}
