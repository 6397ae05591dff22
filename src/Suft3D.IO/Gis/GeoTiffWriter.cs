using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Suft3D.Maps;
using static Suft3D.IO.Gis.GeoTiffTags;

namespace Suft3D.IO.Gis;

/// <summary>Writes a raster as a compressed GeoTIFF of floats.</summary>
internal static class GeoTiffWriter
{
    private const float Mark = -9999;
    private const int RowsInStrip = 16;

    /// <param name="stream">It stays open.</param>
    /// <param name="raster">Its values are written as they are.</param>
    /// <param name="system">If one is known.</param>
    /// <param name="unit">Of the map's coordinates (m).</param>
    public static void Write(Stream stream, Raster raster, CoordinateSystem? system, double unit)
    {
        // The library seeks in its stream, and closes it.
        var memory = new MemoryStream();
        using (Tiff tiff = Open(memory, "w")!)
        {
            TiffFieldInfo[] tags = [List(PixelScale, TiffType.DOUBLE), List(TiePoint, TiffType.DOUBLE), List(KeyDirectory, TiffType.SHORT), Text(TextParameters), Text(NoData)];
            tiff.MergeFieldInfo(tags, tags.Length);
            tiff.SetField(TiffTag.IMAGEWIDTH, raster.Columns);
            tiff.SetField(TiffTag.IMAGELENGTH, raster.Rows);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
            tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            tiff.SetField(TiffTag.ROWSPERSTRIP, RowsInStrip);
            tiff.SetField(PixelScale, 3, (double[])[raster.PixelWidth / unit, raster.PixelHeight / unit, 0]);
            tiff.SetField(TiePoint, 6, (double[])[0, 0, 0, raster.Extent.MinX / unit, raster.Extent.MaxY / unit, 0]);
            tiff.SetField(NoData, $"{Mark}");
            SetSystem(tiff, system);
            foreach ((int row, float[] values) in raster.Values.Select(value => float.IsNaN(value) ? Mark : value).Chunk(raster.Columns).Index())
            {
                tiff.WriteScanline(MemoryMarshal.AsBytes<float>(values).ToArray(), row);
            }
        }

        stream.Write(memory.ToArray());
    }

    private static TiffFieldInfo List(TiffTag tag, TiffType type) => new(tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, type, FieldBit.Custom, true, true, $"{tag}");

    private static TiffFieldInfo Text(TiffTag tag) => new(tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, TiffType.ASCII, FieldBit.Custom, true, false, $"{tag}");

    private static void SetSystem(Tiff tiff, CoordinateSystem? system)
    {
        int[] keys = [RasterTypeKey, 0, 1, PixelIsArea];
        if (system?.Code is { } code)
        {
            keys = [ModelTypeKey, 0, 1, Projected, .. keys, ProjectedSystemKey, 0, 1, code];
        }
        else if (system?.Wkt is { } wkt)
        {
            string citation = $"{WktCitation}{wkt}|";
            tiff.SetField(TextParameters, citation);
            keys = [ModelTypeKey, 0, 1, UserDefined, .. keys, ProjectedCitationKey, (int)TextParameters, citation.Length, 0];
        }

        int[] directory = [1, 1, 0, keys.Length / 4, .. keys];
        tiff.SetField(KeyDirectory, directory.Length, Array.ConvertAll(directory, entry => unchecked((short)entry)));
    }
}
