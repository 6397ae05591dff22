using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Gis;
using Suft3D.IO.Tables;
using Suft3D.Maps;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>An elevation against x and y.</summary>
internal static class SurfaceKeys
{
    private const int MostPoints = 100_000;

    /// <summary>No ground is this far from sea level, so such a value is a mark of no data that the file did not declare (m).</summary>
    private const double Unearthly = 9000;

    private static readonly string[] Eastings = ["x", "easting", "eastings", "east", "e", "x_coord", "xcoord", "utm_e", "utm_x", "rechtswert"];
    private static readonly string[] Northings = ["y", "northing", "northings", "north", "n", "y_coord", "ycoord", "utm_n", "utm_y", "hochwert"];
    private static readonly string[] Degrees = ["lon", "long", "longitude", "lat", "latitude"];

    private static readonly Section Section = new("surface", "A continuous surface, from a raster or through scattered points. Give `points` or `file`.");
    private static readonly Key<double[][]> Points = Section.Optional(
        "points",
        Quantity.Length.Shape.List(3, 3).List().Described("list of `[x, y, z]`"),
        "Points on it."
    );
    private static readonly TableKeys Table = new(
        Section,
        "A GeoTIFF, an ESRI ASCII grid (`.asc`), or a table with the columns `x` or `easting`, `y` or `northing`, and the elevation. Rows with no elevation are passed over."
    );
    private static readonly Key<bool> NoData = Section.Optional(
        "no_data",
        Shapes.Choice(("refuse", false), ("absent", true)),
        "With `absent`, a layer within a `boundary` pinches out where its raster has no data.",
        "refuse"
    );

    public static Shape<Func<double, double, double>> Scattered { get; } =
        Section.As<Func<double, double, double>>(surface =>
        {
            if (surface.OneOf<Key>(Points, Table.File) == Table.File && MapLayers.IsRaster(surface.Get(Table.File)))
            {
                return FromRaster(surface);
            }

            Vector3D[] points =
                surface.OneOf<Key>(Points, Table.File) == Points
                    ? Array.ConvertAll(surface.Get(Points), p => new Vector3D(p[0], p[1], p[2]))
                    : FromTable(surface);
            if (points.GroupBy(point => (point.X, point.Y)).FirstOrDefault(group => group.Distinct().Count() > 1) is { } clash)
            {
                throw surface.Source.Error($"it has two elevations at x = {clash.Key.X} m, y = {clash.Key.Y} m");
            }

            return points.Length is > 0 and <= MostPoints
                ? new ScatteredSurface(points).At
                : throw surface.Source.Error($"it needs from 1 to the limit of {MostPoints:N0} points");
        });

    public static Shape<Func<double, double, double>> Shape { get; } =
        Quantity.Length.Shape.Then<Func<double, double, double>>(level => (_, _) => level).OrMap(Scattered);

    private static Func<double, double, double> FromRaster(Fields surface)
    {
        DeckContext context = surface.Context;
        Value file = surface.At(Table.File);
        Raster raster = context.Maps.Raster(surface.Get(Table.File), file);
        double unit = surface.Has(Table.Unit) ? Quantity.Length.SizeOf(surface.Get(Table.Unit).Text, surface.At(Table.Unit).Error) : context.Units.Size(Dimension.Length);
        bool mayBeAbsent = surface.Get(NoData);
        if (mayBeAbsent && !(surface.Source.Path.Contains(".layers.", StringComparison.Ordinal) && surface.Source.Name == "top"))
        {
            throw surface.At(NoData).Error("only the top of a layer can be absent");
        }

        if (Array.Find(raster.Values, value => Math.Abs(value * unit) > Unearthly) is var wild && wild != 0)
        {
            throw file.Error($"it holds the value {wild}, which is no elevation. If that stands for no data, declare it, as with gdal_translate -a_nodata");
        }

        return (x, y) => raster.At(x, y) is var value && (mayBeAbsent || !double.IsNaN(value))
            ? unit * value
            : throw file.Error(
                $"it {(raster.Extent.Contains(x, y) ? "has no data" : "does not reach the mesh")} at x = {context.Units.Show(x, Dimension.Length, 8)}, y = {context.Units.Show(y, Dimension.Length, 8)}. "
                    + $"It spans {context.Maps.Show(raster.Extent)}"
            );
    }

    private static int FindAxis(Table table, string[] names) =>
        names.Select(table.Seek).FirstOrDefault(column => column is not null)
        ?? (Degrees.Any(name => table.Seek(name) is not null)
            ? throw new InputException(table.Header, "its places are in degrees of longitude and latitude, and a model needs lengths. Give eastings and northings")
            : table.Find(names[0]));

    private static Vector3D[] FromTable(Fields surface)
    {
        Table table = Table.Open(surface);
        int x = FindAxis(table, Eastings);
        int y = FindAxis(table, Northings);
        double[] east = Table.Places(surface, table, x);
        double[] north = Table.Places(surface, table, y);
        surface.Context.Maps.NoteTable(surface.At(Table.File), new(east.Min(), east.Max(), north.Min(), north.Max()));
        return
        [
            .. Table
                .Values(surface, table, Table.Choose(surface, table, x, y), Quantity.Length, mayBeMissing: true)
                .Select((z, row) => new Vector3D(east[row], north[row], z))
                .Where(point => !double.IsNaN(point.Z)),
        ];
    }
}
