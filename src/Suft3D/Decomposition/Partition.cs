using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>
/// A plan as one rank sees it. The corners of the cells over its own tiles are its own or ghosts. It holds one more layer of cells,
/// so that each ghost has its whole control volume.
/// </summary>
internal sealed class Partition
{
    private readonly Tiles tiles;
    private readonly int[] owners;

    /// <param name="decomposer">What made it.</param>
    /// <param name="plan">What was divided.</param>
    /// <param name="tiles">Over that.</param>
    /// <param name="owners">By tile.</param>
    /// <param name="rings">The layers of ghosts.</param>
    /// <param name="further">Where it holds cells whose corners it need not know.</param>
    public Partition(Decomposer decomposer, PlanCells plan, Tiles tiles, int[] owners, int rings, IEnumerable<PlanBox> further)
    {
        Decomposer = decomposer;
        this.tiles = tiles;
        this.owners = owners;
        List<int> found = [];
        HoldsCell = [.. Enumerable.Range(0, plan.Count).Select(cell => tiles.Within(plan.BoxOf(cell), found).Exists(tile => owners[tile] == decomposer.Ranks.Rank))];

        // A rank that has been given nothing still needs a mesh.
        HoldsCell[0] |= !HoldsCell.Contains(true);
        KnowsPoint = [];
        for (int ring = 0; ring < rings; ring++)
        {
            bool[] known = CornersOf(plan, HoldsCell);
            HoldsCell = [.. Enumerable.Range(0, plan.Count).Select(cell => Touches(plan.Corners[cell], known))];
            KnowsPoint = known;
        }

        HashSet<int> furtherTiles = [.. further.SelectMany(box => tiles.Within(box, []))];
        for (int cell = 0; cell < plan.Count && furtherTiles.Count > 0; cell++)
        {
            HoldsCell[cell] |= tiles.Within(plan.BoxOf(cell), found).Exists(furtherTiles.Contains);
        }

        HoldsPoint = CornersOf(plan, HoldsCell);
    }

    public Decomposer Decomposer { get; }

    public bool[] HoldsCell { get; }

    public bool[] HoldsPoint { get; }

    /// <summary>By point: whether it is its own or a ghost.</summary>
    public bool[] KnowsPoint { get; }

    public int OwnerOf(Vector3D place) => owners[tiles.At(place)];

    private static bool[] CornersOf(PlanCells plan, bool[] cells)
    {
        bool[] isCorner = new bool[plan.Points.Length];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            foreach (int corner in cells[cell] ? plan.Corners[cell] : [])
            {
                isCorner[corner] = true;
            }
        }

        return isCorner;
    }

    private static bool Touches(ReadOnlySpan<int> corners, bool[] points)
    {
        foreach (int corner in corners)
        {
            if (points[corner])
            {
                return true;
            }
        }

        return false;
    }
}
