namespace Suft3D.Flow.Boundaries;

/// <summary>An outflow for each area (m/s) against the hydraulic head (m). It never falls as the head rises.</summary>
internal abstract record RatingCurve
{
    /// <summary>A head at which it rises (m).</summary>
    public abstract double RisingHead { get; }

    public abstract (double Flux, double Slope) At(double head);
}

/// <summary>Straight lines between rising heads. The first value holds below them, and the last line goes on above.</summary>
internal sealed record TabulatedRating(double[] Heads, double[] Fluxes) : RatingCurve
{
    public override double RisingHead => Heads[Math.Max(0, Array.IndexOf(Fluxes, Fluxes[^1]) - 1)];

    public override (double Flux, double Slope) At(double head)
    {
        int found = Array.BinarySearch(Heads, head);
        int piece = Math.Min(found >= 0 ? found : ~found - 1, Heads.Length - 2);
        double slope = piece < 0 ? 0 : (Fluxes[piece + 1] - Fluxes[piece]) / (Heads[piece + 1] - Heads[piece]);
        return piece < 0 ? (Fluxes[0], 0) : (Fluxes[piece] + (slope * (head - Heads[piece])), slope);
    }
}

/// <summary>q = Flux·exp((H - Level)/Length) up to that level, and Flux above it (Hopmans and Stricker 1989).</summary>
internal sealed record ExponentialRating(double Flux, double Level, double Length) : RatingCurve
{
    public override double RisingHead => Level - Length;

    public override (double Flux, double Slope) At(double head)
    {
        double flux = Flux * Math.Exp(Math.Min(head - Level, 0) / Length);
        return (flux, head < Level ? flux / Length : 0);
    }
}

/// <summary>A discharge that depends on the level, as of a spring or of deep drainage.</summary>
internal sealed record Rating(string Name, NodeAreas Surface, RatingCurve Curve) : Boundary(Name)
{
    public override IEnumerable<(int First, int Second)> Contacts => Surface.Contacts;

    public override Boundary Within(Func<int, bool> keeps) => this with { Surface = Surface.Within(keeps) };

    public override BoundaryTerm Attach(FlowEquations equations) => new Term(this, equations);

    private sealed class Term(Rating boundary, FlowEquations equations) : OverflowTerm(equations, new Port(boundary.Name, boundary.Surface.Nodes), boundary.Surface, 0)
    {
        public override double? ConnectedHead => boundary.Curve.RisingHead - State.Datum;

        public override void AddInflow()
        {
            for (int k = 0; k < Port.Nodes.Length; k++)
            {
                (double flux, double slope) = boundary.Curve.At(State.Head[Port.Nodes[k]] + State.Datum);
                Port.Inflow[k] = -flux * boundary.Surface.Areas[k];
                Equations.AddInflow(Port.Nodes[k], Port.Inflow[k], slope * boundary.Surface.Areas[k]);
            }
        }
    }
}
