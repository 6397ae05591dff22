using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Suft3D.IO.Results;

namespace Suft3D.IO.Gis;

/// <summary>Writes shapes as GeoJSON in the map's own coordinates, with the <c>crs</c> member that GDAL and QGIS read.</summary>
internal static class GeoJsonWriter
{
    /// <summary>Coordinates are rounded to this share of the map's unit.</summary>
    private const double Precision = 1e-4;

    private static readonly JsonSerializerOptions Options = new() { Encoder = Json.Options.Encoder, Converters = { new GeoJsonConverterFactory(new GeometryFactory(new PrecisionModel(1 / Precision))) } };

    /// <param name="stream">It stays open.</param>
    /// <param name="features">In metres.</param>
    /// <param name="system">Without one the file names a local grid, or readers would take it for degrees.</param>
    /// <param name="unit">Of the map's coordinates (m).</param>
    public static void Write(Stream stream, IEnumerable<(Geometry Shape, JsonObject Properties)> features, CoordinateSystem? system, double unit)
    {
        string name = system?.Code is { } code ? $"urn:ogc:def:crs:EPSG::{code}" : system?.Wkt ?? $"LOCAL_CS[\"Local grid\",UNIT[\"{(unit == 1 ? "metre" : "unit")}\",{unit:R}]]";
        var collection = new JsonObject
        {
            ["type"] = "FeatureCollection",
            ["crs"] = new JsonObject { ["type"] = "name", ["properties"] = new JsonObject { ["name"] = name } },
            ["features"] = Json.List(features, feature => new JsonObject
            {
                ["type"] = "Feature",
                ["properties"] = feature.Properties,
                ["geometry"] = JsonSerializer.SerializeToNode(InUnits(feature.Shape, unit), Options),
            }),
        };
        JsonSerializer.Serialize(stream, collection, Options);
        stream.WriteByte((byte)'\n');
    }

    private static Geometry InUnits(Geometry shape, double unit)
    {
        Geometry copy = shape.Copy();
        copy.Apply(new Scaling(1 / unit));
        return copy;
    }
}
