using BitMiracle.LibTiff.Classic;

namespace Suft3D.IO.Gis;

/// <summary>The numbers of GeoTIFF's tags and keys (OGC 19-008r4), and of GDAL's own two tags.</summary>
internal static class GeoTiffTags
{
    public const TiffTag PixelScale = (TiffTag)33550;
    public const TiffTag TiePoint = (TiffTag)33922;
    public const TiffTag Transformation = (TiffTag)34264;
    public const TiffTag KeyDirectory = (TiffTag)34735;
    public const TiffTag TextParameters = (TiffTag)34737;
    public const TiffTag Metadata = (TiffTag)42112;
    public const TiffTag NoData = (TiffTag)42113;

    public const int ModelTypeKey = 1024;
    public const int RasterTypeKey = 1025;
    public const int ProjectedSystemKey = 3072;
    public const int ProjectedCitationKey = 3073;
    public const int LinearUnitKey = 3076;

    public const int Projected = 1;
    public const int Geographic = 2;
    public const int PixelIsArea = 1;
    public const int PixelIsPoint = 2;
    public const int UserDefined = 32767;

    /// <summary>A citation that starts so holds the system as well-known text.</summary>
    public const string WktCitation = "ESRI PE String = ";

    static GeoTiffTags() => Tiff.SetErrorHandler(new Silence());

    /// <summary>Null if it is no TIFF file.</summary>
    public static Tiff? Open(Stream stream, string mode) => Tiff.ClientOpen("raster", mode, stream, new TiffStream());

    /// <summary>The library would print to the console. Its results tell of each failure anyway.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
