using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>Rewrites the export of a GGUN field fluorometer as tab-separated text, line for line. Its names hold spaces, and its title has its unit.</summary>
internal static partial class Fluorometer
{
    private const int MostTitleLines = 20;

    /// <summary>Null if the text is not such an export.</summary>
    public static string? ToText(string text)
    {
        string[] top = [.. text.Split('\n', MostTitleLines + 1).Take(MostTitleLines)];
        int header = Array.FindIndex(top, Header().IsMatch);
        if (header < 0)
        {
            return null;
        }

        string unit = UnitInTitle().Match(string.Join(' ', top[..header])).Groups["unit"].Value;
        return string.Join('\n', text.Split('\n').Select(line => string.Join('\t', Words().Matches(line).Select(word => Cell(word.Value)))));

        string Cell(string word) =>
            word == "#" ? "No"
            : unit.Length > 0 && (word.StartsWith("Tracer ", StringComparison.Ordinal) || (word == "Turbidity" && unit == "mV")) ? $"{word} [{unit}]"
            : word;
    }

    [GeneratedRegex(@"^\s*#\s+Time\s.*Tracer")]
    private static partial Regex Header();

    [GeneratedRegex(@"\bin (?<unit>mV|ppb)\b")]
    private static partial Regex UnitInTitle();

    [GeneratedRegex(@"Tracer [0-9]|Battery V|\S+")]
    private static partial Regex Words();
}
