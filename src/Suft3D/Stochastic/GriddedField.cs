using Suft3D.Numerics;

namespace Suft3D.Stochastic;

/// <summary>Values at the centres of a rectangular grid's cells. A place takes the value of the nearest centre.</summary>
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

    public double At(Vector3D place) => values[IndexOf(place)];

    private static int Nearest(double[] line, double at) =>
        Array.BinarySearch(line, at) is var found && found >= 0 ? found
        : ~found == line.Length || (~found > 0 && at - line[~found - 1] < line[~found] - at) ? ~found - 1
        : ~found;

    private int IndexOf(Vector3D place) =>
        Nearest(centres[0], place.X) + (centres[0].Length * (Nearest(centres[1], place.Y) + (centres[1].Length * Nearest(centres[2], place.Z))));
}
