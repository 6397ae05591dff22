using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using NetTopologySuite.Geometries;
using Suft3D.Maps;
using static Suft3D.IO.Gis.GeoTiffTags;

namespace Suft3D.IO.Gis;

/// <summary>Reads a GeoTIFF of one band, in strips or tiles, of integers or floats.</summary>
internal sealed partial class GeoTiffReader(Tiff tiff, Location where)
{
    /// <summary>A block may be larger than its raster, as a tile of a small one is, but by no more than so many pixels.</summary>
    private const int MostSparePixels = 1 << 22;

    private delegate double Sample(ReadOnlySpan<byte> block, int index);

    public static (Raster Raster, CoordinateSystem? System) Read(byte[] content, string path)
    {
        try
        {
            TiffDirectory.Check(content, new(path));
            using Tiff tiff = Open(new MemoryStream(content), "r") ?? throw new InputException(new(path), "it is damaged, or is not a TIFF file");
            var reader = new GeoTiffReader(tiff, new(path));
            return (reader.ReadRaster(), reader.ReadSystem());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports some damage by whichever exception it happens to meet.
            throw new InputException(new(path), "it is damaged");
        }
    }

    [GeneratedRegex(@"role=""(scale|offset)""[^>]*>([^<]+)<")]
    private static partial Regex Conversion();

