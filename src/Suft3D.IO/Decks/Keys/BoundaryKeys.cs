using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The kinds of boundary that a deck can name.</summary>
internal static class BoundaryKeys
{
    private static readonly Section Section = new(
        "boundary",
        "Give `where` and one other key, or `along` and `rate`. Where two heads share a node, the later boundary has it. Fluxes that overlap add up."
    );
    private static readonly Key<Where> Where = Section.Optional("where", SelectionKeys.Shape, "Its nodes or faces, or for roots its cells.");
    private static readonly Shape<TimeSeries> Rate = SeriesKeys.Driving(Quantity.Velocity.AtLeast(0));

    private static readonly Key<Build>[] Kinds =
    [
        Section.Optional("head", Held(HeadKind.Head), "Holds the hydraulic head."),
        Section.Optional("pressure_head", Held(HeadKind.PressureHead), "Holds the pressure head."),
        Section.Optional("water_level", Held(HeadKind.WaterLevel), "Holds this head up to that level, which may lie between nodes, and is closed above it."),
        Section.Optional(
            "flux",
            WeatherKeys
                .Or(SeriesKeys.Driving(Quantity.Velocity))
                .Then<Build>(flux => (name, where, mesh) => new FixedFlux(name, NodeAreas.Of(mesh, where.Faces()), flux)),
            "Per area of face, positive inward."
        ),
        Section.Optional(
            "free_drainage",
            Switch((name, where, mesh) => new FreeDrainage(name, Facing(where, mesh, -1))),
            "Water leaves under gravity alone."
        ),
        Section.Optional("seepage", Switch((name, where, _) => new SeepageFace(name, where.Nodes())), "Water leaves where the ground is saturated."),
        Section.Optional("leakage", Leakage(), "A head-dependent flux."),
        Section.Optional("atmosphere", Atmosphere(), "The ground surface under the weather."),
        Section.Optional("roots", Roots(), "Feddes' root uptake."),
    ];

    private static readonly Key<NodeShares> Along = Section.Optional("along", PlaceKeys.Line, "A line source within the ground, such as a leaking pipe.");
    private static readonly Key<TimeSeries> LineRate = Section.Optional(
        "rate",
        SeriesKeys.Driving(new Quantity("volume/time", Dimension.Discharge).AtLeast(0)),
        "All that the line gives, evenly along its length."
    );

    private delegate Boundary Build(string name, Where where, Mesh mesh);

    public static Shape<Boundary[]> Shape { get; } =
        Section
            .As(fields =>
            {
                string name = Shapes.NameOf(fields.Source);
                if (fields.Has(Along))
                {
                    return ReadLine(name, fields);
                }

                Where where = fields.Get(Where);
                Boundary boundary = fields.Get(fields.OneOf(Kinds))(name, where, fields.Context.Mesh);
                fields.Context.BoundaryNodes[name] =
                    where.Selection.Groups.Count == 0 && boundary is not (FixedHead or SeepageFace or RootUptake)
                        ? NodeAreas.Of(fields.Context.Mesh, where.Faces()).Nodes
                        : where.Selection.Nodes(fields.Context.Mesh);
                CheckFaces(fields.Source, boundary, where);
                return boundary;
            })
            .Named()
            .Then(boundaries => Array.ConvertAll(boundaries, boundary => boundary.Item));

    /// <summary>With areas that add up to 1, a flux is the line's whole rate.</summary>
    private static FixedFlux ReadLine(string name, Fields fields)
    {
        (int[] nodes, double[] shares) = fields.Get(Along);
        fields.Context.BoundaryNodes[name] = nodes;
        return new(name, new NodeAreas(nodes, shares), fields.Get(LineRate));
    }

    private static void CheckFaces(Value source, Boundary boundary, Where where)
    {
        NodeAreas? surface = (boundary as FixedFlux)?.Surface ?? (boundary as Leakage)?.Surface;
        if (surface is not null && !surface.Areas.Any(area => area > 0))
        {
            source.Warn("its faces have no area, so it has no effect. On the axis of an axisymmetric mesh, use a well");
        }

        if (boundary is FixedFlux or Flow.Boundaries.Atmosphere)
        {
            HashSet<Face> faces = [.. where.Faces()];
            foreach ((string earlier, _) in source.Context.FluxFaces.Where(other => other.Value.Overlaps(faces)))
            {
                source.Notify($"it overlaps {InputException.Quote(earlier)}, and there the two fluxes add up. To replace one with the other, give them separate faces");
            }

            source.Context.FluxFaces[boundary.Name] = faces;
        }
    }

