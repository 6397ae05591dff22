using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class RootKeys
{
    private static readonly Section Spread = new("root density", "In any unit, since only its shape counts. There are no roots under its last depth.");
    private static readonly DepthKeys ByDepth = new(Spread);

    private static readonly Section LowDemand = new("low demand", "Between the two rates of potential transpiration, h3 is linear in the rate.");
    private static readonly Key<double> Dry = LowDemand.Required("h3", HeadKeys.Head.Shape, "Under a low demand. That in `feddes` then holds under a high one.");
    private static readonly Key<double> Low = LowDemand.Optional("low", Quantity.Velocity.AtLeast(0).Shape, "Up to this rate the demand is low.", "1 mm/d");
    private static readonly Key<double> High = LowDemand.Optional("high", Quantity.Velocity.Above(0).Shape, "From this one it is high.", "5 mm/d");

    private static readonly Section Section = new(
        "roots",
        "With a `density`, `where` picks the ground surface that has these roots. With none, they fill the cells of `where` evenly, which must reach the top of the mesh."
    );
    private static readonly Key<TimeSeries> Transpiration = Section.Required(
        "transpiration",
        SeriesKeys.Driving(Quantity.Velocity.AtLeast(0)),
        "Potential transpiration, per area in plan."
    );
    private static readonly Key<FeddesLimits> Limits = Section.Required(
        "feddes",
        HeadKeys.Head.Shape.List(4, 4).Described("`[h1, h2, h3, h4]`").Then((h, source) =>
            h[0] > h[1] && h[1] >= h[2] && h[2] > h[3] ? new FeddesLimits(h[0], h[1], h[2], h[3]) : throw source.Error("the four pressure heads must fall, as in [-0.1, -0.25, -4, -80]")
        ),
        "Falling pressure heads. Uptake is nil above h1 and below h4, and full from h2 to h3."
    );
    private static readonly Key<(double Dry, double Low, double High)> ByDemand = Section.Optional(
        "low_demand",
        LowDemand.As(fields => (fields.Get(Dry), fields.Get(Low), fields.Get(High) > fields.Get(Low) ? fields.Get(High) : throw fields.At(High).Error("it must be above 'low'"))),
        "Lets h3 follow the demand."
    );
    private static readonly Key<PiecewiseLinear> Density = Section.Optional("density", Spread.As(fields => ByDepth.Read(fields, Quantity.Number.AtLeast(0))), "Against depth.");
    private static readonly Key<bool> TakesSolute = Section.Optional("takes_solute", Shapes.Flag, "Whether all solutes leave with the water. Otherwise see a solute's `uptake`.", "false");

    public static Shape<Func<string, Where, Into, RootUptake>> Shape { get; } = Section.As(Read);

    private static Func<string, Where, Into, RootUptake> Read(Fields fields)
    {
        TimeSeries potential = fields.Get(Transpiration);
        FeddesLimits limits = fields.Get(Limits) with { ByDemand = fields.Maybe(ByDemand) };
        if (limits.ByDemand is var (dry, _, _) && !(dry <= limits.Wet && dry > limits.Wilting))
        {
            throw fields.At(ByDemand).Error("its h3 must lie between h2 and h4");
        }

        bool takes = fields.Get(TakesSolute);
        PiecewiseLinear? density = fields.Has(Density) ? fields.Get(Density) : null;
        if (density is not null && !(RootsAbove(density, density.Last) > 0))
        {
            throw fields.At(Density).Error("it gives no roots");
        }

        return (name, where, into) =>
        {
            Continua continua = where.Mesh.Continua;
            NodeAreas canopy = density is null
                ? RootUptake.CanopyOf(where.Mesh, where.Cells())
                : RootUptake.CanopyOf(where.Mesh, BoundaryKeys.Facing(where, 1).Where(face => GroundSurface.LooksUp(where.Mesh, face)).Select(face => (face, where.Covered[face])), depth => RootsAbove(density, depth));
            return new(name, canopy.On(into.Only == Continuum.Fissures ? continua.InFissures : continua.Flowing), potential, limits, takes);
        };
    }

    /// <summary>The first value holds up to the surface.</summary>
    private static double RootsAbove(PiecewiseLinear density, double depth) => (density.Values[0] * Math.Min(depth, density.First)) + density.IntegralTo(depth);
}
