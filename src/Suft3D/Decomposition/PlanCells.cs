using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>What ranks divide: the plan of a mesh that stands in columns, or else the whole of a mesh as seen from above.</summary>
/// <param name="Points">Only x and y count.</param>
/// <param name="Corners">By cell.</param>
/// <param name="TilesAlongAxis">So many that a tile is about as wide as a cell.</param>
internal sealed record PlanCells(Vector3D[] Points, Rows<int> Corners, int TilesAlongAxis)
{
    /// <summary>That leaves 256 tiles for each of 1,024 ranks.</summary>
    public const int MostTilesAlongAxis = 512;

    public int Count => Corners.Start.Length - 1;

    public static PlanCells Of(Vector3D[] points, IEnumerable<int[]> cells, double tilesAlongAxis)
    {
        List<int> start = [0];
        List<int> corners = [];
        foreach (int[] cell in cells)
        {
            corners.AddRange(cell);
            start.Add(corners.Count);
        }

        return new(points, new([.. start], [.. corners]), (int)Math.Ceiling(tilesAlongAxis));
    }

    /// <summary>Points and cells are both numbered with x running fastest. An axis with one line has one cell.</summary>
    public static PlanCells OfGrid(double[] x, double[] y)
    {
        IEnumerable<int[]> cells =
            from j in Enumerable.Range(0, Math.Max(y.Length - 1, 1))
            from i in Enumerable.Range(0, Math.Max(x.Length - 1, 1))
            let first = i + (x.Length * j)
            select x.Length == 1 ? [first] : y.Length == 1 ? [first, first + 1] : (int[])[first, first + 1, first + x.Length, first + x.Length + 1];
        return Of([.. from north in y from east in x select new Vector3D(east, north, 0)], cells, y.Length == 1 ? x.Length : MostTilesAlongAxis);
    }

    public PlanBox BoxOf(int cell)
    {
        PlanBox box = PlanBox.Round(Points[Corners[cell][0]], 0);
        foreach (int corner in Corners[cell])
        {
            box = box.With(PlanBox.Round(Points[corner], 0));
        }

        return box;
    }
}
