using System.Globalization;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.OverlayNG;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Gis;
using Suft3D.Maps;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that pick polygons or lines, from a GIS file or from the deck itself.</summary>
internal sealed class FeatureKeys(Section section)
{
    private static readonly Shape<double[][]> Corners = Quantity.Length.Shape.List(2, 2).List(2, Limits.NamedItems).Described("list of `[x, y]`");

    private readonly Key<string> file = section.Optional("file", Shapes.File, "Polygons or lines, as GeoJSON or a shapefile.");
    private readonly Key<(Value Source, string[] Item)[]> attributes = section.Optional(
        "with",
        Shapes.Text.Then(text => (string[])[text]).OrList(Shapes.Text.List().Described("list of them")).Named().Described("map of attributes, each: a value, or a list of them"),
        "Only the file's shapes that have these. By default, all."
    );
    private readonly Key<double[][]> polygon = section.Optional("polygon", Corners, "In place of a file.");
    private readonly Key<double[][]> line = section.Optional("line", Corners, "In place of a file.");

    public bool AreGiven(Fields fields) => fields.Has(file) || fields.Has(polygon) || fields.Has(line);

    /// <summary>Lines put end to end wherever just two meet. Each keeps the direction of most of its parts.</summary>
    public static LineString[] Joined(IEnumerable<MapFeature> features)
    {
        var merger = new LineMerger();
        merger.Add(features.Select(feature => feature.Shape));
        return [.. merger.GetMergedLineStrings().Cast<LineString>()];
    }

    /// <summary>All of one kind, polygons or lines, in metres and without z. The library cannot overlay shapes that have z on those that have none.</summary>
    public MapFeature[] Read(Fields fields) => Array.ConvertAll(ReadAsDrawn(fields), feature => feature with { Shape = new GeometryEditor().Edit(feature.Shape, new Flattening()) });

    /// <summary>They keep their z, if they have one.</summary>
    public MapFeature[] ReadLines(Fields fields) =>
        ReadAsDrawn(fields) is var features && features[0].Shape.Dimension == NetTopologySuite.Geometries.Dimension.Curve ? features : throw fields.Source.Error("it needs lines, and these are polygons");

    /// <summary>The polygons as one area, or the lines as they are.</summary>
    public Footprint ReadFootprint(Fields fields)
    {
        Geometry[] shapes = [.. Read(fields).Select(feature => feature.Shape)];
        if (shapes[0].Dimension == NetTopologySuite.Geometries.Dimension.Curve)
        {
            return new(new MultiLineString([.. shapes.SelectMany(LinearComponentExtracter.GetLines).Cast<LineString>()]));
        }

        int invalid = shapes.Count(shape => !shape.IsValid);
        if (invalid > 0)
        {
            fields.Source.Notify($"{invalid} of its polygons cross or touch themselves. Each counts for all that it goes round");
        }

        Geometry area = OverlayNGRobust.Union([.. shapes.Select(shape => shape.IsValid ? shape : GeometryFixer.Fix(shape))]);
        return area.Area > 0 ? new(area) : throw fields.Source.Error("its polygons have no area");
    }

    private MapFeature[] ReadAsDrawn(Fields fields)
    {
        Key given = fields.OneOf<Key>(file, polygon, line);
        if (given != file)
        {
            Coordinate[] points = [.. fields.Get(given == polygon ? polygon : line).Select(point => new Coordinate(point[0], point[1]))];
            Geometry shape = given == line ? new LineString(points)
                : points.Distinct().Count() > 2 ? new Polygon(new LinearRing([.. points, points[0]]))
                : throw fields.At(polygon).Error("a polygon needs three corners");
            return shape.Length > 0 ? [new(shape, [])] : throw fields.At(line).Error("the line has no length");
        }

        MapFeature[] features = fields.Context.Maps.Features(fields.Get(file), fields.At(file));
        features = fields.Get(attributes, []).Aggregate(features, (left, wanted) => Filter(left, wanted.Source, wanted.Item));
        Geometry[] parts = [.. features.SelectMany(feature => new GeometryCollectionEnumerator(feature.Shape)).Where(part => part is not GeometryCollection)];
        return parts.Length == 0 ? throw fields.At(file).Error("it has no shapes")
            : parts.All(part => part is Polygon) || parts.All(part => part is LineString) ? features
            : throw fields.At(file).Error($"it must give only polygons or only lines, but gives: {string.Join(", ", parts.Select(part => part.GeometryType).Distinct())}. Pick some with 'with'");
    }

    private static MapFeature[] Filter(MapFeature[] features, Value attribute, string[] wanted)
    {
        string[] known = [.. features.Select(feature => feature.Attributes.GetValueOrDefault(attribute.Name)).OfType<string>().Distinct()];
        if (known.Length == 0)
        {
            IEnumerable<string> names = features.SelectMany(feature => feature.Attributes.Keys).Distinct();
            throw attribute.Error($"the shapes have no attribute {InputException.Quote(attribute.Name)}. {InputException.Suggest(attribute.Name, names)}");
        }

        return Array.Find(wanted, value => !known.Any(other => AreSame(value, other))) is { } absent
            ? throw attribute.Error($"no shape has the value {InputException.Quote(absent)}. {InputException.Suggest(absent, known)}")
            : Array.FindAll(features, feature => feature.Attributes.TryGetValue(attribute.Name, out string? own) && wanted.Any(value => AreSame(value, own)));
    }

    /// <summary>Text in any case, and numbers however they are written.</summary>
    private static bool AreSame(string one, string other) =>
        one.Trim().Normalize().Equals(other.Trim().Normalize(), StringComparison.OrdinalIgnoreCase)
        || (double.TryParse(one, NumberStyles.Float, null, out double first) && double.TryParse(other, NumberStyles.Float, null, out double second) && first == second);

    private sealed class Flattening : GeometryEditor.CoordinateOperation
    {
        public override Coordinate[] Edit(Coordinate[] coordinates, Geometry geometry) => Array.ConvertAll(coordinates, point => new Coordinate(point.X, point.Y));
    }
}
