using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Suft3D.Capture;
using Suft3D.IO.Decks;
using Suft3D.IO.Results;
using Suft3D.Maps;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Gis;

/// <summary>The GIS files of a run or of an ensemble, in the coordinate system of the deck's own.</summary>
internal sealed partial class RunMaps(Deck deck, GroundModel model, MapSettings settings)
{
    private const string ZonesName = "capture.geojson";

    /// <summary>By default a raster has at most about so many pixels, and the water table so many contours.</summary>
    private const double Pixels = 250_000;
    private const double ContourCount = 20;

    /// <summary>A given interval is widened if it would make more, and a range under this is rounding (m).</summary>
    private const double MostContours = 2000;
    private const double LeastRange = 1e-6;

    private readonly double unit = deck.Units.Size(Dimension.Length);
    private (double Level, LineString Line)[]? contours;

    public GroundModel Model => model;

    public MapSettings Settings => settings;

    /// <summary>Null unless the deck is mapped.</summary>
    public static RunMaps? Of(Deck deck) => deck is { Map: { } settings, Model: GroundModel model } ? new(deck, model, settings) : null;

    public static bool IsResultName(string name) => ResultName().IsMatch(name);

    /// <summary>Its area and extent in plan.</summary>
    public static JsonObject Describe(Geometry outline, double unit)
    {
        Envelope? box = outline.IsEmpty ? null : outline.EnvelopeInternal;
        return new()
        {
            ["area"] = Json.Number(outline.Area / (unit * unit)),
            ["x_min"] = Json.Number(box?.MinX / unit),
            ["x_max"] = Json.Number(box?.MaxX / unit),
            ["y_min"] = Json.Number(box?.MinY / unit),
            ["y_max"] = Json.Number(box?.MaxY / unit),
        };
    }

    public (double Level, LineString Line)[] ContoursOf(IReadOnlyDictionary<int, double> levels)
    {
        Mesh mesh = model.Mesh;
        (double lowest, double highest) = mesh.Ranks.Range(levels.Values.DefaultIfEmpty(double.PositiveInfinity).Min(), levels.Values.DefaultIfEmpty(double.NegativeInfinity).Max());
        double range = highest - lowest;
        IEnumerable<Vector3D> own =
            from face in mesh.Surface.Faces
            where mesh.OwnsCell(face.Cell)
            let corners = Array.ConvertAll(mesh.NodesOf(face), node => mesh.Nodes[node] with { Z = levels[node] })
            from last in Enumerable.Range(2, corners.Length - 2)
            from corner in (Vector3D[])[corners[0], corners[last - 1], corners[last]]
            select corner;
        return contours ??= range < LeastRange ? [] : [.. Contours.Of(mesh.Ranks.Gather([.. own]).Chunk(3), Math.Max(settings.ContourInterval ?? Rounded(range / ContourCount), Rounded(range / MostContours)))];
    }

    public void Write(ResultFolder folder, RunResult result)
    {
        if (result.WaterTable is { } levels)
        {
            WriteWaterTable(folder, levels);
        }

        if (result.Zones.Count > 0)
        {
            Write(folder, ZonesName, result.Zones.Select(found => ((Geometry)found.Outline, new JsonObject
            {
                ["name"] = found.Zone.Name,
                ["outlet"] = found.Zone.Outlet,
                ["time"] = Time(found.Zone.TravelTime),
                ["area"] = Json.Number(found.Outline.Area / (unit * unit)),
            })));
        }

        (Geometry, JsonObject)[] paths = [.. result.Zones.SelectMany(PathsOf), .. PathsOfParticles(result)];
        if (paths.Length > 0)
        {
            Write(folder, "paths.geojson", paths);
        }
    }

