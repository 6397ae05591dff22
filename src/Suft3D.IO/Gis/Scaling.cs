using NetTopologySuite.Geometries;

namespace Suft3D.IO.Gis;

/// <summary>Changes the unit of a shape's coordinates. The library's own transformations leave z as it is.</summary>
internal sealed class Scaling(double factor) : IEntireCoordinateSequenceFilter
{
    public bool Done => false;

    public bool GeometryChanged => true;

    public void Filter(CoordinateSequence seq)
    {
        // A ring may hold its first point twice as one object, so all are read before any is changed.
        Coordinate[] points = [.. seq.ToCoordinateArray().Select(point => point.Copy())];
        foreach ((int index, Coordinate point) in points.Index())
        {
            seq.SetX(index, factor * point.X);
            seq.SetY(index, factor * point.Y);
            seq.SetZ(index, factor * point.Z);
        }
    }
}