    private static Shape<Build> Held(HeadKind kind) =>
        HeadKeys.Shape.Then<Build>(values => (name, where, _) => new FixedHead(name, kind, values(where.Nodes())));

    private static Shape<Build> Switch(Build build) =>
        Shapes
            .Flag.Described("`true`")
            .Then((isOn, source) => isOn ? build : throw source.Error("it has no effect when false; a face with no boundary is closed"));

    /// <summary>Faces of which some must look up (+1) or down (-1).</summary>
    private static Face[] Facing(Where where, Mesh mesh, int direction) =>
        where.Faces() is var faces && Discretization.FaceAreas.Share(mesh, faces).Any(share => direction * share.Outward.Z > 1e-9 * share.Area)
            ? faces
            : throw where.Source.Error(
                $"none of these faces looks {(direction > 0 ? "up, so no rain can fall on them" : "down, so none can drain; for a side, use seepage")}"
            );

    private static Shape<Build> Leakage()
    {
        var section = new Section("leakage", "The flux is leakance·(head - H), where H is the model's head, or `bed` if that is higher.");
        Key<TimeSeries> head = section.Required("head", SeriesKeys.Driving(HeadKeys.Head), "The head outside.");
        Key<double> leakance = section.Required("leakance", Quantity.PerTime.Above(0).Shape, "The conductivity of the bed over its thickness.");
        Key<double> bed = section.Optional("bed", Quantity.Length.Shape, "The base of a river's bed. Equal to `head`, it makes a drain.");
        return section.As<Build>(fields =>
        {
            (TimeSeries outside, double conductance, double floor) = (
                fields.Get(head),
                fields.Get(leakance),
                fields.Get(bed, double.NegativeInfinity)
            );
            return (name, where, mesh) => new Leakage(name, NodeAreas.Of(mesh, where.Faces()), outside, conductance) { Bed = floor };
        });
    }

    private static Shape<Build> Atmosphere()
    {
        var section = new Section("atmosphere", "Rates are per area in plan. Evaporation leaves its solute behind.");
        (Key<TimeSeries> rain, Key<TimeSeries> evaporation) = (
            section.Optional("rain", WeatherKeys.Or(Rate), "Precipitation.", "0"),
            section.Optional("evaporation", Rate, "Potential evaporation.", "0")
        );
        Key<double> ponding = section.Optional("max_ponding", Quantity.Length.AtLeast(0).Shape, "The depth above which water runs off.", "0");
        Key<double> driest = section.Optional(
            "min_pressure_head",
            HeadKeys.Head.Below(0).Shape,
            "The pressure head at which evaporation is limited.",
            "-100 m"
        );
        return section.As<Build>(fields =>
        {
            (TimeSeries falling, TimeSeries rising, double deepest, double lowest) = (
                fields.Get(rain),
                fields.Get(evaporation),
                fields.Get(ponding),
                fields.Get(driest)
            );
            return (name, where, mesh) => new Atmosphere(name, NodeAreas.InPlan(mesh, Facing(where, mesh, 1)), falling, rising, deepest, lowest);
        });
    }

    private static Shape<Build> Roots()
    {
        var section = new Section("roots", "Roots fill the boundary's cells evenly. Those cells must reach the top of the mesh.");
        Key<TimeSeries> transpiration = section.Required("transpiration", Rate, "Potential transpiration, per area in plan.");
        Key<FeddesLimits> limits = section.Required(
            "feddes",
            HeadKeys
                .Head.Shape.List(4, 4)
                .Described("`[h1, h2, h3, h4]`")
                .Then(
                    (h, source) =>
                        h[0] > h[1] && h[1] >= h[2] && h[2] > h[3]
                            ? new FeddesLimits(h[0], h[1], h[2], h[3])
                            : throw source.Error("the four pressure heads must fall, as in [-0.1, -0.25, -4, -80]")
                ),
            "Falling pressure heads. Uptake is nil above h1 and below h4, and full from h2 to h3."
        );
        Key<bool> takesSolute = section.Optional("takes_solute", Shapes.Flag, "Whether solutes leave with the water.", "false");
        return section.As<Build>(fields =>
        {
            (TimeSeries potential, FeddesLimits stress, bool takes) = (fields.Get(transpiration), fields.Get(limits), fields.Get(takesSolute));
            return (name, where, mesh) => new RootUptake(name, RootUptake.CanopyOf(mesh, where.Cells()), potential, stress, takes);
        });
    }
}