    public void Write(ResultFolder folder, IReadOnlyList<CaptureChance> chances)
    {
        foreach (CaptureChance chance in chances.Where(chance => chance.Raster is not null))
        {
            Write(folder, $"capture_{chance.Name}.tif", chance.Raster!);
        }

        if (chances.Count > 0)
        {
            IEnumerable<(Geometry, JsonObject)> outlines =
                from zone in chances
                from level in zone.Outlines
                select ((Geometry)level.Outline, new JsonObject { ["name"] = zone.Name, ["chance"] = level.Chance, ["area"] = Json.Number(level.Outline.Area / (unit * unit)) });
            Write(folder, ZonesName, outlines);
        }
    }

    [GeneratedRegex(@"^(capture|paths|water_table)\.geojson$|^(water_table|depth_to_water|capture_[\w-]+)\.tif$")]
    private static partial Regex ResultName();

    private static LineString LineOf(IEnumerable<Vector3D> places) => new([.. places.Select(place => new CoordinateZ(place.X, place.Y, place.Z))]);

    private double Rounded(double length) => unit * Contours.RoundUp(length / unit);

    private JsonNode? Time(double? time) => Json.Number(time / deck.Units.Size(Dimension.Time));

    /// <summary>Each runs with the flow.</summary>
    private IEnumerable<(Geometry, JsonObject)> PathsOf(CapturedZone found) =>
        found.Paths.Select(path => (
            (Geometry)LineOf(Enumerable.Reverse(path.Points).Select(point => point.Place)),
            new JsonObject { ["zone"] = found.Zone.Name, ["source"] = path.Source, ["outlet"] = found.Zone.Outlet, ["travel_time"] = Time(path.Points[^1].Age) }
        ));

    private IEnumerable<(Geometry, JsonObject)> PathsOfParticles(RunResult result) =>
        (result.Particles?.Paths ?? []).Select(path => (
            (Geometry)LineOf(path.Points.Select(point => point.Place)),
            new JsonObject
            {
                ["solute"] = model.Solutes[path.Solute].Name,
                ["outlet"] = model.Flow.Boundaries.ElementAtOrDefault(path.Outlet)?.Name,
                ["travel_time"] = Time(path.Points[^1].Time - path.Points[0].Time),
            }
        ));

    private void WriteWaterTable(ResultFolder folder, IReadOnlyDictionary<int, double> levels)
    {
        Mesh mesh = model.Mesh;
        var box = new Envelope(mesh.Lowest.X, mesh.Highest.X, mesh.Lowest.Y, mesh.Highest.Y);
        var level = Raster.Covering(box, settings.PixelSize ?? Rounded(Math.Sqrt(box.Area / Pixels)));
        Raster depth = level with { Values = [.. level.Values] };
        Parallel.For(0, level.Values.Length, pixel =>
        {
            var place = new Vector3D(level.CentreX(pixel % level.Columns), level.CentreY(pixel / level.Columns), 0);
            if (mesh.AnswersFor(place) && mesh.Surface.Over(place) is { Shares: var shares })
            {
                level.Values[pixel] = (float)(shares.Average(node => levels[node]) / unit);
                depth.Values[pixel] = (float)(shares.Average(node => mesh.Nodes[node].Z - levels[node]) / unit);
            }
        });
        Write(folder, "water_table.tif", OfAllRanks(level));
        Write(folder, "depth_to_water.tif", OfAllRanks(depth));
        Write(folder, "water_table.geojson", ContoursOf(levels).Select(contour => ((Geometry)contour.Line, new JsonObject { ["level"] = Json.Number(contour.Level / unit) })));
    }

    private Raster OfAllRanks(Raster own) =>
        model.Ranks.IsShared ? own with { Values = Array.ConvertAll(model.Ranks.Overlay(Array.ConvertAll(own.Values, value => (double)value)), value => (float)value) } : own;

    private void Write(ResultFolder folder, string name, Raster raster) => folder.Write(name, stream => GeoTiffWriter.Write(stream, raster, settings.System, unit));

    private void Write(ResultFolder folder, string name, IEnumerable<(Geometry, JsonObject)> features) =>
        folder.Write(name, stream => GeoJsonWriter.Write(stream, features, settings.System, unit));
}
