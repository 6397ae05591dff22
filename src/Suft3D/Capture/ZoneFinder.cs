using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Suft3D.Flow;
using Suft3D.Maps;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>
/// Finds one capture zone. Paths are tracked back from the outlet, which shows where the zone lies and where its water comes from.
/// They thin out toward a stagnation point or a divide, so the edge is then placed by tracking forward from both sides of it.
/// </summary>
internal sealed class ZoneFinder(PathFlows flows, IReadOnlyList<Port> ports, CancellationToken cancellation)
{
    private const int BackwardPaths = 600;

    /// <summary>The outline's points lie these shares of the zone's mean size, width and length apart. The last is a floor.</summary>
    private const double ShareOfSize = 1.0 / 50;
    private const double ShareOfWidth = 1.0 / 16;
    private const double ShareOfLength = 1.0 / 800;

    /// <summary>Where waters mix on the way, a place lies inside if any of so many tries arrives.</summary>
    private const int Tries = 8;

    /// <summary>Ground with a lower mean kr lies above the water table.</summary>
    private const double LeastSaturated = 0.1;

    /// <summary>A well's zone that is under so many of the cells round it wide has a doubtful shape.</summary>
    private const double LeastCellsAcross = 2;

    private readonly Mesh mesh = flows.Layout.Mesh;
    private readonly CaptureZone zone = flows.Zone;

    public CapturedZone Find()
    {
        Pathline[] paths = [.. TrackBack()];
        Coordinate[] passed = [.. paths.SelectMany(path => path.Points!).Select(point => new Coordinate(point.Place.X, point.Place.Y))];
        Geometry hull = new ConvexHull(passed, GeometryFactory.Default).GetConvexHull();
        if (!(hull.Length > 0))
        {
            return new(zone, MultiPolygon.Empty, []);
        }

        double length = hull.EnvelopeInternal.Diameter;
        double spacing = Math.Max(Math.Min(ShareOfSize * Math.Sqrt(hull.Area), ShareOfWidth * hull.Area / length), ShareOfLength * length);
        IEnumerable<Coordinate> seeds =
            from path in paths
            where path.Points!.Count > 0
            from point in (Vector3D[])[path.Points![path.Points.Count / 2].Place, path.Points[^1].Place]
            select new Coordinate(point.X, point.Y);
        MultiPolygon outline = new OutlineTracer(IsInside, spacing).Trace(seeds);
        IEnumerable<Pathline> kept = Enumerable.Range(0, Math.Min(zone.Paths, paths.Length)).Select(path => paths[(int)((path + 0.5) * paths.Length / Math.Min(zone.Paths, paths.Length))]);
        return new(zone, outline, [.. kept.Where(path => path.Points!.Count > 1).Select(path => new BackwardPath(SourceOf(path), path.Points!))])
        {
            Sources = [.. paths.Select(SourceOf).OfType<string>().CountBy(name => name).Select(source => (source.Key, (double)source.Value / paths.Length)).OrderByDescending(source => source.Item2)],
            ShareFromSides = (double)paths.Count(path => path.LeftBySide && path.Port != FlowLayout.None) / paths.Length,
            CoarseCells = CellsAtWell() is { } width && outline.Area < LeastCellsAcross * width * Math.Max(outline.EnvelopeInternal.Diameter, width) ? width : null,
        };
    }

    private string? SourceOf(Pathline path) => path.Port == FlowLayout.None ? null : ports[path.Port].Name;

    private double? CellsAtWell() =>
        zone.Port is { } port && ports[port].Nodes is [int bore] && flows.Layout.Graph[bore] is { Continuum: Continuum.Bore, Host: int host }
            ? flows.Fields[0].At(flows.Layout.HostOf(host)).Blocks.SelectMany(block => block.Ends).Select(end => (mesh.Nodes[end] - mesh.Nodes[host]).HorizontalLength).Where(width => width > mesh.Tolerance).DefaultIfEmpty().Average()
            : null;

