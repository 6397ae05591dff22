using NetTopologySuite.Geometries;

namespace Suft3D.Maps;

/// <summary>Values on a grid of pixels, row by row from the north. NaN stands for no data.</summary>
/// <param name="Extent">Of the pixels' outer edges (m).</param>
/// <param name="Columns">From west to east.</param>
/// <param name="Values">At the pixels' centres.</param>
internal sealed record Raster(Envelope Extent, int Columns, float[] Values)
{
    /// <summary>A raster that was clipped to a boundary ends up to a pixel short of it, so data are sought this many pixels away.</summary>
    private const int Reach = 2;

    public int Rows => Values.Length / Columns;

    public double PixelWidth => Extent.Width / Columns;

    public double PixelHeight => Extent.Height / Rows;

    /// <summary>Square pixels that cover an area, with edges at whole multiples of their size, and no data yet.</summary>
    public static Raster Covering(Envelope area, double pixel)
    {
        var extent = new Envelope(
            pixel * Math.Floor(area.MinX / pixel),
            pixel * Math.Ceiling(area.MaxX / pixel),
            pixel * Math.Floor(area.MinY / pixel),
            pixel * Math.Ceiling(area.MaxY / pixel)
        );
        int columns = (int)Math.Round(extent.Width / pixel);
        int rows = (int)Math.Round(extent.Height / pixel);
        return new(extent, columns, [.. Enumerable.Repeat(float.NaN, columns * rows)]);
    }

    public double CentreX(int column) => Extent.MinX + ((column + 0.5) * PixelWidth);

    public double CentreY(int row) => Extent.MaxY - ((row + 0.5) * PixelHeight);

    /// <summary>Bilinear between the centres. Beside missing data it is the nearest value, and NaN if there is none near.</summary>
    public double At(double x, double y)
    {
        double across = ((x - Extent.MinX) / PixelWidth) - 0.5;
        double down = ((Extent.MaxY - y) / PixelHeight) - 0.5;
        if (!(across > -Reach && across < Columns - 1 + Reach && down > -Reach && down < Rows - 1 + Reach))
        {
            return double.NaN;
        }

        int column = Math.Clamp((int)Math.Floor(across), 0, Math.Max(Columns - 2, 0));
        int row = Math.Clamp((int)Math.Floor(down), 0, Math.Max(Rows - 2, 0));

        // The outer half of an edge pixel carries on the slope, so that a plane stays one.
        double east = Math.Clamp(across - column, -0.5, 1.5);
        double south = Math.Clamp(down - row, -0.5, 1.5);
        double upper = double.Lerp(Pixel(column, row), Pixel(column + 1, row), east);
        double lower = double.Lerp(Pixel(column, row + 1), Pixel(column + 1, row + 1), east);
        double value = double.Lerp(upper, lower, south);
        return double.IsNaN(value) ? Nearest(across, down) : value;
    }

    private double Pixel(int column, int row) => column >= 0 && column < Columns && row >= 0 && row < Rows ? Values[(row * Columns) + column] : double.NaN;

    private double Nearest(double across, double down) =>
        (
            from column in Enumerable.Range((int)Math.Round(across) - Reach, (2 * Reach) + 1)
            from row in Enumerable.Range((int)Math.Round(down) - Reach, (2 * Reach) + 1)
            let distance = double.Hypot(column - across, row - down)
            where distance <= Reach && !double.IsNaN(Pixel(column, row))
            orderby distance
            select Pixel(column, row)
        ).FirstOrDefault(double.NaN);
}
