using System.Globalization;
using Suft3D.Maps;

namespace Suft3D.IO.Gis;

/// <summary>Reads an ESRI ASCII grid: a header of names and numbers, and then the rows from the north.</summary>
internal static class AsciiGridReader
{
    /// <summary>The format's mark of no data, if the header gives none.</summary>
    private const double UsualMark = -9999;

    private static readonly string[] Names = ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    public static Raster Read(byte[] content, string path)
    {
        using var reader = new StringReader(InputFiles.Decode(content));
        Dictionary<string, double> header = [];
        long line = 0;
        string? text = NextLine();
        while (text?.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries) is [string name, string value] && Names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            header[name.ToLowerInvariant()] = Number(value, new(path, line));
            text = NextLine();
        }

        Raster raster = Lay(header, content.Length, new(path, line));
        float mark = (float)header.GetValueOrDefault("nodata_value", UsualMark);
        int count = 0;
        for (; text is not null; text = NextLine())
        {
            foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            {
                float value = count < raster.Values.Length ? (float)Number(word, new(path, line)) : throw Miscount("more");
                raster.Values[count] = value == mark || !float.IsFinite(value) ? float.NaN : value;
                count++;
            }
        }

        return count == raster.Values.Length ? raster : throw Miscount($"only {count:N0}");

        InputException Miscount(string found) => new(new(path, line), $"its header promises {raster.Columns} by {raster.Rows} values, but it has {found}");

        string? NextLine()
        {
            string? next;
            do
            {
                next = reader.ReadLine();
                line += next is null ? 0 : 1;
            } while (next is not null && string.IsNullOrWhiteSpace(next));

            return next;
        }
    }

    /// <summary>ArcGIS writes the decimal mark of its computer.</summary>
    private static double Number(string word, Location where) =>
        double.TryParse(word.Replace(',', '.'), NumberStyles.Float, null, out double number) ? number : throw new InputException(where, $"{InputException.Quote(word)} is not a number");

    private static Raster Lay(Dictionary<string, double> header, int bytes, Location where)
    {
        double columns = Get("ncols");
        double rows = Get("nrows");
        double width = header.TryGetValue("dx", out double dx) ? dx : Get("cellsize");
        double height = header.TryGetValue("dy", out double dy) ? dy : Get("cellsize");
        double west = header.TryGetValue("xllcenter", out double x) ? x - (0.5 * width) : Get("xllcorner");
        double south = header.TryGetValue("yllcenter", out double y) ? y - (0.5 * height) : Get("yllcorner");
        RasterChecks.CheckSize(columns, rows, where);
        return columns * rows <= bytes
            ? new(RasterChecks.Extent(west, south + (rows * height), columns * width, rows * height, where), (int)columns, new float[(int)(columns * rows)])
            : throw new InputException(where, $"its header promises {columns} by {rows} values, but the file is cut short");

        double Get(string name) => header.TryGetValue(name, out double value) ? value : throw new InputException(where, $"it is not an ESRI ASCII grid: its header has no '{name}'");
    }
}