    /// <summary>The paths of the last water that the outlet took.</summary>
    private IEnumerable<Pathline> TrackBack()
    {
        int[] feeders = [.. flows.Layout.Exchanges.Where(ways => !zone.PipeNodes.Contains(ways.Key) && ways.Any(zone.Takes)).Select(ways => ways.Key)];
        for (int window = flows.Fields.Length - 1; window >= 0; window--)
        {
            (int Node, Outlet Outlet)[] starts = [.. from node in feeders from outlet in flows.Fields[window].At(node).Outlets where zone.Takes(outlet.Way) && outlet.Outflow > 0 select (node, outlet)];
            double[] rates = Array.ConvertAll(starts, start => start.Outlet.Outflow);
            if (starts.Length > 0)
            {
                return from path in Enumerable.Range(0, Math.Max(BackwardPaths, zone.Paths))
                       let start = starts[WeightedChoice.Of(rates, (path + 0.5) / Math.Max(BackwardPaths, zone.Paths))]
                       select new Pathline(flows, -1, window, RandomStream.OfSeed(path)) { Points = [] }.From(start.Node, start.Outlet);
            }
        }

        return [];
    }

    /// <summary>A whole catchment is the ground whose recharge arrives. Otherwise, and where there is no recharge, water at any saturated depth counts.</summary>
    private bool IsInside(double x, double y)
    {
        cancellation.ThrowIfCancellationRequested();
        var place = new Vector3D(x, y, 0);
        if (mesh.Surface.Over(place) is not var (face, shares))
        {
            return false;
        }

        if ((zone.IsFromSurface || zone.TravelTime is null) && Locate(face.Cell, shares) is { } top && (zone.IsFromSurface || IsRecharged(top)))
        {
            return Arrives(top);
        }

        IEnumerable<Start?> starts =
            from stretch in mesh.Verticals.At(place)
            from share in (double[])[0.75, 0.25]
            select Locate(stretch.Cell, stretch.At(double.Lerp(stretch.FootLevel, stretch.TopLevel, share)));
        return starts.OfType<Start>().Any(start => start.Block.RelativeConductivity >= LeastSaturated && Arrives(start));
    }

    private bool IsRecharged(Start top) => Array.Exists(top.Block.Faces, face => face is { Opposite: null, Inflow: > 0 } && !ControlVolumeFlow.IsUpright(mesh, face));

    private bool Arrives(Start start)
    {
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            Pathline path = new Pathline(flows, 1, 0, RandomStream.OfSeed(attempt)).From(start.Block.Cell, start.Block.Corner, start.Place);
            if (path.IsCaptured || !path.HasMixed)
            {
                return path.IsCaptured;
            }
        }

        return false;
    }

    /// <summary>The block that holds a place in a cell, which is that of the nearest corner.</summary>
    private Start? Locate(int cell, NodeShares shares)
    {
        const double Slack = 0.25;
        Vector3D origin = mesh.Nodes[shares.Nodes[0]];
        Vector3D place = Vector3D.Sum(shares.Nodes.Zip(shares.Weights, (node, weight) => weight * (mesh.Nodes[node] - origin)));
        int corner = mesh.NodesOf(cell).IndexOf(shares.Nodes[Array.IndexOf(shares.Weights, shares.Weights.Max())]);
        Block block = flows.Fields[0].BlockOf(cell, corner);
        if (block.Shape.IsApex)
        {
            return new(block, default);
        }

        Vector3D[] points = block.Shape.Points([.. mesh.NodesOf(cell).ToArray().Select(node => mesh.Nodes[node] - origin)]);
        return Meshes.PointLocation.Weights(SubVolume.Cube, points, place, Slack) is { } weights
            ? new(block, Vector3D.Sum(SubVolume.Cube.Corners.Zip(weights, (point, weight) => weight * point)))
            : null;
    }

    /// <summary>A place in a block's own coordinates.</summary>
    private sealed record Start(Block Block, Vector3D Place);
}
