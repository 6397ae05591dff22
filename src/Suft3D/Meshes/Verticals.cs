using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The stretch of a vertical line that lies in one cell of the rock.</summary>
/// <param name="Cell">That cell.</param>
/// <param name="Top">The weights that interpolate to its upper end.</param>
/// <param name="Foot">The same for its lower end.</param>
/// <param name="TopLevel">m.</param>
/// <param name="FootLevel">m.</param>
internal sealed record VerticalStretch(int Cell, NodeShares Top, NodeShares Foot, double TopLevel, double FootLevel)
{
    public double MiddleLevel => 0.5 * (TopLevel + FootLevel);

    /// <summary>The weights that interpolate to a level within it.</summary>
    public NodeShares At(double level)
    {
        double upper = Math.Clamp((level - FootLevel) / (TopLevel - FootLevel), 0, 1);
        return new NodeShares([0, 1], [upper, 1 - upper]).Through(end => end == 0 ? Top : Foot);
    }
}

/// <summary>Follows many vertical lines through a mesh, as boreholes pass through it.</summary>
internal sealed class Verticals(Mesh mesh)
{
    private readonly PlanIndex<int> index = new(mesh, Enumerable.Range(0, mesh.RockCellCount), cell => [.. mesh.NodesOf(cell)]);

    /// <summary>From the top down. A line that runs between cells is given to one of them.</summary>
    public List<VerticalStretch> At(Vector3D place)
    {
        place = mesh.Project(place);
        IEnumerable<VerticalStretch> crossed =
            from cell in index.Over(place)
            let ends = VerticalLine.Through(mesh, cell, place).OrderBy(LevelOf).ToArray()
            where ends.Length > 1 && LevelOf(ends[^1]) > LevelOf(ends[0]) + mesh.Tolerance
            orderby LevelOf(ends[^1]) + LevelOf(ends[0]) descending, cell
            select new VerticalStretch(cell, ends[^1], ends[0], LevelOf(ends[^1]), LevelOf(ends[0]));
        List<VerticalStretch> line = [];
        foreach (VerticalStretch stretch in crossed)
        {
            if (line.Count == 0 || stretch.MiddleLevel < line[^1].FootLevel)
            {
                line.Add(stretch);
            }
        }

        return line;
    }

    private double LevelOf(NodeShares shares) => shares.Average(node => mesh.Nodes[node].Z);
}
