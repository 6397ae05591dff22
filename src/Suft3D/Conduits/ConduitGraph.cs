using Suft3D.Flow;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Conduits;

/// <summary>A conduit as control volumes: all of its <see cref="Transport.TransportGraph"/> that does not depend on the flows. A node holds half of each cell beside it.</summary>
internal sealed class ConduitGraph
{
    private readonly Dictionary<(int, int), double> couplings = [];
    private readonly List<Port> ports = [];
    private readonly double[] water,
        decay,
        sorbing,
        sorption;

    public ConduitGraph(ConduitGrid grid, WorkTeam team)
    {
        int nodes = grid.NodeCount;
        (water, decay, sorbing, sorption) = (new double[nodes], new double[nodes], new double[nodes], new double[nodes]);
        Array.ForEach(grid.Branches, AddCells);
        Array.ForEach(grid.Zones, zone => AddEnds(grid, zone));

        ILookup<int, int> neighbours = couplings.Keys.ToLookup(edge => edge.Item1, edge => edge.Item2);
        SparsePattern pattern = SparsePattern.FromRows(nodes, team, (node, row) => row.AddRange(neighbours[node]));
        var edges = new TransportEdges(pattern, new double[pattern.SlotCount], new double[pattern.SlotCount], []);
        foreach (((int from, int to), double coupling) in couplings)
        {
            edges.Dispersion[pattern.Slot(from, to)] = coupling;
        }

        // Sediment acts as a store of as much water as would hold its solute.
        int[] sorbers = [.. Enumerable.Range(0, nodes).Where(node => sorbing[node] > 0)];
        Graph = new TransportGraph(
            edges,
            CompressedRows.CountsToStarts([nodes, .. sorbing.Select(volume => volume > 0 ? 1 : 0)]),
            [.. new double[nodes], .. sorbers.Select(node => sorption[node])],
            ports,
            mixedNodes: []
        )
        {
            Decay = decay.Any(rate => rate > 0) ? [.. decay.Zip(water, (rate, volume) => rate / volume), .. new double[sorbers.Length]] : [],
        };
        water.Concat(sorbers.Select(node => sorbing[node])).ToArray().CopyTo(Graph.WaterBefore, 0);
    }

    public TransportGraph Graph { get; }

    /// <summary>A zone's inlet is the port with the zone's own name.</summary>
    public static string OutletName(string zone) => $"{zone}.outlet";

    /// <summary>This port lists each end of the reach's cells twice: first all for the inflow, then all for the outflow.</summary>
    public static string LateralName(string zone, int reach) => $"{zone}.lateral.{reach}";

    /// <summary>The budget has one name for a zone's lateral flows in all its reaches.</summary>
    public static string BudgetName(Port port) => port.Name.Split('.') is [string zone, string kind, ..] ? $"{zone}.{kind}" : $"{port.Name}.inlet";

    private void Couple(int a, int b, double coupling) => couplings[(a, b)] = couplings[(b, a)] = couplings.GetValueOrDefault((a, b)) + coupling;

    private void AddCells(BranchGrid line)
    {
        for (int cell = 0; cell < line.ReachOfCell.Length; cell++)
        {
            (Reach reach, double half) = (line.Branch.Reaches[line.ReachOfCell[cell]], 0.5 * (line.Distances[cell + 1] - line.Distances[cell]));
            foreach ((int zone, ZoneSection section) in reach.Zones.Index())
            {
                Couple(line.Node(cell, zone), line.Node(cell + 1, zone), 0);
                double volume = half * section.Area,
                    held = section.Sediment is { } sediment ? volume * sediment.Solids * sediment.Distribution : 0;
                foreach (int node in (ReadOnlySpan<int>)[line.Node(cell, zone), line.Node(cell + 1, zone)])
                {
                    (water[node], decay[node]) = (water[node] + volume, decay[node] + (volume * section.Decay));
                    (sorbing[node], sorption[node]) = (sorbing[node] + held, sorption[node] + (held * (section.Sediment?.Rate ?? 0)));
                }
            }

            foreach ((int first, int second, double rate) in reach.Exchange)
            {
                Couple(line.Node(cell, first), line.Node(cell, second), half * rate);
                Couple(line.Node(cell + 1, first), line.Node(cell + 1, second), half * rate);
            }
        }
    }

    private void AddEnds(ConduitGrid grid, Zone zone)
    {
        (BranchGrid line, int place) = grid.Find(zone.Name);
        foreach ((BranchGrid upstream, int feeder) in zone.Feeds.Select(feed => grid.Find(feed.Zone)))
        {
            Couple(upstream.Outlet(feeder), line.Node(0, place), 0);
        }

        ports.Add(new Port(zone.Name, [line.Node(0, place)]));
        ports.Add(new Port(OutletName(zone.Name), [line.Outlet(place)]));
        foreach (IGrouping<int, int> cells in Enumerable.Range(0, line.ReachOfCell.Length).GroupBy(cell => line.ReachOfCell[cell]))
        {
            ZoneSection section = line.Branch.Reaches[cells.Key].Zones[place];
            int[] nodes = [.. cells.Append(cells.Last() + 1).Select(end => line.Node(end, place))];
            if (section.LateralInflow.Highest > 0 || section.LateralOutflow.Highest > 0)
            {
                ports.Add(new Port(LateralName(zone.Name, cells.Key), [.. nodes, .. nodes]));
            }
        }
    }
}
