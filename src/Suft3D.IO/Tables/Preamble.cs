using System.Globalization;
using System.Text.RegularExpressions;
using Suft3D.IO.Units;

namespace Suft3D.IO.Tables;

/// <summary>The lines above a table's header. They may describe its columns, as a logger's channels or as a legend.</summary>
internal sealed partial class Preamble(IEnumerable<TableRow> rows)
{
    private const int MostLines = 2000;
    private const int LongestLine = 500;

    /// <summary>A channel's unit follows its name within so many lines.</summary>
    private const int LinesToUnit = 3;

    private readonly string[] lines =
    [
        .. rows.TakeLast(MostLines).Select(row => row.Text[..Math.Min(row.Text.Length, LongestLine)].Replace("\"", "").Trim(' ', '\t', ',', ';', '#')),
    ];

    /// <summary>The numbers that it declares to stand for no value.</summary>
    public double[] MissingMarks => [.. Matches(MissingMark()).Select(match => Number(match.Groups["mark"].Value))];

    /// <summary>The channels of sections such as <c>[Channel 1]</c>, in order.</summary>
    public Heading[] Channels
    {
        get
        {
            SortedDictionary<int, Heading> channels = [];
            int current = 0;
            foreach (string line in lines)
            {
                if (line.StartsWith('['))
                {
                    current = ChannelSection().Match(line) is { Success: true } section ? int.Parse(section.Groups[1].Value) : 0;
                }
                else if (current > 0)
                {
                    channels[current] = WithSetting(channels.GetValueOrDefault(current, new Heading("")), line);
                }
            }

            return [.. channels.Values];
        }
    }

    /// <summary>A heading with what the preamble adds to it.</summary>
    public Heading Complete(Heading heading)
    {
        if (heading.Name.Length == 0)
        {
            return heading;
        }

        string? unit = Array.Find(Channels, channel => channel.Name.Equals(heading.Name, StringComparison.OrdinalIgnoreCase))?.Unit ?? UnitBelow(heading.Name);
        if (LegendOf(heading.Name) is { } legend)
        {
            unit ??= UnitCandidate().Matches(legend).Select(match => UnitLabel.Recognize(match.Groups["unit"].Value)).FirstOrDefault(label => label is not null);
            heading = heading with
            {
                Aliases = [.. heading.Aliases, legend.Split(',', '(')[0].Trim()],
                TraceMark = TraceMark().Match(legend) is { Success: true } trace ? Number(trace.Groups["mark"].Value) : null,
            };
        }

        return heading.Unit is null && unit is not null ? heading with { Unit = unit, IsUnitInferred = true } : heading;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Heading WithSetting(Heading channel, string line)
    {
        GroupCollection setting = Setting().Match(line).Groups;
        string value = setting["value"].Value;
        return setting["key"].Value.ToLowerInvariant() switch
        {
            "identification" or "name" or "parameter" => channel with { Name = value },
            "unit" or "units" => channel with { Unit = UnitLabel.Recognize(value) ?? value },
            "reference level" or "range" => channel with { Unit = channel.Unit ?? UnitLabel.Recognize(value.Split(' ')[^1]) },
            _ => channel,
        };
    }

    [GeneratedRegex(@"^\[channel ([0-9]{1,3})\b", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelSection();

    [GeneratedRegex(@"^(?<key>[A-Za-z][A-Za-z ]*?)\s*[:=][\s,;]*(?<value>.+)$")]
    private static partial Regex Setting();

    /// <summary>What follows "in", stands in brackets, or follows a comma.</summary>
    [GeneratedRegex(@"\bin (?<unit>(?:[0-9.]+ )?[^\s,;()]+)|[\[(](?!in )(?<unit>[^\[\]()]+)[\])]|, (?!in )(?<unit>[^,(]+?)(?= at |\s*[,(]|$)")]
    private static partial Regex UnitCandidate();

    [GeneratedRegex(@"(?<mark>-[0-9]+) (?:for|voor) <")]
    private static partial Regex TraceMark();

    [GeneratedRegex(@"\b(?:missing|no[ _]?data|fill)[ _]?(?:values?|data|code|flag)?s?\s*[:=,;\t]\s*(?<mark>-[0-9]+(?:\.[0-9]+)?|9{3,}(?:\.[0-9]+)?)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex MissingMark();

    private IEnumerable<Match> Matches(Regex pattern) => lines.Select(line => pattern.Match(line)).Where(match => match.Success);

    /// <summary>From a line that is the name alone, and one such as <c>UNIT: cm</c> just below it.</summary>
    private string? UnitBelow(string name) =>
        lines
            .SkipWhile(line => !line.TrimEnd(':').Equals(name, StringComparison.OrdinalIgnoreCase))
            .Skip(1)
            .Take(LinesToUnit)
            .TakeWhile(line => Setting().IsMatch(line))
            .Select(line => WithSetting(new Heading(name), line).Unit)
            .FirstOrDefault(unit => unit is not null);

    /// <summary>The rest of a line that starts with the name. The parts of a name such as <c>69928_00060</c> may stand apart there.</summary>
    private string? LegendOf(string name)
    {
        var start = new Regex($@"^{Regex.Escape(name).Replace("_", @"[\s_]+")}(?:\s*[:=]\s*|\s+-\s+|\s{{2,}})(?<rest>\p{{L}}.*)$");
        return Matches(start).FirstOrDefault()?.Groups["rest"].Value;
    }
}
