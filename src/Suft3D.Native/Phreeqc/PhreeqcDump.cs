using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Suft3D.Decomposition;

namespace Suft3D.Native.Phreeqc;

/// <summary>Renumbers the cells of a dump, which each rank counts in its own way, so that a checkpoint has them as one machine would.</summary>
internal static partial class PhreeqcDump
{
    /// <summary>Only the leader gets it.</summary>
    public static string OfAllRanks(string own, Layout cells) =>
        cells.Ranks.IsShared ? new(cells.Ranks.Gather(Renumber(own, cells.Places.ToDictionary(cell => (long)cell.Item, cell => cell.Place)).ToCharArray())) : own;

    public static string OfThisRank(string whole, Layout cells) =>
        cells.Ranks.IsShared ? Renumber(whole, cells.Places.ToDictionary(cell => cell.Place, cell => (long)cell.Item)) : whole;

    /// <summary>Keeps the blocks of the cells that are given a new number.</summary>
    private static string Renumber(string dump, Dictionary<long, long> numbers)
    {
        var kept = new StringBuilder();
        foreach (Match block in Block().Matches(dump))
        {
            if (numbers.TryGetValue(long.Parse(block.Groups["cell"].ValueSpan, CultureInfo.InvariantCulture), out long number))
            {
                kept.Append(CultureInfo.InvariantCulture, $"{block.Groups["keyword"].Value} {number}{block.Groups["body"].Value}");
            }
        }

        return kept.ToString();
    }

    /// <summary>A keyword and its cell's number, and then every line that is indented.</summary>
    [GeneratedRegex(@"^(?<keyword>[A-Z_]+_RAW) +(?<cell>\d+)(?<body>.*\n(?:(?:[ \t#].*)?\r?\n)*)", RegexOptions.Multiline)]
    private static partial Regex Block();
}
