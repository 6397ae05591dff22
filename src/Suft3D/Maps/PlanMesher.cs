using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.OverlayNG;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>
/// Fills a boundary with graded triangles whose sides follow lines. Points go on the boundary, at the wells and along the lines, and then a front of
/// further points advances from those. Lines that lie closer than a cell share their points, so a map's slivers make no small cells.
/// </summary>
internal sealed class PlanMesher
{
    /// <summary>How far the edges may lie from the boundary and from other lines, as a share of their size.</summary>
    private const double BoundaryTolerance = 0.04;
    private const double LineTolerance = 0.12;

    /// <summary>No new point lies nearer to another than this share of the cell size. One on a line may lie nearer, by the second factor.</summary>
    private const double Spacing = 0.8;
    private const double LineSpacing = 0.55;

    /// <summary>No point lies nearer to an edge's middle than this share of its length. Above a half, the edge is one of Delaunay's.</summary>
    private const double Clearance = 0.55;

    private const int Directions = 12;
    private const int SmoothingRounds = 2;
    private const int MostRecoveries = 30;
    private const int MostPoints = 2_000_000;

    private readonly CellSizes sizes;
    private readonly Footprint area;
    private readonly List<Vector3D> points = [];
    private readonly DiskGrid nearPoints = new();
    private readonly DiskGrid nearEdges = new();
    private List<(int From, int To)> boundaryEdges = [];

    private PlanMesher(Polygon boundary, CellSizes sizes)
    {
        this.sizes = sizes;
        area = new(Divide(boundary, sizes, BoundaryTolerance));
    }

    /// <param name="boundary">It must be valid.</param>
    /// <param name="wells">Each gets a point, unless it is close to the boundary's or to an earlier one.</param>
    /// <param name="lines">The earlier have the first claim to points.</param>
    /// <param name="sizes">Of the triangles' sides.</param>
    public static PlanMesh Build(Polygon boundary, IEnumerable<Vector3D> wells, IEnumerable<Footprint> lines, CellSizes sizes)
    {
        if (boundary.Area / Math.Pow(sizes.Largest, 2) > MostPoints || boundary.Length / sizes.Largest > MostPoints)
        {
            throw TooMany();
        }

        var self = new PlanMesher(boundary, sizes);
        self.AddBoundary();
        int firstInner = self.points.Count;
        foreach (Vector3D well in wells)
        {
            self.Snap(well);
        }

        foreach (Footprint line in lines)
        {
            self.Follow(line);
        }

        int firstFree = self.points.Count;
        self.Advance([.. Enumerable.Range(firstInner, firstFree - firstInner), .. Enumerable.Range(0, firstInner)]);
        int endFree = self.points.Count;
        for (int round = 0; round < SmoothingRounds; round++)
        {
            self.Smooth(firstFree, endFree);
        }

        return self.Conform().Sorted();
    }

    private static ModelException TooMany() => new($"its plan would have more than the limit of {MostPoints:N0} points; make the cell sizes or the growth larger");

    /// <summary>A narrow neck may cross itself once it is simplified. It is then simplified less.</summary>
    private static Polygon Divide(Polygon boundary, CellSizes sizes, double tolerance)
    {
        const double LeastTolerance = 1e-6;
        List<Vector3D>[] rings = [.. boundary.Holes.Prepend(boundary.Shell).Select(ring => LineDivision.Of(ring, sizes, tolerance))];
        LinearRing[] closed = [.. rings.Where(ring => ring.Count > 3).Select(ring => Footprint.PolygonOf(ring.SkipLast(1)).Shell)];
        return rings[0].Count > 3 && new Polygon(closed[0], closed[1..]) is { IsValid: true } divided ? divided
            : tolerance > LeastTolerance ? Divide(boundary, sizes, tolerance / 4)
            : throw new ModelException("its boundary is too narrow to mesh");
    }

    private void AddBoundary()
    {
        Dictionary<Vector3D, int> numbers = [];
        foreach (Geometry ring in LinearComponentExtracter.GetLines(area.Shape))
        {
            int[] chain = [.. ring.Coordinates.Select(point => Number(new(point.X, point.Y, 0)))];
            boundaryEdges.AddRange(chain.Zip(chain.Skip(1)));
        }

        boundaryEdges.ForEach(Protect);

        int Number(Vector3D place) => numbers.TryGetValue(place, out int known) ? known : numbers[place] = Add(place);
    }

