using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>An elevation against x and y.</summary>
internal static class SurfaceKeys
{
    private const int MostPoints = 100_000;

    private static readonly Section Section = new("surface", "A continuous surface through scattered points. Give `points` or `file`.");
    private static readonly Key<double[][]> Points = Section.Optional(
        "points",
        Quantity.Length.Shape.List(3, 3).List().Described("list of `[x, y, z]`"),
        "Points on it."
    );
    private static readonly TableKeys Table = new(
        Section,
        "A table with the columns `x`, `y` and the elevation. Rows with no elevation are passed over."
    );

    public static Shape<Func<double, double, double>> Scattered { get; } =
        Section.As<Func<double, double, double>>(surface =>
        {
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

    private static Vector3D[] FromTable(Fields surface)
    {
        Table table = Table.Open(surface);
        (int x, int y) = (table.Find("x"), table.Find("y"));
        double[] east = Table.Places(surface, table, x);
        double[] north = Table.Places(surface, table, y);
        return
        [
            .. Table
                .Values(surface, table, Table.Choose(surface, table, x, y), Quantity.Length, mayBeMissing: true)
                .Select((z, row) => new Vector3D(east[row], north[row], z))
                .Where(point => !double.IsNaN(point.Z)),
        ];
    }
}
