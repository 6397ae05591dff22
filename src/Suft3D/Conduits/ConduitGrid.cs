using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Conduits;

/// <summary>Branches cut into cells, upstream first. No two zones have the same name.</summary>
internal sealed class ConduitGrid
{
    private readonly Dictionary<string, (BranchGrid Line, int Place)> zoneNamed = [];

    public ConduitGrid(IReadOnlyList<Branch> branches, double cellSize)
    {
        Branches = new BranchGrid[branches.Count];
        foreach ((int index, Branch branch) in branches.Index())
        {
            BranchGrid line = Branches[index] = new BranchGrid(branch, cellSize, NodeCount);
            NodeCount = line.Node(line.Distances.Length, 0);
            Array.ForEach(branch.Zones, zone => zoneNamed.Add(zone.Name, (line, line.PlaceOf(zone))));
        }

        Zones = [.. branches.SelectMany(branch => branch.Zones)];
        Forcing =
        [
            .. Zones
                .Select(zone => zone.Inflow)
                .Concat(
                    from branch in branches
                    from reach in branch.Reaches
                    from section in reach.Zones
                    from series in (TimeSeries[])[section.LateralInflow, section.LateralOutflow]
                    select series
                )
                .Where(series => series.Times.Count > 0),
        ];
    }

    public BranchGrid[] Branches { get; }

    public Zone[] Zones { get; }

    public int NodeCount { get; }

    /// <summary>The flows that vary in time.</summary>
    public TimeSeries[] Forcing { get; }

    /// <summary>Every node, with its place in <see cref="Zones"/> and its distance along its branch.</summary>
    public IEnumerable<(int Node, int Zone, double Distance)> Nodes =>
        Zones
            .Select(zone => Find(zone.Name))
            .SelectMany((found, zone) => found.Line.Distances.Select((distance, end) => (found.Line.Node(end, found.Place), zone, distance)));

    public (BranchGrid Line, int Place) Find(string zone) => zoneNamed[zone];

    public int InletOf(Zone zone) => Find(zone.Name).Line.Node(0, Find(zone.Name).Place);

    /// <summary>The first section whose lateral outflow takes more water than reaches it, at any time at which a flow changes.</summary>
    public (ZoneSection Section, double Time)? FindEmptied(double endTime)
    {
        double[] times =
        [
            .. Forcing.SelectMany(series => series.Times).Where(time => time > 0 && time < endTime).Append(0).Append(endTime).Distinct().Order(),
        ];
        var leaving = new Dictionary<string, double>();
        foreach (
            (Period period, double time) in times
                .Zip(times.Skip(1), (start, end) => new Period(start, end))
                .SelectMany(period => ((Period, double)[])[(period, period.Start), (period, period.End)])
        )
        {
            foreach (Zone zone in Zones)
            {
                (BranchGrid line, int place) = Find(zone.Name);
                double discharge = zone.Inflow.At(time, period) + zone.Feeds.Sum(feed => feed.Share * leaving[feed.Zone]);
                foreach (Reach reach in line.Branch.Reaches)
                {
                    double lost = reach.Length * reach.Zones[place].LateralOutflow.At(time, period);
                    if ((discharge += (reach.Length * reach.Zones[place].LateralInflow.At(time, period)) - lost) < -1e-12 * lost)
                    {
                        return (reach.Zones[place], time);
                    }

                    discharge = Math.Max(discharge, 0);
                }

                leaving[zone.Name] = discharge;
            }
        }

        return null;
    }

    /// <summary>A sketch for ParaView: each branch is a line along x that starts where its feeders end. Its reaches are the materials.</summary>
    public (Mesh Mesh, int[] CellMaterials) Draw()
    {
        (List<Vector3D> points, List<int> cells, Dictionary<BranchGrid, double> ends) = ([], [], []);
        double spacing = 0.05 * Branches.Max(line => line.Distances[^1]);
        foreach ((int index, BranchGrid line) in Branches.Index())
        {
            double start = line.Branch.Zones.SelectMany(zone => zone.Feeds).Select(feed => ends[Find(feed.Zone).Line]).DefaultIfEmpty().Max();
            cells.AddRange(Enumerable.Range(points.Count, line.ReachOfCell.Length).SelectMany(point => (int[])[point, point + 1]));
            points.AddRange(line.Distances.Select(distance => new Vector3D(start + distance, index * spacing, 0)));
            ends[line] = points[^1].X;
        }

        return (
            new Mesh([.. points], [.. Enumerable.Repeat(CellShape.Segment, cells.Count / 2)], [.. cells]),
            [.. Branches.SelectMany(line => line.ReachOfCell)]
        );
    }
}
