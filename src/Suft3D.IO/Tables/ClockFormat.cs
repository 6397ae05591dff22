using System.Globalization;
using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>Reads times of day, durations such as <c>36:00:00</c>, and time zones.</summary>
internal static partial class ClockFormat
{
    /// <summary>Hours ahead of UTC. Abbreviations that several zones share, such as IST, are left out.</summary>
    private static readonly Dictionary<string, int> Zones = new()
    {
        ["WET"] = 0,
        ["WEST"] = 1,
        ["BST"] = 1,
        ["CET"] = 1,
        ["MEZ"] = 1,
        ["CEST"] = 2,
        ["MESZ"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["EDT"] = -4,
        ["EST"] = -5,
        ["CDT"] = -5,
        ["CST"] = -6,
        ["MDT"] = -6,
        ["MST"] = -7,
        ["PDT"] = -7,
        ["PST"] = -8,
        ["AKDT"] = -8,
        ["AKST"] = -9,
        ["HST"] = -10,
    };

    public static bool LooksLikeClock(string cell) => Parse(cell) is not null;

    /// <summary>Whether it has no seconds, so that its two numbers could also be minutes and seconds.</summary>
    public static bool HasTwoParts(string cell) => cell.Count(':') == 1;

    /// <summary>The time since midnight, or since zero. Null if the text is none.</summary>
    public static (TimeSpan Time, TimeSpan? Zone)? Parse(string text)
    {
        if (text.Length is < 4 or > 40 || Clock().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        double hours = Part("hours");
        if (parts["half"].Success)
        {
            hours = (hours % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0);
        }

        TimeSpan? zone = ParseZone(parts["zone"].Value);
        TimeSpan time = TimeSpan.FromMilliseconds(Math.Round(1000 * ((3600 * hours) + (60 * Part("minutes")) + Part("seconds"))));
        return parts["zone"].Length > 0 && zone is null ? null : (time, zone);

        double Part(string name) => parts[name].Success ? double.Parse(parts[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>The offset from UTC of <c>Z</c>, <c>+01:00</c>, <c>GMT-5</c> or <c>CEST</c>. Null if the text is none.</summary>
    public static TimeSpan? ParseZone(string text)
    {
        if (Zones.TryGetValue(text, out int named))
        {
            return TimeSpan.FromHours(named);
        }

        if (text.Length == 0 || Offset().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var offset = new TimeSpan(int.Parse($"0{parts["hours"]}"), int.Parse($"0{parts["minutes"]}"), 0);
        return parts["sign"].Value == "-" ? -offset : offset;
    }

    /// <summary>The zone that a heading such as <c>Date Time, GMT+01:00</c> names.</summary>
    public static TimeSpan? ZoneIn(string heading) =>
        ZoneWord().Matches(heading).Select(word => ParseZone(word.Value)).FirstOrDefault(zone => zone is not null);

    [GeneratedRegex(
        @"^\+?(?<hours>[0-9]{1,5})[:h](?<minutes>[0-5][0-9](?:[.,][0-9]+)?)(?::(?<seconds>[0-6][0-9](?:[.,][0-9]+)?))?(?:\s?(?<half>[AaPp])\.?[Mm]\.?)?\s?(?<zone>[-+][0-9:]+|[A-Z]+ ?[-+0-9:]*|)$"
    )]
    private static partial Regex Clock();

    [GeneratedRegex(@"^(?:Z|UTC|GMT|)(?: ?(?<sign>[-+])(?<hours>[01]?[0-9])(?::?(?<minutes>[0-5][0-9]))?)?$")]
    private static partial Regex Offset();

    [GeneratedRegex(@"\b[A-Z]{3,4}(?: ?[-+][0-9:]+|\b)")]
    private static partial Regex ZoneWord();
}
