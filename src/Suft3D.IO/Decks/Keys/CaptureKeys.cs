using System.Text.RegularExpressions;
using Suft3D.Capture;
using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks.Keys;

internal static partial class CaptureKeys
{
    private const int MostZones = 100;

    private static readonly Section Section = new("capture zone", "The ground in plan whose water reaches an outlet, by advection alone. Give one of `well`, `boundary` and `pipe`.");
    private static readonly Key<string> Well = Section.Optional("well", Shapes.Text, "A well, with its adits.");
    private static readonly Key<string> Boundary = Section.Optional("boundary", Shapes.Text, "A spring, a river or a drain.");
    private static readonly Key<string> Pipe = Section.Optional("pipe", Shapes.Text, "An adit or a cave, anywhere along it.");
    private static readonly Key<double> Time = Section.Optional("time", Quantity.Duration.Above(0).Shape, "The longest travel time. With none, it is the whole catchment.");
    private static readonly Key<double> At = Section.Optional("at", Quantity.Instant, "Under transient flow, the time by which the water has arrived. By default, the end.");
    private static readonly Key<bool> Unsaturated = Section.Optional("unsaturated", Shapes.Flag, "Whether the time counts from the ground surface, and not only in the saturated zone.", "false");
    private static readonly Key<double> Retardation = Section.Optional("retardation", Quantity.Number.AtLeast(1).Shape, "A factor on every travel time.", "1");
    private static readonly Key<int> Paths = Section.Optional("paths", Shapes.Count(10_000, 0), "How many paths are written.", "40");

    public static Shape<Func<GroundModel, GroundModel>> Shape { get; } =
        Section.As(fields => fields).Named().Deferred().Then<Func<GroundModel, GroundModel>>(value => model => model with { CaptureZones = Read(value, model) });

    [GeneratedRegex(@"^[\w-]{1,60}$")]
    private static partial Regex FileName();

    private static CaptureZone[] Read(Value zones, GroundModel model) =>
        model.Mesh.Dimension < 3 ? throw zones.Error("a capture zone lies in plan, so it needs a 3D mesh")
        : zones.Entries.Count > MostZones ? throw zones.Error($"it has more than the limit of {MostZones} zones")
        : Array.ConvertAll(Section.As(fields => Read(fields, model)).Named().Read(zones), entry => entry.Item);

    private static CaptureZone Read(Fields fields, GroundModel model)
    {
        string name = FileName().IsMatch(fields.Source.Name) ? fields.Source.Name : throw fields.Source.Error("a zone's name is part of a file's, so it has only letters, digits, hyphens and underscores");
        fields.Refuse(At, model.Flow.IsSteady, "the flow is steady");
        fields.Refuse(Unsaturated, !fields.Has(Time), "a whole catchment has no time");
        fields.Refuse(Retardation, !fields.Has(Time), "a whole catchment has no time");
        Key<string> kind = fields.OneOf(Well, Boundary, Pipe);
        var zone = new CaptureZone(name, fields.Get(kind), fields.Get(At, model.EndTime))
        {
            TravelTime = fields.Maybe(Time),
            IsFromSurface = fields.Get(Unsaturated),
            Retardation = fields.Get(Retardation),
            Paths = fields.Get(Paths),
        };
        if (!(zone.At > 0 && zone.At <= model.EndTime))
        {
            throw fields.At(At).Error("it must be after time 0, and within the run");
        }

        if (model.Flow is { IsSteady: false, Initial: not null } && zone.TravelTime > zone.At)
        {
            throw fields.At(Time).Error("it reaches back before time 0, when the flow is not known. Lengthen the run, or start it from 'initial: steady'");
        }

        if (kind == Pipe)
        {
            IReadOnlyList<LaidPipe> pipes = model.Mesh.Continua.Pipes;
            return zone with { PipeNodes = pipes[Shapes.Find(fields.At(Pipe), zone.Outlet, [.. pipes.Select(laid => laid.Pipe.Name)], "pipe")].Nodes.ToHashSet() };
        }

        string[] names = [.. model.Flow.Boundaries.Where(boundary => boundary is not RootUptake && boundary is Well == (kind == Well)).Select(boundary => boundary.Name)];
        Shapes.Find(fields.At(kind), zone.Outlet, names, kind.Name);
        return zone with { Port = model.Flow.Boundaries.TakeWhile(boundary => boundary.Name != zone.Outlet).Count() };
    }
}
