using System.Globalization;
using NetTopologySuite.Geometries;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Gis;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A river: lines in plan, with a stage that falls along them.</summary>
internal static class RiverKeys
{
    private const string Ground = "ground";

    /// <summary>A bed that stands this far above the mesh's surface is not the rounding of a valley's floor (m).</summary>
    private const double MostAboveGround = 2;

    private static readonly Section Section = new(
        "river",
        "Each length of it passes width·leakance·(stage - H), where H is the model's head, or the level of the bed if that is higher."
    );
    private static readonly FeatureKeys Lines = new(Section);
    private static readonly Key<Value> Stage = Section.Required(
        "stage",
        Shapes
            .Text.List(2, 2)
            .Deferred()
            .Described("`[start, end]`, as levels or as the names of two attributes")
            .OrMap(SurfaceKeys.Scattered.Deferred())
            .Or(value => value.Node is Syntax.DeckScalar, Shapes.Choice((Ground, 0)).Deferred()),
        "The level of its water. It is linear from a line's start to its end, as that was drawn."
    );
    private static readonly Key<double> Width = Section.Required("width", Quantity.Length.Above(0).Shape, "Of the bed.");
    private static readonly Key<double> Leakance = Section.Required("leakance", Quantity.PerTime.Above(0).Shape, "The conductivity of the bed over its thickness.");
    private static readonly Key<double> Depth = Section.Required("depth", Quantity.Length.AtLeast(0).Shape, "Of the water. With 0 it only drains, as a winterbourne does.");
    private static readonly Key<TimeSeries> Rise = Section.Optional("rise", SeriesKeys.Driving(Quantity.Length), "Added to the stage everywhere. The bed stays.", "0");

    public static Shape<Func<string, Into, Leakage>> Shape { get; } = Section.As(Read);

    private static Func<string, Into, Leakage> Read(Fields fields)
    {
        DeckContext context = fields.Context;
        Mesh mesh = context.Mesh.Dimension == 3 ? context.Mesh : throw fields.Source.Error("a river needs a 3D mesh; in a section, use 'leakage'");
        MapFeature[] features = Lines.ReadLines(fields);
        double leakance = fields.Get(Leakance);
        double depth = fields.Get(Depth);
        TimeSeries rise = fields.Get(Rise);
        var bed = new RiverBed(mesh, new(context.CellMaterials, context.Materials.ConvertAll(material => material.Conductivity)), fields.Get(Width), depth, leakance);
        foreach ((LineString line, Func<Vector3D, double, double> stageAt) in Stages(fields.Get(Stage), features))
        {
            bed.Add([.. line.Coordinates.Select(point => new Vector3D(point.X, point.Y, 0))], stageAt);
            context.Maps.Rivers.Add(line);
        }

        if (!(bed.LengthInside > 0))
        {
            throw fields.Source.Error($"it misses the mesh. It spans {context.Maps.Show(new GeometryCollection([.. features.Select(feature => feature.Shape)]).EnvelopeInternal)}. {PlaceKeys.Extent(context)}");
        }

        if (bed.MostAboveGround is ( > MostAboveGround and double height, Vector3D place))
        {
            fields.At(Stage).Warn(
                $"the bed stands {context.Units.Show(height, Dimension.Length, 2)} above the ground at x = {context.Units.Show(place.X, Dimension.Length, 8)}, y = {context.Units.Show(place.Y, Dimension.Length, 8)}. "
                    + "Check the stage, and that the line is drawn from the first level to the second"
            );
        }

        (NodeAreas areas, Dictionary<int, double> stages) = bed.Lay();
        return (name, into) => new(name, into.Intake(areas), rise, leakance) { Bed = -depth, Stage = node => stages[mesh.Continua.VertexOf(node)] };
    }

    private static IEnumerable<(LineString Line, Func<Vector3D, double, double> StageAt)> Stages(Value stage, MapFeature[] features)
    {
        if (stage.Node is not Syntax.DeckList)
        {
            Func<double, double, double> surface = stage.Node is Syntax.DeckMap ? SurfaceKeys.Scattered.Read(stage)
                : stage.Text == Ground ? (x, y) => stage.Context.Mesh.Surface.ElevationAt(new(x, y, 0))
                : throw stage.Mismatch($"[start, end], a surface, or '{Ground}'");
            return FeatureKeys.Joined(features).Select(line => (line, (Func<Vector3D, double, double>)((place, _) => surface(place.X, place.Y))));
        }

        Value[] ends = Shapes.Unread.List(2, 2).Read(stage);
        return Array.TrueForAll(ends, end => Quantity.Split(end.Text) is not null)
            ? [Falling(features, HeadKeys.Head.Read(ends[0]), HeadKeys.Head.Read(ends[1]), stage)]
            : features.Select(feature => Falling([feature], LevelIn(feature, ends[0]), LevelIn(feature, ends[1]), stage));
    }

    private static (LineString, Func<Vector3D, double, double>) Falling(MapFeature[] features, double start, double end, Value stage) =>
        FeatureKeys.Joined(features) is [LineString line]
            ? (line, (_, share) => double.Lerp(start, end, share))
            : throw stage.Error("two levels need one unbroken line, and these branch or have gaps. Pick one with 'with', name two attributes that each reach has, or give a surface");

    private static double LevelIn(MapFeature feature, Value attribute) =>
        !feature.Attributes.TryGetValue(attribute.Text, out string? text)
            ? throw attribute.Error($"a line has no attribute {InputException.Quote(attribute.Text)}. {InputException.Suggest(attribute.Text, feature.Attributes.Keys)}")
        : double.TryParse(text, NumberStyles.Float, null, out double level) && HeadKeys.Head.Fault(level) is null ? level * attribute.Context.Units.Size(Dimension.Length)
        : throw attribute.Error($"a line has the value {InputException.Quote(text)}, which is no level");
}
