using System.Text.RegularExpressions;

namespace Suft3D.IO.Units;

/// <summary>A unit: its size in SI, and its dimension.</summary>
internal readonly partial record struct Unit(double Size, Dimension Dimension)
{
    private const double Foot = 0.3048;
    private const double UsGallon = 3.785411784e-3;

    /// <summary>The conductivity of one darcy, 9.869e-13 m², to water at 20 °C (m/s).</summary>
    private const double Darcy = 9.64e-6;

    private static readonly (string Names, Unit Unit)[] Known =
    [
        ("m metre metres meter meters", new(1, Dimension.Length)),
        ("km", new(1e3, Dimension.Length)),
        ("dm", new(0.1, Dimension.Length)),
        ("cm", new(1e-2, Dimension.Length)),
        ("mm", new(1e-3, Dimension.Length)),
        ("um", new(1e-6, Dimension.Length)),
        ("ft foot feet", new(Foot, Dimension.Length)),
        ("in inch inches", new(0.0254, Dimension.Length)),
        ("ha hectare hectares", new(1e4, Dimension.Area)),
        ("acre acres", new(43560 * Foot * Foot, Dimension.Area)),
        ("L l litre litres liter liters", new(1e-3, Dimension.Volume)),
        ("mL ml", new(1e-6, Dimension.Volume)),
        ("Ml megalitre megalitres", new(1e3, Dimension.Volume)),
        ("s sec secs second seconds", new(1, Dimension.Time)),
        ("min mins minute minutes", new(60, Dimension.Time)),
        ("h hr hrs hour hours", new(3600, Dimension.Time)),
        ("d day days", new(86400, Dimension.Time)),
        ("week weeks", new(7 * 86400, Dimension.Time)),
        ("yr y a year years", new(365.25 * 86400, Dimension.Time)),
        ("kg", new(1, Dimension.Mass)),
        ("t", new(1e3, Dimension.Mass)),
        ("g", new(1e-3, Dimension.Mass)),
        ("mg", new(1e-6, Dimension.Mass)),
        ("ug", new(1e-9, Dimension.Mass)),
        ("ng", new(1e-12, Dimension.Mass)),
        ("ppm", new(1e-3, Dimension.Concentration)),
        ("ppb", new(1e-6, Dimension.Concentration)),
        ("cfs cusec cusecs", new(Foot * Foot * Foot, Dimension.Discharge)),
        ("cumec cumecs", new(1, Dimension.Discharge)),
        ("gpm", new(UsGallon / 60, Dimension.Discharge)),
        ("lps", new(1e-3, Dimension.Discharge)),
        ("lpm", new(1e-3 / 60, Dimension.Discharge)),
        ("darcy darcys darcies", new(Darcy, Dimension.Velocity)),
        ("mD millidarcy", new(1e-3 * Darcy, Dimension.Velocity)),
        ("%", new(0.01, Dimension.None)),
    ];

    private static readonly Dictionary<string, Unit> ByName = Known
        .SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Unit)))
        .ToDictionary();

    /// <summary>The usual name of each unit.</summary>
    public static IEnumerable<string> Symbols => Known.Select(entry => entry.Names.Split(' ')[0]);

    /// <summary>Reads a product of powers, such as <c>m3/h</c>, <c>1/m</c>, <c>µg/L</c> or <c>m s-1</c>. Returns null if it is not one.</summary>
    public static Unit? Parse(string text)
    {
        text = string.Concat(
            text.Trim()
                .Select(c =>
                    c switch
                    {
                        'µ' or 'μ' => 'u',
                        '¹' => '1',
                        '²' => '2',
                        '³' => '3',
                        '⁻' or '−' => '-',
                        _ => c,
                    }
                )
        );

        // ML is a megalitre at the head of a discharge. Elsewhere it may be a millilitre in capitals.
        text = text.StartsWith("ML/", StringComparison.Ordinal) && text[3..] is "d" or "day" or "yr" ? $"Ml{text[2..]}" : text;
        if (text is "-" or "1")
        {
            return new Unit(1, Dimension.None);
        }

        Match match = text.Length <= 40 ? Product().Match(text) : Match.Empty;
        var unit = new Unit(1, Dimension.None);
        for (int k = 0; k < match.Groups["name"].Captures.Count; k++)
        {
            string exponent = match.Groups["power"].Captures[k].Value;
            int power = (exponent.Length > 0 ? int.Parse(exponent) : 1) * (match.Groups["join"].Captures[k].Value.Contains('/') ? -1 : 1);
            if (!ByName.TryGetValue(match.Groups["name"].Captures[k].Value, out Unit factor))
            {
                return null;
            }

            unit = new Unit(
                power < 0 ? unit.Size / Math.Pow(factor.Size, -power) : unit.Size * Math.Pow(factor.Size, power),
                unit.Dimension * factor.Dimension.Power(power)
            );
        }

        return match.Success ? unit : null;
    }

    [GeneratedRegex(@"^(?:1(?= ?/))?(?:(?<join> ?[/*.·] ?| |)(?<name>(?>[A-Za-z%]+))\^?(?<power>-?[1-4]|))+$")]
    private static partial Regex Product();
}
