using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>Contour lines of a surface that is linear on triangles.</summary>
internal static class Contours
{
    /// <summary>The least of 1, 2 and 5 times a power of ten that is not under a value.</summary>
    public static double RoundUp(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return decade * ((double[])[1, 2, 5, 10]).First(factor => factor * decade >= value * (1 - 1e-12));
    }

    /// <summary>The lines at each multiple of an interval. Z is the surface's value at each corner.</summary>
    public static IEnumerable<(double Level, LineString Line)> Of(IEnumerable<Vector3D[]> triangles, double interval)
    {
        IEnumerable<(int Step, LineString Piece)> pieces =
            from corners in triangles
            let first = (int)Math.Floor(corners.Min(corner => corner.Z) / interval)
            from step in Enumerable.Range(first, (int)Math.Floor(corners.Max(corner => corner.Z) / interval) - first + 1)
            let ends = Enumerable.Range(0, 3).SelectMany(side => Crossing(corners[side], corners[(side + 1) % 3], step * interval)).ToArray()
            where ends.Length == 2 && !ends[0].Equals2D(ends[1])
            select (step, new LineString(ends));
        foreach (IGrouping<int, LineString> level in pieces.GroupBy(piece => piece.Step, piece => piece.Piece).OrderBy(level => level.Key))
        {
            var merger = new LineMerger();
            merger.Add(level);
            foreach (LineString line in merger.GetMergedLineStrings().Cast<LineString>())
            {
                yield return (level.Key * interval, line);
            }
        }
    }

    /// <summary>It is worked out from the lower end, so that the triangles on both sides agree to the last bit.</summary>
    private static Coordinate[] Crossing(Vector3D one, Vector3D other, double level)
    {
        Vector3D low = one.Z < other.Z ? one : other;
        Vector3D high = one.Z < other.Z ? other : one;
        Vector3D place = low + ((level - low.Z) / (high.Z - low.Z) * (high - low));
        return low.Z < level && high.Z >= level ? [new(place.X, place.Y)] : [];
    }
}