    private int Whole(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private byte[] Bytes(TiffTag tag) => tiff.GetField(tag)?[^1].GetBytes() ?? [];

    private double[] Doubles(TiffTag tag) => MemoryMarshal.Cast<byte, double>(Bytes(tag)).ToArray();

    private string Text(TiffTag tag) => Encoding.Latin1.GetString(Bytes(tag)).TrimEnd('\0');

    private int? Key(int key) =>
        MemoryMarshal.Cast<byte, ushort>(Bytes(KeyDirectory)).ToArray().Chunk(4).Skip(1).FirstOrDefault(entry => entry[0] == key) is [_, 0, _, ushort value] ? value : null;

    private CoordinateSystem? ReadSystem()
    {
        string? wkt = Text(TextParameters).Split('|').FirstOrDefault(citation => citation.StartsWith(WktCitation, StringComparison.Ordinal))?[WktCitation.Length..];
        double? unit = Key(LinearUnitKey) switch
        {
            9001 => 1,
            9002 or 9003 => 0.3048,
            _ => null,
        };
        return Key(ModelTypeKey) == Geographic ? new(null, "\"longitude and latitude\"") { IsGeographic = true }
            : Key(ProjectedSystemKey) is > 0 and < UserDefined and int code ? new(code, null) { Unit = unit, IsGeographic = false }
            : wkt is not null ? CoordinateSystem.Parse(wkt)
            : Key(ModelTypeKey) == Projected ? new(null, null) { Unit = unit }
            : null;
    }

    private Envelope ReadExtent(int columns, int rows)
    {
        (double width, double height, double west, double north) = (Doubles(PixelScale), Doubles(TiePoint), Doubles(Transformation)) switch
        {
            ([double across, double down, ..], [double column, double row, _, double x, double y, _], _) => (across, down, x - (column * across), y + (row * down)),
            (_, _, [double across, 0, _, double x, 0, double up, _, double y, ..]) => (across, -up, x, y),
            (_, [], []) => throw new InputException(where, "it does not say where it lies: it is a plain TIFF, and not a GeoTIFF. Convert it and its world file with gdal_translate"),
            _ => throw new InputException(where, "it is rotated or warped. Make it north-up with gdalwarp"),
        };
        double inset = Key(RasterTypeKey) == PixelIsPoint ? 0.5 : 0;
        return RasterChecks.Extent(west - (inset * width), north + (inset * height), columns * width, rows * height, where);
    }

    private Sample SampleReader() =>
        ((SampleFormat)Whole(TiffTag.SAMPLEFORMAT), Whole(TiffTag.BITSPERSAMPLE)) switch
        {
            (SampleFormat.IEEEFP, 32) => (block, index) => MemoryMarshal.Cast<byte, float>(block)[index],
            (SampleFormat.IEEEFP, 64) => (block, index) => MemoryMarshal.Cast<byte, double>(block)[index],
            (SampleFormat.INT, 8) => (block, index) => (sbyte)block[index],
            (SampleFormat.INT, 16) => (block, index) => MemoryMarshal.Cast<byte, short>(block)[index],
            (SampleFormat.INT, 32) => (block, index) => MemoryMarshal.Cast<byte, int>(block)[index],
            (SampleFormat.UINT, 8) => (block, index) => block[index],
            (SampleFormat.UINT, 16) => (block, index) => MemoryMarshal.Cast<byte, ushort>(block)[index],
            (SampleFormat.UINT, 32) => (block, index) => MemoryMarshal.Cast<byte, uint>(block)[index],
            _ => throw new InputException(where, "its pixels are of a type that is not read. Convert it with gdal_translate -ot Float32"),
        };

    private Raster ReadRaster()
    {
        int columns = Whole(TiffTag.IMAGEWIDTH);
        int rows = Whole(TiffTag.IMAGELENGTH);
        RasterChecks.CheckSize(columns, rows, where);
        if (Whole(TiffTag.SAMPLESPERPIXEL) != 1)
        {
            throw new InputException(where, "it has several bands, as a picture has. Pick the one of elevations with gdal_translate -b");
        }

        if ((Compression)Whole(TiffTag.COMPRESSION) is not (Compression.NONE or Compression.LZW or Compression.ADOBE_DEFLATE or Compression.DEFLATE or Compression.PACKBITS))
        {
            throw new InputException(where, "its compression is not read. Convert it with gdal_translate -co COMPRESS=DEFLATE");
        }

        var raster = new Raster(ReadExtent(columns, rows), columns, new float[columns * rows]);
        ReadPixels(raster, SampleReader());
        return raster;
    }

    private void ReadPixels(Raster raster, Sample sample)
    {
        bool isTiled = tiff.IsTiled();
        int width = isTiled ? Whole(TiffTag.TILEWIDTH) : raster.Columns;
        int height = isTiled ? Whole(TiffTag.TILELENGTH) : (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP), raster.Rows);
        if (width < 1 || height < 1 || (long)width * height > raster.Values.Length + MostSparePixels)
        {
            throw new InputException(where, "it is damaged: its blocks do not fit it");
        }

        float mark = double.TryParse(Text(NoData), NumberStyles.Float, null, out double given) ? (float)given : float.NaN;
        Dictionary<string, double> conversion = Conversion().Matches(Text(Metadata)).ToDictionary(item => item.Groups[1].Value, item => double.Parse(item.Groups[2].Value));
        double scale = conversion.GetValueOrDefault("scale", 1);
        double offset = conversion.GetValueOrDefault("offset");
        byte[] block = new byte[width * height * (Whole(TiffTag.BITSPERSAMPLE) / 8)];
        int number = 0;
        for (int top = 0; top < raster.Rows; top += height)
        {
            for (int left = 0; left < raster.Columns; left += width)
            {
                // GDAL may leave out a block that has no data.
                bool isAbsent = (isTiled ? tiff.RawTileSize(number) : tiff.RawStripSize(number)) <= 0;
                if (!isAbsent && (isTiled ? tiff.ReadEncodedTile(number, block, 0, block.Length) : tiff.ReadEncodedStrip(number, block, 0, block.Length)) < 0)
                {
                    throw new InputException(where, $"it is damaged or cut short, at row {top + 1}");
                }

                for (int row = top; row < Math.Min(top + height, raster.Rows); row++)
                {
                    for (int column = left; column < Math.Min(left + width, raster.Columns); column++)
                    {
                        double value = isAbsent ? double.NaN : sample(block, ((row - top) * width) + column - left);
                        raster.Values[(row * raster.Columns) + column] = (float)value == mark || !float.IsFinite((float)value) ? float.NaN : (float)((scale * value) + offset);
                    }
                }

                number++;
            }
        }
    }
}
