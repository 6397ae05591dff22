using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>Rewrites the export of a GGUN field fluorometer as tab-separated text, line for line.</summary>
internal static partial class Fluorometer
{
    /// <summary>Null if the text is not such an export.</summary>
    public static string? ToText(string[] lines, string file)
    {
        int header = Array.FindIndex(lines, 0, Math.Min(lines.Length, 20), Header().IsMatch);
        if (header < 0)
        {
            return null;
        }

        // Its stamps are year first or day first, by its version. Under the wrong one a night would last a year.
        string[] stamps = [.. lines.Select(line => Stamp().Match(line).Value).Where(stamp => stamp.Length > 0)];
        string format = ((string[])["yy/MM/dd-HH:mm:ss", "dd/MM/yy-HH:mm:ss"])
            .Where(order => stamps.Length > 0 && stamps.All(stamp => Read(stamp, order) is not null))
            .MinBy(order => stamps.Max(stamp => Read(stamp, order)) - stamps.Min(stamp => Read(stamp, order)))
            ?? throw new InputException(new(file), "the fluorometer's dates cannot be read");
        return string.Join(
            '\n',
            lines.Select(
                (line, index) =>
                    index < header || (index > header && Header().IsMatch(line))
                        ? ""
                        : string.Join(
                            '\t',
                            Words()
                                .Matches(line)
                                .Select(word =>
                                    word.Value == "#" ? "No"
                                    : Stamp().IsMatch(word.Value) ? $"{Read(word.Value, format):yyyy-MM-dd HH:mm:ss}"
                                    : word.Value
                                )
                        )
            )
        );
    }

    private static DateTime? Read(string stamp, string format) =>
        DateTime.TryParseExact(stamp, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date : null;

    [GeneratedRegex(@"^\s*#\s+Time\s.*Tracer")]
    private static partial Regex Header();

    [GeneratedRegex(@"[0-9]{2}/[0-9]{2}/[0-9]{2}-[0-9]{2}:[0-9]{2}:[0-9]{2}")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"Tracer [0-9]|Battery V|\S+")]
    private static partial Regex Words();
}
