using Suft3D.Meshes;

namespace Suft3D.Conduits;

/// <summary>A place along a branch: a share of the way through a cell.</summary>
internal readonly record struct Station(BranchGrid Line, int Cell, double Share)
{
    public Reach Reach => Line.Branch.Reaches[Line.ReachOfCell[Cell]];

    public NodeShares Shares(int zone) => new([Line.Node(Cell, zone), Line.Node(Cell + 1, zone)], [1 - Share, Share]);

    public double Read(int zone, double[] byNode) => double.Lerp(byNode[Line.Node(Cell, zone)], byNode[Line.Node(Cell + 1, zone)], Share);
}

/// <summary>A branch cut into cells. Each zone has a node at the ends of every cell, and the zones' nodes are numbered together to keep the band narrow.</summary>
internal sealed class BranchGrid
{
    private readonly int firstNode;

    public BranchGrid(Branch branch, double cellSize, int firstNode)
    {
        (Branch, this.firstNode) = (branch, firstNode);
        (List<double> distances, List<int> reaches) = ([0], []);
        foreach ((int index, Reach reach) in branch.Reaches.Index())
        {
            double[] ends = BoxMesh.Lines(distances[^1], distances[^1] + reach.Length, (int)CellsIn(reach, cellSize));

            // Zones that exchange fast come into step within a short way of a reach's ends, so the cells there are split.
            double[] splits = reach.Exchange.Count > 0 && ends.Length > 2 ? [0.25, 0.5] : [];
            distances.AddRange(
                ends[1..]
                    .Concat(splits.SelectMany(share => (double[])[double.Lerp(ends[0], ends[1], share), double.Lerp(ends[^1], ends[^2], share)]))
                    .Order()
            );
            reaches.AddRange(Enumerable.Repeat(index, distances.Count - 1 - reaches.Count));
        }

        (Distances, ReachOfCell) = ([.. distances], [.. reaches]);
    }

    public Branch Branch { get; }

    /// <summary>From the branch's inlet to the ends of its cells (m).</summary>
    public double[] Distances { get; }

    public int[] ReachOfCell { get; }

    public static double CellsIn(Reach reach, double cellSize) => Math.Ceiling(reach.Length / (reach.CellSize ?? cellSize) * (1 - 1e-12));

    public int Node(int end, int zone) => firstNode + (end * Branch.Zones.Length) + zone;

    public int Outlet(int zone) => Node(ReachOfCell.Length, zone);

    /// <summary>A zone's place in this branch, or -1.</summary>
    public int PlaceOf(Zone zone) => Array.IndexOf(Branch.Zones, zone);

    public Station At(double distance)
    {
        int found = Array.BinarySearch(Distances, distance),
            cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, ReachOfCell.Length - 1);
        return new Station(this, cell, Math.Clamp((distance - Distances[cell]) / (Distances[cell + 1] - Distances[cell]), 0, 1));
    }
}
