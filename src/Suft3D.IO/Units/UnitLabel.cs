using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Units;

/// <summary>Units as instruments and agencies write them: in any case, in words, with a datum or a factor, or of a signal that has no SI size here.</summary>
internal static partial class UnitLabel
{
    private const int LongestLabel = 40;

    /// <summary>Electrical signals, each with its size in the first of its family.</summary>
    private static readonly (string Label, string Family, double Size)[] Signals =
    [
        ("mv", "voltage", 1),
        ("v", "voltage", 1e3),
        ("volts", "voltage", 1e3),
        ("us/cm", "conductivity", 1),
        ("umho/cm", "conductivity", 1),
        ("umhos/cm", "conductivity", 1),
        ("ms/cm", "conductivity", 1e3),
        ("ms/m", "conductivity", 10),
        ("s/m", "conductivity", 1e4),
    ];

    private static readonly HashSet<string> OtherLabels =
    [
        .. "°c °f ºc degc degf ntu fnu ftu rfu fsu qsu psu ppt psi psia psig pa hpa kpa mbar dbar bar mmhg inhg counts lux %sat kohm-cm".Split(' '),
        "deg c",
        "deg f",
        "% sat",
    ];

    private static readonly (string Words, string Symbol)[] Spellings =
    [
        ("cubic feet", "ft3"),
        ("cubic meters", "m3"),
        ("cubic metres", "m3"),
        ("gallons per minute", "gpm"),
        ("milligrams", "mg"),
        ("micrograms", "ug"),
        ("millimeters", "mm"),
        ("millimetres", "mm"),
        ("centimeters", "cm"),
        ("centimetres", "cm"),
        ("microsiemens", "uS"),
        ("centimeter", "cm"),
        ("degrees celsius", "°C"),
        (" per ", "/"),
        ("/l", "/L"),
    ];

    /// <summary>The label in a spelling that <see cref="Parse"/> reads if it has an SI size. Null if it is no unit that is known.</summary>
    public static string? Recognize(string text)
    {
        text = text.Trim();
        if (text.Length is 0 or > LongestLabel)
        {
            return null;
        }

        if (IsSignal(text) || Parse(text) is not null)
        {
            return text;
        }

        if (LevelWithDatum().Match(text) is { Success: true } level)
        {
            return level.Groups["unit"].Value.ToLowerInvariant();
        }

        // Mg is not mg and ML is not mL, so only a label in capitals or in whole words may change its case.
        bool mayChangeCase = text.Length > 1 && !text.Contains("ML") && !MegaPrefix().IsMatch(text);
        string respelt = Spellings.Aggregate(text.ToLowerInvariant(), (label, spelling) => label.Replace(spelling.Words, spelling.Symbol));
        return mayChangeCase && (IsSignal(respelt) || Parse(respelt) is not null) ? respelt : null;
    }

    /// <summary>As <see cref="Unit.Parse"/>, with an optional power of ten in front, as in <c>0.1 mm</c>.</summary>
    public static Unit? Parse(string? label)
    {
        (double factor, string rest) = SplitFactor(label ?? "");
        return Unit.Parse(rest) is { } unit ? unit with { Size = factor * unit.Size } : null;
    }

    public static (double Factor, string Unit) SplitFactor(string label) =>
        Factor().Match(label) is { Success: true } match
            ? (double.Parse(match.Groups["factor"].Value, CultureInfo.InvariantCulture), match.Groups["unit"].Value)
            : (1, label);

    /// <summary>Whether it is of something that an instrument reads, such as mV or µS/cm, and that only a calibration makes a concentration.</summary>
    public static bool IsSignal(string label) => OtherLabels.Contains(Plain(label)) || Array.Exists(Signals, signal => signal.Label == Plain(label));

    /// <summary>The factor that takes a reading from one unit to another. Null if they measure different things.</summary>
    public static double? Conversion(string from, string to)
    {
        if (Plain(from) == Plain(to))
        {
            return 1;
        }

        if (Parse(from) is { } source && Parse(to) is { } target && source.Dimension == target.Dimension)
        {
            return source.Size / target.Size;
        }

        var first = Array.Find(Signals, signal => signal.Label == Plain(from));
        var second = Array.Find(Signals, signal => signal.Label == Plain(to));
        return first.Family is not null && first.Family == second.Family ? first.Size / second.Size : null;
    }

    private static string Plain(string label) => label.Trim().Replace('µ', 'u').Replace('μ', 'u').ToLowerInvariant();

    [GeneratedRegex(@"^(?<factor>0\.0*1|10+) (?<unit>[A-Za-zµμ].*)$")]
    private static partial Regex Factor();

    [GeneratedRegex(@"^(?<unit>mm|cm|m|ft)[ .]?(?:H2O|wc|ws|a\.?o\.?d\.?|OD|a\.?m?\.?s\.?l\.?|\+?NAP|NGF|TAW|AHD|NAVD ?88|ü\.? ?N[HN]?N|ü\.? ?M\.?)$", RegexOptions.IgnoreCase)]
    private static partial Regex LevelWithDatum();

    [GeneratedRegex(@"M[a-z](?![a-z])")]
    private static partial Regex MegaPrefix();
}
