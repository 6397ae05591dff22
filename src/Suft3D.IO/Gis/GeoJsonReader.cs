using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Suft3D.IO.Gis;

/// <summary>Reads a collection of features, one feature, or a bare geometry. The coordinate system is in the <c>crs</c> member, as GDAL and QGIS write it.</summary>
internal static class GeoJsonReader
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory(GeometryFactory.Default) } };

    public static (MapFeature[] Features, CoordinateSystem? System) Read(byte[] content, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(InputFiles.Decode(content));
            JsonElement root = document.RootElement;
            JsonElement[] features = Member(root, "features") is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [root];
            JsonElement? name = Member(Member(Member(root, "crs"), "properties"), "name");
            return (
                [.. features.Select((feature, index) => Read(feature, index, path)).OfType<MapFeature>()],
                name is { ValueKind: JsonValueKind.String } text ? CoordinateSystem.Parse(text.GetString()!) : null
            );
        }
        catch (JsonException error)
        {
            throw new InputException(new(path, (error.LineNumber ?? -1) + 1), $"it is not valid JSON from character {error.BytePositionInLine + 1} of this line; it may be cut short");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(new(path), "it holds text that is not valid Unicode");
        }
    }

    private static JsonElement? Member(JsonElement? owner, string name) =>
        owner is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(name, out JsonElement member) ? member : null;

    /// <summary>Null for a feature that has no shape.</summary>
    private static MapFeature? Read(JsonElement feature, int index, string path)
    {
        Dictionary<string, string> attributes = new(StringComparer.OrdinalIgnoreCase);
        foreach (JsonProperty property in Member(feature, "properties") is { ValueKind: JsonValueKind.Object } all ? all.EnumerateObject().ToArray() : [])
        {
            attributes[property.Name] = property.Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? property.Value.GetRawText() : property.Value.ToString();
        }

        try
        {
            return (Member(feature, "geometry") ?? feature).Deserialize<Geometry>(Options) is { IsEmpty: false } shape ? new(shape, attributes) : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports a bad shape by whichever exception it happens to meet.
            throw new InputException(new(path), $"feature {index + 1} is not a GeoJSON shape. Check its type and its brackets, and that each ring ends where it starts");
        }
    }
}
