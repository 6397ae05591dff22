using System.Text.RegularExpressions;

namespace Suft3D.IO.Units;

/// <summary>A unit: its size in SI, and its dimension.</summary>
internal readonly partial record struct Unit(double Size, Dimension Dimension)
{
    private static readonly (string Names, Unit Unit)[] Known =
    [
        ("m metre metres meter meters", new(1, Dimension.Length)),
        ("km", new(1e3, Dimension.Length)),
        ("dm", new(0.1, Dimension.Length)),
        ("cm", new(1e-2, Dimension.Length)),
        ("mm", new(1e-3, Dimension.Length)),
        ("um", new(1e-6, Dimension.Length)),
        ("ft", new(0.3048, Dimension.Length)),
        ("in", new(0.0254, Dimension.Length)),
        ("ha", new(1e4, Dimension.Area)),
        ("L l", new(1e-3, Dimension.Volume)),
        ("mL ml", new(1e-6, Dimension.Volume)),
        ("s sec second seconds", new(1, Dimension.Time)),
        ("min minute minutes", new(60, Dimension.Time)),
        ("h hr hour hours", new(3600, Dimension.Time)),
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
