namespace Suft3D.Meshes;

/// <summary>Numbers the nodes of a rectangular grid. The longest axis varies slowest, which gives the matrices their narrowest band.</summary>
internal sealed class GridNumbering
{
    private readonly int[] lines;

    /// <summary>The axes, from the one that varies fastest.</summary>
    private readonly int[] order;
    private readonly long[] strides = new long[3];

    /// <param name="lines">By axis.</param>
    public GridNumbering(int[] lines)
    {
        this.lines = lines;
        order = [.. Enumerable.Range(0, 3).OrderBy(axis => lines[axis])];
        strides[order[0]] = 1;
        strides[order[1]] = lines[order[0]];
        strides[order[2]] = (long)lines[order[0]] * lines[order[1]];
    }

    public long Count => strides[order[2]] * lines[order[2]];

    public long NumberOf(int i, int j, int k) => (i * strides[0]) + (j * strides[1]) + (k * strides[2]);

    public int LineOf(long number, int axis) => (int)(number / strides[axis] % lines[axis]);

    /// <summary>As <see cref="Decomposition.PlanCells.OfGrid"/> numbers it.</summary>
    public int PlanPointOf(long number) => LineOf(number, 0) + (lines[0] * LineOf(number, 1));

    /// <summary>The same for the cell whose lowest corner a node is.</summary>
    public int PlanCellOf(long number) => LineOf(number, 0) + ((lines[0] - 1) * LineOf(number, 1));

    /// <summary>The nodes on the verticals through some points of the plan, ascending.</summary>
    public long[] Over(bool[] points) =>
        [
            .. (
                from point in Enumerable.Range(0, points.Length)
                where points[point]
                from level in Enumerable.Range(0, lines[2])
                select NumberOf(point % lines[0], point / lines[0], level)
            ).Order(),
        ];
}
