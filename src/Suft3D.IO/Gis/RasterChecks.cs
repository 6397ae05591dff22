using NetTopologySuite.Geometries;

namespace Suft3D.IO.Gis;

/// <summary>What every raster's header must satisfy before memory is taken for it.</summary>
internal static class RasterChecks
{
    private const double Farthest = 1e9;

    public static void CheckSize(double columns, double rows, Location where)
    {
        if (!(columns >= 1 && rows >= 1 && double.IsInteger(columns) && double.IsInteger(rows)))
        {
            throw new InputException(where, $"it is damaged: it claims {columns} columns and {rows} rows");
        }

        if (columns * rows > Limits.RasterPixels)
        {
            throw new InputException(where, $"its {columns} by {rows} pixels are more than the limit of {Limits.RasterPixels:N0}; clip or coarsen it, as with gdalwarp");
        }
    }

    public static Envelope Extent(double west, double north, double width, double height, Location where) =>
        Math.Abs(west) + Math.Abs(north) + width + height < Farthest && west + width > west && north - height < north
            ? new(west, west + width, north - height, north)
            : throw new InputException(where, "its corner or its pixel size is on no map. It must have north up, and pixels above zero in size");
}
