using System.Text.RegularExpressions;
using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>What a file says of one column.</summary>
internal sealed partial record Heading(string Name, string? Unit = null)
{
    private const int LongestHeading = 300;

    /// <summary>As the last word of a name, these are more often labels than units.</summary>
    private static readonly string[] Labels = ["a", "y", "t", "g", "l", "L", "in", "-", "1", "v", "V"];

    /// <summary>Whether the unit was taken from the end of the name or from the preamble, and so may be none.</summary>
    public bool IsUnitInferred { get; init; }

    /// <summary>Other names by which it may be asked for.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>All that its header cells say, which may hold a date's format or zone.</summary>
    public string Text { get; init; } = "";

    /// <summary>A number that the file's legend gives for an amount too small to measure.</summary>
    public double? TraceMark { get; init; }

    public bool NamesATime => TimeName().IsMatch(Name);

    /// <summary>Reads <c>Dye (ppb)</c>, <c>Temp, °C (LGR S/N: 1)</c>, <c>SpCond µS/cm</c> and <c>rain_mm_d</c>.</summary>
    public static Heading Parse(string cell)
    {
        string text = Blanks().Replace(cell[..Math.Min(cell.Length, LongestHeading)].TrimStart('#'), " ").Trim();
        string name = text;
        string? unknown = null;
        while (Bracketed().Match(name) is { Success: true } bracket)
        {
            string inside = bracket.Groups[1].Value.Trim();
            name = name[..bracket.Index];
            if (UnitLabel.Recognize(inside) is { } unit)
            {
                return new(name, unit) { Text = text };
            }

            unknown ??= Remark().IsMatch(inside) ? null : inside;
        }

        return (WithUnitAtEnd(name) ?? new(name, unknown)) with { Text = text };
    }

    /// <summary>The longest ending that is a unit.</summary>
    private static Heading? WithUnitAtEnd(string name)
    {
        foreach (Match divider in Divider().Matches(name).Where(divider => divider.Index > 0))
        {
            string ending = name[(divider.Index + divider.Length)..];
            string written = ending.Replace("_per_", "/").Replace('_', '/');
            bool mayBeUnit = !Labels.Contains(ending) && !ending.StartsWith("in ", StringComparison.Ordinal) && !NumberedLetter().IsMatch(ending);
            if (mayBeUnit && UnitLabel.Recognize(written) is { } unit)
            {
                return new(name, unit) { IsUnitInferred = true, Aliases = [name[..divider.Index]] };
            }
        }

        return null;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\s*[\[(]([^\[\]()]*)[\])]\s*$", RegexOptions.RightToLeft)]
    private static partial Regex Bracketed();

    /// <summary>A serial number, a date's format or a time zone.</summary>
    [GeneratedRegex(@"^$|:|^[0-9]{2,}$|yy|^(?:UTC|GMT)", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    [GeneratedRegex(@" in |, ?| / |[ _/]")]
    private static partial Regex Divider();

    /// <summary>Such as the <c>s2</c> of <c>head_s2</c>, which numbers a place.</summary>
    [GeneratedRegex(@"^[^m][0-9]$")]
    private static partial Regex NumberedLetter();

    [GeneratedRegex(@"^t$|^(?:time|date|datum|zeit|temps|tijd|tiempo|tempo|heure|uhrzeit|fecha|hora|elapsed|unix|epoch|yyyy)|(?:time|stamp)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();
}