    private int Add(Vector3D place)
    {
        nearPoints.Add(place, Spacing * sizes.At(place), points.Count);
        points.Add(place);
        return points.Count <= MostPoints ? points.Count - 1 : throw TooMany();
    }

    private void Protect((int From, int To) edge) => nearEdges.Add(0.5 * (points[edge.From] + points[edge.To]), Clearance * (points[edge.To] - points[edge.From]).Length, 0);

    /// <summary>The point that stands for a place on a line: a near one, or a new one. It has none outside, or close beside an edge.</summary>
    private int? Snap(Vector3D place) =>
        nearPoints.Holding(place, LineSpacing) ?? (area.Contains(place) && nearEdges.Holding(place, LineSpacing) is null ? Add(place) : null);

    private void Follow(Footprint line)
    {
        var merger = new LineMerger();
        merger.Add(OverlayNGRobust.Overlay(line.Edges, area.Shape, OverlayNG.INTERSECTION));
        List<Vector3D>[] chains = [.. merger.GetMergedLineStrings().Cast<LineString>().Select(merged => LineDivision.Of(merged, sizes, LineTolerance))];

        // Junctions come first, so that they keep their places.
        foreach (List<Vector3D> chain in chains)
        {
            Snap(chain[0]);
            Snap(chain[^1]);
        }

        foreach (List<int?> chain in chains.Select(chain => chain.ConvertAll(Snap)))
        {
            foreach ((int? from, int? to) in chain.Zip(chain.Skip(1)).Where(edge => edge.First != edge.Second))
            {
                if (from is not null && to is not null)
                {
                    Protect((from.Value, to.Value));
                }
            }
        }
    }

    /// <summary>Each point puts further ones round itself wherever there is room. The finest places go first, so that their cells are regular.</summary>
    private void Advance(int[] starts)
    {
        var front = new PriorityQueue<int, (double Size, int Order)>(starts.Select((point, order) => (point, (sizes.At(points[point]), order))));
        while (front.TryDequeue(out int point, out (double Size, int) rank))
        {
            for (int direction = 0; direction < Directions; direction++)
            {
                (double north, double east) = Math.SinCos(Math.Tau * direction / Directions);
                Vector3D place = points[point] + (rank.Size * new Vector3D(east, north, 0));
                if (nearPoints.Holding(place) is null && nearEdges.Holding(place) is null && area.Contains(place))
                {
                    int added = Add(place);
                    front.Enqueue(added, (sizes.At(place), added));
                }
            }
        }
    }

    /// <summary>Laplacian smoothing: each free point moves to the mean of its neighbours.</summary>
    private void Smooth(int firstFree, int endFree)
    {
        ILookup<int, int> neighbours = Conform().Sides.ToLookup(side => side.From, side => side.To);
        foreach (int point in Enumerable.Range(firstFree, endFree - firstFree).Where(neighbours.Contains))
        {
            Vector3D shift = Vector3D.Sum(neighbours[point].Select(other => points[other] - points[point])) / neighbours[point].Count();
            if (nearEdges.Holding(points[point] + shift) is null && area.Contains(points[point] + shift))
            {
                points[point] += shift;
            }
        }
    }

    /// <summary>Triangulates, and halves each edge of the boundary that is no side of a triangle until all are.</summary>
    private PlanMesh Conform()
    {
        for (int round = 0; round < MostRecoveries; round++)
        {
            var mesh = PlanMesh.Delaunay([.. points], area);
            HashSet<(int, int)> sides = [.. mesh.Sides];
            ILookup<bool, (int From, int To)> isFound = boundaryEdges.ToLookup(edge => sides.Contains(edge) || sides.Contains((edge.To, edge.From)));
            if (!isFound.Contains(false))
            {
                return mesh;
            }

            boundaryEdges = [.. isFound[true]];
            foreach ((int from, int to) in isFound[false])
            {
                int middle = Add(0.5 * (points[from] + points[to]));
                boundaryEdges.AddRange([(from, middle), (middle, to)]);
            }
        }

        Vector3D place = points[^1];
        throw new ModelException($"its boundary cannot be meshed near x = {place.X:G8} m, y = {place.Y:G8} m; remove the spike or sliver there");
    }
}
