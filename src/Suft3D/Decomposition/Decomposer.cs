using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>
/// Divides a mesh among ranks, in plan. The vertices on a vertical, and all the continua at a vertex, thus stay together.
/// What else must, such as the ground round a well, is found only as the model is laid on the mesh. So a model is laid again until <see cref="IsSettled"/>.
/// </summary>
internal sealed class Decomposer(Communicator ranks)
{
    private const int MostRings = 8;

    /// <summary>A well's index comes from the ground within this many of its cells' widths.</summary>
    private const double IndexReach = 9;

    private readonly HashSet<(Vector3D Place, double Radius)> bores = [];
    private readonly HashSet<(Vector3D, Vector3D)> ties = [];

    /// <summary>The layers of ghosts.</summary>
    private int rings = 1;
    private string? needsMoreRings;

    public Communicator Ranks => ranks;

    /// <summary>Whether the last partition meets all that has been asked for since.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Asks that one rank own all the nodes that a bore touches. Every rank must ask.</summary>
    public void KeepWhole(Vector3D place, double radius) => IsSettled &= !bores.Add((place with { Z = 0 }, radius));

    /// <summary>Asks that one rank own two places. Every rank must ask.</summary>
    public void KeepTogether(Vector3D first, Vector3D second) => IsSettled &= !ties.Add((first, second));

    /// <summary>Asks for another layer of ghosts if any rank finds that something, which is named, reaches past them.</summary>
    public void Widen(bool isNeeded, string what)
    {
        if (ranks.Any(isNeeded))
        {
            needsMoreRings = what;
            IsSettled = false;
        }
    }

    public Partition Divide(PlanCells plan)
    {
        rings += needsMoreRings is null ? 0 : 1;
        if (rings > MostRings)
        {
            throw new ModelException($"{needsMoreRings} reaches over more than {MostRings} cells, which cannot be shared among ranks yet. Run it without mpiexec");
        }

        needsMoreRings = null;
        IsSettled = true;
        var tiles = new Tiles(plan.Points, plan.TilesAlongAxis);
        PlanBox?[] cellsOver = bores.Count > 0 ? CellsOver(plan, tiles) : [];
        int[] owners = ranks.First(ranks.Leads ? Cut(plan, tiles, cellsOver) : []);
        IEnumerable<PlanBox> roundBores =
            from bore in bores
            where owners[tiles.At(bore.Place)] == ranks.Rank
            let cells = Grown(PlanBox.Round(bore.Place, bore.Radius), tiles, cellsOver)
            select PlanBox.Round(bore.Place, 0.5 * IndexReach * Math.Max(cells.High.X - cells.Low.X, cells.High.Y - cells.Low.Y));
        return new(this, plan, tiles, owners, rings, roundBores);
    }

    /// <summary>By tile: the box round the cells that overlap it.</summary>
    private static PlanBox?[] CellsOver(PlanCells plan, Tiles tiles)
    {
        var boxes = new PlanBox?[tiles.Count];
        List<int> found = [];
        for (int cell = 0; cell < plan.Count; cell++)
        {
            PlanBox box = plan.BoxOf(cell);
            foreach (int tile in tiles.Within(box, found))
            {
                boxes[tile] = boxes[tile]?.With(box) ?? box;
            }
        }

        return boxes;
    }

    /// <summary>A box that also holds the cells which overlap another.</summary>
    private static PlanBox Grown(PlanBox box, Tiles tiles, PlanBox?[] cellsOver) => tiles.Within(box, []).Aggregate(box, (grown, tile) => cellsOver[tile]?.With(grown) ?? grown);

    private int[] Cut(PlanCells plan, Tiles tiles, PlanBox?[] cellsOver)
    {
        var graph = new TileGraph(plan, tiles);
        foreach ((Vector3D place, double radius) in bores)
        {
            // A bore draws on the corners of its cells, and returns passing water to their neighbours.
            PlanBox touched = Grown(Grown(PlanBox.Round(place, radius), tiles, cellsOver), tiles, cellsOver);
            tiles.Within(touched, []).ForEach(tile => graph.Join(tile, tiles.At(place)));
        }

        foreach ((Vector3D first, Vector3D second) in ties)
        {
            graph.Join(tiles.At(first), tiles.At(second));
        }

        return graph.Cut(ranks);
    }
}
