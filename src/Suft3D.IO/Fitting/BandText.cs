using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Results;
using Suft3D.IO.Units;

namespace Suft3D.IO.Fitting;

/// <summary>Writes a band of SI values in a deck's units.</summary>
internal static class BandText
{
    private const int FewestDigits = 3;
    private const int MostDigits = 9;

    /// <summary>Such as "4.1 m (3.2 to 5.5)". It has enough digits to tell its ends apart, at map coordinates too.</summary>
    public static string Of(Band band, Dimension dimension, UnitSystem units)
    {
        double sizeOverWidth = Math.Abs(band.Median) / (band.Upper - band.Lower);
        int digits = sizeOverWidth is > 1 and < double.PositiveInfinity ? Math.Min(FewestDigits + (int)Math.Log10(sizeOverWidth), MostDigits) : FewestDigits;
        return $"{Show(band.Median, dimension)} ({Show(band.Lower, Dimension.None)} to {Show(band.Upper, Dimension.None)})";

        string Show(double value, Dimension labelled) =>
            double.IsFinite(value) ? units.Show(value / units.Size(dimension) * units.Size(labelled), labelled, digits) : "not reached";
    }

    public static double?[] Numbers(Band band, double size) => Array.ConvertAll<double, double?>([band.Lower, band.Median, band.Upper], value => double.IsFinite(value) ? value / size : null);

    public static JsonObject AsJson(Band band, double size) =>
        new()
        {
            ["p05"] = Json.Number(band.Lower / size),
            ["p50"] = Json.Number(band.Median / size),
            ["p95"] = Json.Number(band.Upper / size),
        };
}
