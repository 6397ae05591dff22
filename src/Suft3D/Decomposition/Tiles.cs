using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>A rectangle in plan.</summary>
internal readonly record struct PlanBox(Vector3D Low, Vector3D High)
{
    public static PlanBox Round(Vector3D centre, double reach) => new(centre - new Vector3D(reach, reach, 0), centre + new Vector3D(reach, reach, 0));

    public PlanBox With(PlanBox other) => new(Vector3D.Min(Low, other.Low), Vector3D.Max(High, other.High));
}

/// <summary>A grid of rectangles that covers the plane, with about as many of some points in each column, and in each row. A rank owns whole tiles.</summary>
internal sealed class Tiles(Vector3D[] points, int mostAlongAxis)
{
    private readonly double[] cutsInX = Cuts(points.Select(point => point.X), mostAlongAxis);
    private readonly double[] cutsInY = Cuts(points.Select(point => point.Y), mostAlongAxis);

    public int Count => Columns * (cutsInY.Length + 1);

    private int Columns => cutsInX.Length + 1;

    public int At(Vector3D place) => Between(cutsInX, place.X) + (Columns * Between(cutsInY, place.Y));

    /// <summary>Fills a list with those that a box overlaps, and returns it.</summary>
    public List<int> Within(PlanBox box, List<int> found)
    {
        (int firstRow, int firstColumn) = Math.DivRem(At(box.Low), Columns);
        (int lastRow, int lastColumn) = Math.DivRem(At(box.High), Columns);
        found.Clear();
        for (int row = firstRow; row <= lastRow; row++)
        {
            for (int column = firstColumn; column <= lastColumn; column++)
            {
                found.Add(column + (Columns * row));
            }
        }

        return found;
    }

    public IEnumerable<int> Beside(int tile) =>
        ((int[])[tile % Columns > 0 ? tile - 1 : -1, tile % Columns < Columns - 1 ? tile + 1 : -1, tile - Columns, tile + Columns]).Where(other => other >= 0 && other < Count);

    private static int Between(double[] cuts, double coordinate) => Array.BinarySearch(cuts, coordinate) is var found && found >= 0 ? found : ~found;

    /// <summary>Midway between coordinates, so that the lines of a grid each lie within a tile.</summary>
    private static double[] Cuts(IEnumerable<double> coordinates, int most)
    {
        double[] sorted = [.. coordinates.Distinct().Order()];
        int count = Math.Min(sorted.Length, most);
        return [.. Enumerable.Range(1, count - 1).Select(cut => (int)((long)cut * sorted.Length / count)).Select(next => 0.5 * (sorted[next - 1] + sorted[next]))];
    }
}
