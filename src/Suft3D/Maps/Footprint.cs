using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.OverlayNG;
using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>Polygons or lines in plan, which reach through every depth (m).</summary>
internal sealed class Footprint(Geometry shape)
{
    public Geometry Shape => shape;

    public bool IsArea => shape.Dimension == NetTopologySuite.Geometries.Dimension.Surface;

    /// <summary>The lines themselves, or the rings of the polygons.</summary>
    public Geometry Edges => field ??= IsArea ? shape.Boundary : shape;

    private IndexedPointInAreaLocator Locator => field ??= new(shape);

    private IPreparedGeometry PreparedEdges => field ??= PreparedGeometryFactory.Prepare(Edges);

    private IndexedFacetDistance Facets => field ??= new(Edges);

    public static Polygon PolygonOf(IEnumerable<Vector3D> corners)
    {
        Coordinate[] ring = [.. corners.Select(corner => new Coordinate(corner.X, corner.Y))];
        return new(new LinearRing([.. ring, ring[0]]));
    }

    /// <summary>The edge counts as inside.</summary>
    public bool Contains(Vector3D place) => IsArea && Locator.Locate(new(place.X, place.Y)) != Location.Exterior;

    public double DistanceToEdge(Vector3D place) => Facets.Distance(new Point(place.X, place.Y));

    /// <summary>The share of a face that lies inside. An upright face counts as a whole, by its centre.</summary>
    public double ShareOf(Vector3D[] corners)
    {
        const double UprightShare = 1e-9;
        Polygon plan = PolygonOf(corners);
        bool isUpright = plan.Area <= UprightShare * plan.Length * plan.Length;
        if (isUpright || !PreparedEdges.Intersects(plan))
        {
            return Contains(Vector3D.Sum(corners) / corners.Length) ? 1 : 0;
        }

        double share = OverlayNGRobust.Overlay(plan, shape, OverlayNG.INTERSECTION).Area / plan.Area;
        return share < UprightShare ? 0 : Math.Min(share, 1);
    }

    /// <summary>Points along its edges, no farther apart than a spacing.</summary>
    public IEnumerable<Vector3D> Samples(double spacing) =>
        NetTopologySuite.Densify.Densifier.Densify(Edges, spacing).Coordinates.Select(point => new Vector3D(point.X, point.Y, 0));
}
