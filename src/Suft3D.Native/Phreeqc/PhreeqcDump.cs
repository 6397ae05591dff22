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
        HashSet<long> found = [];
        for (Match heading = Heading().Match(dump); heading.Success; heading = heading.NextMatch())
        {
            if (numbers.TryGetValue(long.Parse(heading.Groups["cell"].ValueSpan, CultureInfo.InvariantCulture), out long number))
            {
                int end = heading.NextMatch() is { Success: true } next ? next.Index : dump.Length;
                kept.Append(CultureInfo.InvariantCulture, $"{heading.Groups["keyword"].Value} {number}{dump[(heading.Index + heading.Length)..end]}");
                found.Add(number);
            }
        }

        return found.Count == numbers.Count
            ? kept.ToString()
            : throw new ModelException($"PHREEQC's dump has {found.Count} of a rank's {numbers.Count} cells, so this build of PhreeqcRM cannot be shared among ranks. Run without mpiexec");
    }

    /// <summary>The start of a block: a keyword and its cell's number.</summary>
    [GeneratedRegex(@"^[ \t]*(?<keyword>[A-Z_]+_RAW) +(?<cell>\d+)", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
