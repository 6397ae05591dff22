using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Suft3D.Maps;

/// <summary>
/// Finds the outline of a region that is known only by a test of whether a place lies inside. It follows the edge through a square lattice
/// (marching squares), and bisects each crossing, so that it tests few places away from the edge.
/// </summary>
/// <param name="isInside">The region must be bounded.</param>
/// <param name="spacing">Of the lattice (m). Parts and holes that are narrower may be missed.</param>
internal sealed class OutlineTracer(Func<double, double, bool> isInside, double spacing)
{
    private const int Bisections = 5;
    private const int MostRings = 500;

    /// <summary>Holes and further parts are sought at every so many points of the lattice.</summary>
    private const int SearchEvery = 7;

    /// <summary>The lattice is shifted by this share of its spacing, so that its lines miss those of a mesh.</summary>
    private const double Shift = 0.381966;

    private readonly Dictionary<(long X, long Y), bool> tested = [];
    private readonly HashSet<Crossing> traced = [];
    private readonly List<LinearRing> rings = [];

    /// <param name="seeds">Places in or near every part of the region.</param>
    public MultiPolygon Trace(IEnumerable<Coordinate> seeds)
    {
        foreach (Coordinate seed in seeds)
        {
            Inspect((Step(seed.X), Step(seed.Y)));
        }

        Envelope box = new GeometryCollection([.. rings]).EnvelopeInternal;
        for (long x = Step(box.MinX); x <= Step(box.MaxX) && rings.Count > 0; x += SearchEvery)
        {
            for (long y = Step(box.MinY); y <= Step(box.MaxY); y += SearchEvery)
            {
                Inspect((x, y));
            }
        }

        LinearRing[] shells = [.. rings.Where(ring => ring.IsCCW).OrderBy(ring => Area.OfRing(ring.CoordinateSequence))];
        ILookup<int, LinearRing> holes = rings.Where(ring => !ring.IsCCW).ToLookup(hole => Array.FindIndex(shells, shell => Encloses(shell, hole.Coordinate)));
        return new([.. shells.Select((shell, index) => new Polygon(shell, [.. holes[index]]))]);
    }

    private static bool Encloses(LinearRing ring, Coordinate place) => ring.EnvelopeInternal.Contains(place) && PointLocation.IsInRing(place, ring.CoordinateSequence);

    private long Step(double coordinate) => (long)Math.Round((coordinate / spacing) - Shift);

    private Coordinate PlaceOf(double x, double y) => new((x + Shift) * spacing, (y + Shift) * spacing);

    private bool Test(double x, double y) => isInside((x + Shift) * spacing, (y + Shift) * spacing);

    private bool IsInside((long X, long Y) point) => tested.TryGetValue(point, out bool known) ? known : tested[point] = Test(point.X, point.Y);

    /// <summary>If the rings so far put a point on the wrong side, another passes to the east of it.</summary>
    private void Inspect((long X, long Y) point)
    {
        Coordinate place = PlaceOf(point.X, point.Y);
        bool isEnclosed = rings.Count(ring => Encloses(ring, place)) % 2 == 1;
        if (IsInside(point) == isEnclosed || rings.Count >= MostRings)
        {
            return;
        }

        double eastEnd = rings.Select(ring => ring.EnvelopeInternal.MaxX).DefaultIfEmpty(place.X).Max();
        for (long x = point.X; IsInside((x, point.Y)) || PlaceOf(x, 0).X <= eastEnd; x++)
        {
            Crossing crossing = IsInside((x, point.Y)) ? new(x, point.Y, 1, 0) : new(x + 1, point.Y, -1, 0);
            if (IsInside((x, point.Y)) != IsInside((x + 1, point.Y)) && !traced.Contains(crossing))
            {
                Follow(crossing);
                return;
            }
        }
    }

    /// <summary>Goes round with the inside on the left.</summary>
    private void Follow(Crossing crossing)
    {
        List<Coordinate> ring = [];
        while (traced.Add(crossing))
        {
            ring.Add(Bisect(crossing));
            (long x, long y, int east, int north) = crossing;
            (long X, long Y) ahead = (x - north, y + east);
            (long X, long Y) diagonal = (ahead.X + east, ahead.Y + north);
            crossing =
                !IsInside(ahead) ? new(x, y, -north, east)
                : IsInside(diagonal) ? new(diagonal.X, diagonal.Y, north, -east)
                : new(ahead.X, ahead.Y, east, north);
        }

        rings.Add(new([.. ring, ring[0]]));
    }

    private Coordinate Bisect(Crossing crossing)
    {
        double share = 0.5;
        for (int halving = 2; halving < Bisections + 2; halving++)
        {
            bool isWithin = Test(crossing.X + (share * crossing.East), crossing.Y + (share * crossing.North));
            share += Math.ScaleB(isWithin ? 1 : -1, -halving);
        }

        return PlaceOf(crossing.X + (share * crossing.East), crossing.Y + (share * crossing.North));
    }

    /// <summary>A point of the lattice that is inside, and the step to a neighbour that is not.</summary>
    private readonly record struct Crossing(long X, long Y, int East, int North);
}
