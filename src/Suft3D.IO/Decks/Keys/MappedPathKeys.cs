using NetTopologySuite.Geometries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A pipe's axis from a map.</summary>
internal static class MappedPathKeys
{
    private static readonly Section Section = new("mapped path", "One unbroken line, from its start to its end as it was drawn.");
    private static readonly FeatureKeys Line = new(Section);
    private static readonly Key<double[]> Levels = Section.Optional(
        "levels",
        Quantity.Length.Shape.List(2, 2).Described("`[start, end]`"),
        "It is linear between them. By default the line's own z."
    );

    public static Shape<Vector3D[]> Shape { get; } = Section.As(Read);

    private static Vector3D[] Read(Fields fields)
    {
        LineString line = FeatureKeys.Joined(Line.ReadLines(fields)) is [LineString only] ? only : throw fields.Source.Error("its lines branch or have gaps; pick one branch with 'with'");
        Coordinate[] points = line.Coordinates;
        if (!fields.Has(Levels))
        {
            return Array.ConvertAll(points, point => double.IsFinite(point.Z) ? new Vector3D(point.X, point.Y, point.Z) : throw fields.Source.Error("the line has no z; give its 'levels'"));
        }

        double[] levels = fields.Get(Levels);
        double distance = 0;
        var path = new Vector3D[points.Length];
        for (int point = 0; point < points.Length; point++)
        {
            distance += point > 0 ? points[point].Distance(points[point - 1]) : 0;
            path[point] = new(points[point].X, points[point].Y, double.Lerp(levels[0], levels[1], distance / line.Length));
        }

        return path;
    }
}
