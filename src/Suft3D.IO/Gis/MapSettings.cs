using NetTopologySuite.Geometries;

namespace Suft3D.IO.Gis;

/// <summary>How a deck's results are mapped.</summary>
/// <param name="System">That of its GIS files, if any names one.</param>
/// <param name="Rivers">For the plan in the report.</param>
internal sealed record MapSettings(CoordinateSystem? System, IReadOnlyList<Geometry> Rivers)
{
    /// <summary>Of the rasters. By default it follows from the mesh (m).</summary>
    public double? PixelSize { get; init; }

    /// <summary>Of the water table's contours. By default it follows from their range (m).</summary>
    public double? ContourInterval { get; init; }
}
