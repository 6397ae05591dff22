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
        "Give `where` and one kind, or a `river`, or `along` and `rate`. Where two heads share a node, the later boundary has it. Fluxes that overlap add up."
    );
    private static readonly Key<Where> Where = Section.Optional("where", SelectionKeys.Shape, "Its nodes or faces, or for roots its cells.");
    private static readonly Key<Continuum> Only = Into.Declare(
        Section,
        "Gives it to one continuum. By default heads and drainage act on both, and the matrix takes what it can of a flux."
    );
    private static readonly Quantity Discharge = new("volume/time", Dimension.Discharge);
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
                .Then<Build>(flux => (name, where, into) => new FixedFlux(name, into.Intake(where.Areas()), flux)),
            "Per area of face, positive inward."
        ),
        Section.Optional(
            "recharge",
            WeatherKeys.Or(SeriesKeys.Driving(Quantity.Velocity)).Then<Build>(flux => (name, where, into) => new FixedFlux(name, into.Intake(InPlan(where)), flux)),
            "The same per area in plan, as a map gives it."
        ),
        Section.Optional(
            "free_drainage",
            Switch((name, where, into) => new FreeDrainage(name, into.Among(Array.FindAll(Facing(where, -1), face => where.Covered[face] >= 0.5))) { DrainsFractures = into.Only != Continuum.Rock }),
            "Water leaves under gravity alone."
        ),
        Section.Optional("seepage", Switch((name, where, into) => new SeepageFace(name, into.Among(where.Nodes()))), "Water leaves where the ground is saturated, or falls from a pipe."),
        Section.Optional("leakage", Leakage(), "A head-dependent flux."),
        Section.Optional("rating", RatingKeys.Shape.Then<Build>(curve => (name, where, into) => new Rating(name, into.Intake(where.Areas()), curve(where.Areas().Total(where.Mesh)))), "A discharge that depends on the level."),
        Section.Optional("atmosphere", Atmosphere(), "The ground surface under the weather."),
        Section.Optional("roots", RootKeys.Shape.Then<Build>(roots => (name, where, into) => roots(name, where, into)), "Feddes' root uptake."),
    ];

    private static readonly Key<Func<string, Into, Leakage>> River = Section.Optional("river", RiverKeys.Shape, "Leakage along lines in plan.");
    private static readonly Key<NodeShares> Along = Section.Optional("along", PlaceKeys.Line, "A line source within the ground, such as a leaking pipe.");
    private static readonly Key<Value> WholeRate = Section.Optional(
        "rate",
        SeriesKeys.Driving(Discharge).Deferred(),
        "All that a line gives, evenly along its length, or all that enters one place on a pipe."
    );

    private delegate Boundary Build(string name, Where where, Into into);

    public static Shape<Boundary[]> Shape { get; } = Section.As(Read).Named().Then(Gather);

    /// <summary>Faces of which some must look up (+1) or down (-1).</summary>
    public static Face[] Facing(Where where, int direction) =>
        where.Faces() is var faces && where.Mesh.Ranks.Any(Discretization.FaceAreas.Share(where.Mesh, faces).Any(share => direction * share.Outward.Z > 1e-9 * share.Area))
            ? faces
            : throw where.Source.Error(
                $"none of these faces looks {(direction > 0 ? "up, so no rain can fall on them" : "down, so none can drain; for a side, use seepage")}"
            );

    private static Boundary[] Gather((Value Source, (Boundary Boundary, bool IsZoned) Item)[] boundaries, Value source)
    {
        DeckContext context = source.Context;
        context.Boundaries.AddRange(boundaries.Select(entry => entry.Item.Boundary));
        if (boundaries.Any(entry => entry.Item.IsZoned))
        {
            CheckCover(source);
        }

        return [.. context.Boundaries];
    }

    /// <summary>A class of a land-use map that no boundary names would silently get no recharge.</summary>
    private static void CheckCover(Value source)
    {
        const double NotableShare = 0.002;
        Mesh mesh = source.Context.Mesh;
        Face[] faces = mesh.Surface.Faces;
        double bare = NodeAreas.InPlan(mesh, faces, face => Math.Max(1 - source.Context.FluxFaces.Values.Sum(covered => covered.GetValueOrDefault(face)), 0)).Total(mesh);
        double share = bare / NodeAreas.InPlan(mesh, faces).Total(mesh);
        if (share > NotableShare)
        {
            source.Notify($"{100 * share:0.#} % of the ground surface lies in none of the zones, and gets no recharge");
        }
    }

    private static (Boundary Boundary, bool IsZoned) Read(Fields fields)
    {
        string name = Shapes.NameOf(fields.Source);
        Mesh mesh = fields.Context.Mesh;
        var into = new Into(fields.Maybe(Only), fields.At(Only));
        if (fields.Has(Along))
        {
            return (ReadLine(name, fields, into), false);
        }

        if (fields.Has(River))
        {
            Leakage river = fields.Get(River)(name, into);
            into.Check(river.Surface.Nodes);
            fields.Context.BoundaryNodes[name] = river.Surface.Nodes;
            return (river, false);
        }

        Where where = fields.Get(Where);
        int[] nodes = where.Selection.Nodes(mesh);
        Key kind = fields.OneOf<Key>([.. Kinds, WholeRate]);
        if (Array.Exists(nodes, node => mesh.Continua.Of(node) == Continuum.Pipe) && kind.Name is not ("head" or "seepage" or "rate"))
        {
            throw fields.At(kind).Error("a pipe takes a 'head', a 'rate' or 'seepage'");
        }

        bool isOfFaces = (where.Selection.Groups.Count == 0 || where.Selection.Footprint is not null) && kind.Name is "flux" or "recharge" or "free_drainage" or "leakage" or "rating" or "atmosphere";
        nodes = isOfFaces ? [.. where.Areas().Nodes.SelectMany(mesh.Continua.Beside).Distinct()] : nodes;
        into.Check(kind.Name == "roots" && !fields.At(kind).Has("density") ? [.. where.Cells().SelectMany(cell => mesh.NodesOf(cell).ToArray()).Distinct()] : nodes);
        Boundary boundary = kind is Key<Build> build ? fields.Get(build)(name, where, into) : ReadPipeRate(name, fields, nodes);
        fields.Context.BoundaryNodes[name] = into.Among(nodes);
        CheckFaces(fields.Source, boundary, where);
        if (kind.Name is "flux" or "recharge" or "atmosphere")
        {
            fields.Context.PlanAreas[name] = new(() => into.Intake(where.PlanAreas()));
        }

        return (boundary, where.Selection.Footprint is not null && fields.Context.FluxFaces.ContainsKey(name));
    }

    /// <summary>With areas that add up to 1, a flux is the line's whole rate.</summary>
    private static FixedFlux ReadLine(string name, Fields fields, Into into)
    {
        (int[] nodes, double[] shares) = fields.Get(Along);
        into.Check(nodes);
        NodeAreas intake = into.Intake(new NodeAreas(nodes, shares));
        fields.Context.BoundaryNodes[name] = intake.Nodes;
        return new(name, intake, SeriesKeys.Driving(Discharge.AtLeast(0)).Read(fields.Get(WholeRate)));
    }

    private static FixedFlux ReadPipeRate(string name, Fields fields, int[] nodes) =>
        nodes is [int node] && fields.Context.Mesh.Continua.Of(node) == Continuum.Pipe
            ? new(name, new NodeAreas(nodes, [1]), SeriesKeys.Driving(Discharge).Read(fields.Get(WholeRate)))
            : throw fields.At(WholeRate).Error("it needs a line in 'along', or one place on a pipe in 'where', such as 'cave.start'. For faces, give a 'flux'");

    private static void CheckFaces(Value source, Boundary boundary, Where where)
    {
        NodeAreas? surface = (boundary as FixedFlux)?.Surface ?? (boundary as Leakage)?.Surface ?? (boundary as Rating)?.Surface;
        if (surface is not null && !where.Mesh.Ranks.Any(surface.Areas.Any(area => area > 0)))
        {
            source.Warn("its faces have no area, so it has no effect. On the axis of an axisymmetric mesh, use a well");
        }

        if (boundary is FixedFlux or Flow.Boundaries.Atmosphere && !source.Has(WholeRate.Name))
        {
            const double MoreThanWhole = 1.01;
            Dictionary<Face, double> faces = where.Covered;
            foreach ((string earlier, _) in source.Context.FluxFaces.Where(other => faces.Any(face => face.Value + other.Value.GetValueOrDefault(face.Key) > MoreThanWhole)))
            {
                source.Notify($"it overlaps {InputException.Quote(earlier)}, and there the two fluxes add up. To replace one with the other, give them separate faces");
            }

            source.Context.FluxFaces[boundary.Name] = faces;
        }
    }

    private static Shape<Build> Held(HeadKind kind) =>
        HeadKeys.Shape.Then<Build>(values => (name, where, into) => new FixedHead(name, kind, values(into.Among(where.Nodes()))));

    private static Shape<Build> Switch(Build build) =>
        Shapes
            .Flag.Described("`true`")
            .Then((isOn, source) => isOn ? build : throw source.Error("it has no effect when false; a face with no boundary is closed"));

    private static NodeAreas InPlan(Where where) => NodeAreas.InPlan(where.Mesh, Facing(where, 1), face => where.Covered[face]);

    /// <summary>Rain that the matrix cannot take enters its fissures, and what they cannot take runs to a fracture's outcrop.</summary>
    private static NodeAreas GroundSurface(Where where, Into into)
    {
        Face[] faces = Facing(where, 1);
        NodeAreas surface = into.Intake(where.PlanAreas());
        return into.Only == Continuum.Rock ? surface : surface.Spilling(new Outcrops(where.Mesh, faces).Reached, isOneWay: true);
    }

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
            return (name, where, into) => new Leakage(name, into.Intake(where.Areas()), outside, conductance) { Bed = floor };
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
            return (name, where, into) => new Atmosphere(name, GroundSurface(where, into), falling, rising, deepest, lowest);
        });
    }
}
