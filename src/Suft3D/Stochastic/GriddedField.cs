using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>Values at the points of a rectangular grid.</summary>
internal sealed class GriddedField
{
    private readonly double[][] centres;
    private readonly double[] values;

    public GriddedField(IReadOnlyList<(Vector3D Place, double Value)> points)
    {
        centres = [.. Enumerable.Range(0, 3).Select(axis => points.Select(point => point.Place[axis]).Distinct().Order().ToArray())];
        if (
            points.Count == 0
            || (double)centres[0].Length * centres[1].Length * centres[2].Length != points.Count
            || points.DistinctBy(point => point.Place).Count() != points.Count
        )
        {
            throw new ModelException(
                $"its {points.Count:N0} rows do not fill a grid: there are {centres[0].Length} values of x, {centres[1].Length} of y and {centres[2].Length} of z, and each combination needs one row"
            );
        }

        values = new double[points.Count];
        foreach ((Vector3D place, double value) in points)
        {
            values[IndexOf(place)] = value;
        }
    }

    /// <summary>The value of the nearest point.</summary>
    public double At(Vector3D place) => values[IndexOf(place)];

    /// <summary>Linear between the points, and null beyond them. Along an axis with only one, it is the same everywhere.</summary>
    public double? Interpolate(Vector3D place, double tolerance)
    {
        List<(int Index, double Weight)> corners = [(0, 1)];
        int stride = 1;
        for (int axis = 0; axis < centres.Length; axis++)
        {
            double[] line = centres[axis];
            if (line.Length == 1)
            {
                continue;
            }

            if (place[axis] < line[0] - tolerance || place[axis] > line[^1] + tolerance)
            {
                return null;
            }

            int found = Array.BinarySearch(line, place[axis]);
            int below = Math.Clamp(found >= 0 ? found : ~found - 1, 0, line.Length - 2);
            double share = Math.Clamp((place[axis] - line[below]) / (line[below + 1] - line[below]), 0, 1);
            corners =
            [
                .. corners.Select(corner => (corner.Index + (stride * below), corner.Weight * (1 - share))),
                .. corners.Select(corner => (corner.Index + (stride * (below + 1)), corner.Weight * share)),
            ];
            stride *= line.Length;
        }

        return corners.Sum(corner => corner.Weight * values[corner.Index]);
    }

    private static int Nearest(double[] line, double at) =>
        Array.BinarySearch(line, at) is var found && found >= 0 ? found
        : ~found == line.Length || (~found > 0 && at - line[~found - 1] < line[~found] - at) ? ~found - 1
        : ~found;

    private int IndexOf(Vector3D place) =>
        Nearest(centres[0], place.X) + (centres[0].Length * (Nearest(centres[1], place.Y) + (centres[1].Length * Nearest(centres[2], place.Z))));
}
