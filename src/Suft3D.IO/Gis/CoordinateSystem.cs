using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Gis;

/// <summary>What a file says of its coordinates: an EPSG code, a definition in well-known text, or both. Nothing is ever reprojected.</summary>
internal sealed partial record CoordinateSystem(int? Code, string? Wkt)
{
    private const int Wgs84 = 4326;
    private const int LongestWkt = 20_000;

    /// <summary>Whether its coordinates are longitude and latitude.</summary>
    public bool IsGeographic { get; init; } = Code is >= 4000 and < 5000;

    /// <summary>Its unit of length, if it says (m).</summary>
    public double? Unit { get; init; }

    public string Name => Code is { } code ? $"EPSG:{code}" : Title().Match(Wkt ?? "") is { Success: true } title ? InputException.Quote(title.Groups[1].Value) : "an unnamed projection";

    /// <summary>What tells one projection from another, if that is known.</summary>
    private Projection? Origin => Wkt is not null && ParameterOf("false_easting") is { } east && ParameterOf("false_northing") is { } north
        ? new(east, north, ParameterOf("central_meridian") ?? ParameterOf("longitude_of_center") ?? ParameterOf("longitude_of_natural_origin"))
        : Projection.Of(Code);

    /// <summary>From a name such as <c>EPSG:27700</c>, or from well-known text. Null if it is neither, or is of a local grid.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        text = text.Trim();
        if (text.Length > LongestWkt || !WktStart().IsMatch(text))
        {
            return text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) ? new(Wgs84, null)
                : text.Length <= LongestWkt && CodeInName().Match(text) is { Success: true } named ? new(int.Parse(named.Groups[1].Value), null)
                : null;
        }

        bool isProjected = text.Contains("PROJCS", StringComparison.OrdinalIgnoreCase) || text.Contains("PROJCRS", StringComparison.OrdinalIgnoreCase);
        bool isCompound = text.StartsWith("COMP", StringComparison.OrdinalIgnoreCase) || text.Contains("VERTCS", StringComparison.OrdinalIgnoreCase);
        return new(!isCompound && CodeAtEnd().Match(text) is { Success: true } last ? int.Parse(last.Groups[1].Value) : null, text)
        {
            IsGeographic = !isProjected,
            Unit = isProjected && !isCompound ? NumberIn(UnitSize().Matches(text).LastOrDefault()) : null,
        };
    }

    /// <summary>Whether two are the same system, or null if that cannot be told without a register.</summary>
    public bool? IsSameAs(CoordinateSystem other) =>
        Code is not null && other.Code is not null ? Code == other.Code
        : Wkt is not null && Wkt == other.Wkt ? true
        : Origin is { } own && other.Origin is { } theirs ? own.IsNear(theirs) && Math.Abs((Radius() - other.Radius()) ?? 0) < 1
        : null;

    private static double? NumberIn(Match? match) =>
        match is { Success: true } && double.TryParse(match.Groups[^1].Value, NumberStyles.Float, null, out double number) ? number : null;

    [GeneratedRegex(@"^(?:PROJ|GEOG|GEOD|COMPD_|COMPOUND|BOUND)CR?S\s*\[", RegexOptions.IgnoreCase)]
    private static partial Regex WktStart();

    [GeneratedRegex(@"EPSG[:/](?:[0-9.]*[:/])?([0-9]{4,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex CodeInName();

    [GeneratedRegex(@"(?:AUTHORITY|ID)\[""EPSG"",\s*""?([0-9]{4,6})""?\]\s*\]$", RegexOptions.IgnoreCase)]
    private static partial Regex CodeAtEnd();

    [GeneratedRegex(@"""([^""]*)""")]
    private static partial Regex Title();

    [GeneratedRegex(@"UNIT\[""[^""]*"",\s*([-+0-9.eE]+)")]
    private static partial Regex UnitSize();

    [GeneratedRegex(@"(?:SPHEROID|ELLIPSOID)\[""[^""]*"",\s*([-+0-9.eE]+)")]
    private static partial Regex Spheroid();

    [GeneratedRegex(@"PARAMETER\[""([^""]*)"",\s*([-+0-9.eE]+)")]
    private static partial Regex Parameter();

    private double? Radius() => NumberIn(Spheroid().Match(Wkt ?? ""));

    private double? ParameterOf(string name) =>
        NumberIn(Parameter().Matches(Wkt!).FirstOrDefault(found => found.Groups[1].Value.Replace(' ', '_').Equals(name, StringComparison.OrdinalIgnoreCase)));
}
