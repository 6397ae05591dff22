using NetTopologySuite.Geometries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Maps;

namespace Suft3D.IO.Gis;

/// <summary>A shape of a map, with its attributes as text. Their names are in any case.</summary>
internal sealed record MapFeature(Geometry Shape, Dictionary<string, string> Attributes);

/// <summary>The GIS files of one deck. It reads each once, brings it into metres, and sees that all are in one coordinate system.</summary>
internal sealed class MapLayers(DeckContext context)
{
    /// <summary>A layer that names no system, lies within the range of longitude and latitude, and spans less than this, is taken to be in degrees.</summary>
    private const double MostDegrees = 10;

    /// <summary>The foot and the US survey foot differ by less.</summary>
    private const double SameUnit = 1e-4;

    private const string Reproject = "Reproject it, as with ogr2ogr -t_srs or gdalwarp -t_srs";

    private readonly Dictionary<string, MapFeature[]> vectors = [];
    private readonly Dictionary<string, Raster> rasters = [];
    private readonly List<(string Name, CoordinateSystem System)> declared = [];
    private readonly List<(Value Source, Envelope Places)> tables = [];
    private bool isDeclaredByDeck;

    /// <summary>That of the results. One with a code is preferred.</summary>
    public CoordinateSystem? System => declared.OrderBy(layer => layer.System.Code is null).Select(layer => layer.System).FirstOrDefault();

    public bool IsUsed => isDeclaredByDeck || vectors.Count + rasters.Count > 0;

    /// <summary>The rivers, for the plan in the report.</summary>
    public List<Geometry> Rivers { get; } = [];

    private double Unit => context.Units.Size(Dimension.Length);

    public static bool IsRaster(string path) => Path.GetExtension(path).ToLowerInvariant() is ".asc" or ".tif" or ".tiff";

    /// <summary>Takes the deck's own word. Null stands for a local grid.</summary>
    public void Declare(CoordinateSystem? system, Value source)
    {
        isDeclaredByDeck = true;
        Accept("mesh.crs", system, new(), source);
    }

    public MapFeature[] Features(string path, Value source)
    {
        if (!vectors.TryGetValue(path, out MapFeature[]? features))
        {
            (features, CoordinateSystem? system) = Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".shp" => (ShapefileReader.Read(path, context.Files), SystemBeside(path)),
                ".geojson" or ".json" => GeoJsonReader.Read(context.Files.Read(path, Limits.ShapeBytes), path),
                _ => throw source.Error("shapes come from GeoJSON (.geojson, .json) or a shapefile (.shp). Convert any other with ogr2ogr"),
            };
            Accept(Path.GetFileName(path), system, Check(path, features), source);
            Array.ForEach(features, feature => feature.Shape.Apply(new Scaling(Unit)));
            vectors[path] = features;
        }

        return features;
    }

    /// <summary>Its values are as in the file.</summary>
    public Raster Raster(string path, Value source)
    {
        if (!rasters.TryGetValue(path, out Raster? raster))
        {
            byte[] content = context.Files.Read(path, Limits.RasterBytes);
            (raster, CoordinateSystem? system) = path.EndsWith(".asc", StringComparison.OrdinalIgnoreCase)
                ? (AsciiGridReader.Read(content, path), SystemBeside(path))
                : GeoTiffReader.Read(content, path);
            Envelope box = raster.Extent;
            Accept(Path.GetFileName(path), system, box, source);
            raster = raster with { Extent = new(Unit * box.MinX, Unit * box.MaxX, Unit * box.MinY, Unit * box.MaxY) };
            rasters[path] = raster;
        }

        return raster;
    }

    public void NoteTable(Value source, Envelope places) => tables.Add((source, places));

    /// <summary>A table names no coordinate system, so one in another shows only by lying far from the mesh.</summary>
    public void CheckTables(Meshes.Mesh ground)
    {
        var mesh = new Envelope(ground.Lowest.X, ground.Highest.X, ground.Lowest.Y, ground.Highest.Y);
        foreach ((Value source, Envelope places) in tables.Where(table => table.Places.Area > 0 && table.Places.Distance(mesh) > mesh.Diameter + table.Places.Diameter))
        {
            string fault = $"its points span {Show(places)}, far from the mesh's {Show(mesh)}. Check that it is in the same coordinate system, and has eastings before northings";
            if (IsUsed)
            {
                throw source.Error(fault);
            }

            source.Warn(fault);
        }

        tables.Clear();
    }

    /// <summary>The file of the same name with another extension, in either case.</summary>
    public static string? Beside(string path, string extension, InputFiles files) =>
        ((string[])[extension, extension.ToUpperInvariant()]).Select(ending => Path.ChangeExtension(path, ending)).FirstOrDefault(files.Exists);

    public string Show(Envelope box) =>
        $"x from {box.MinX / Unit:G8} to {box.MaxX / Unit:G8} and y from {box.MinY / Unit:G8} to {box.MaxY / Unit:G8} {context.Units.Length}";

    private static Envelope Check(string path, MapFeature[] features)
    {
        const double Farthest = 1e9;
        if (features.Sum(feature => (long)feature.Shape.NumPoints) > Limits.ShapePoints)
        {
            throw new InputException(new(path), $"it has more than the limit of {Limits.ShapePoints:N0} points; clip it to the catchment");
        }

        int wild = Array.FindIndex(features, feature => feature.Shape.Coordinates.Any(point => !(Math.Abs(point.X) < Farthest && Math.Abs(point.Y) < Farthest)));
        return wild < 0
            ? new GeometryCollection([.. features.Select(feature => feature.Shape)]).EnvelopeInternal
            : throw new InputException(new(path), $"it is damaged: shape {wild + 1} has a coordinate that is on no map");
    }

    private CoordinateSystem? SystemBeside(string path) =>
        Beside(path, ".prj", context.Files) is { } beside ? CoordinateSystem.Parse(InputFiles.Decode(context.Files.Read(beside, Limits.DeckBytes))) : null;

    private void Accept(string name, CoordinateSystem? system, Envelope box, Value source)
    {
        string quoted = InputException.Quote(name);
        if (system is null)
        {
            bool looksGeographic = !isDeclaredByDeck && new Envelope(-180, 360, -90, 90).Contains(box) && box.MaxExtent < MostDegrees;
            if (looksGeographic)
            {
                throw source.Error($"{quoted} names no coordinate system, and seems to be in degrees of longitude and latitude. {Reproject}. If it is on a local grid, give mesh.crs: local");
            }

            return;
        }

        if (system.IsGeographic)
        {
            throw source.Error($"{quoted} is in degrees of longitude and latitude ({system.Name}), and a model needs lengths. {Reproject}");
        }

        if ((system.Unit ?? (Projection.Of(system.Code) is null ? Unit : 1)) is var unit && Math.Abs((unit / Unit) - 1) > SameUnit)
        {
            throw source.Error($"the coordinates of {quoted} are in units of {unit:G6} m, and the deck's are in {context.Units.Length}. Set units.length to the map's");
        }

        foreach ((string other, CoordinateSystem theirs) in declared)
        {
            if (system.IsSameAs(theirs) == false)
            {
                throw source.Error($"{quoted} is in {system.Name}, but {InputException.Quote(other)} is in {theirs.Name}. All layers need one coordinate system. {Reproject}");
            }
        }

        if (declared.Count > 0 && !declared.Exists(layer => system.IsSameAs(layer.System) == true))
        {
            source.Notify($"{quoted} is in {system.Name}, which is taken to be the same as {declared[0].System.Name} of {InputException.Quote(declared[0].Name)}");
        }

        declared.Add((name, system));
    }
}
