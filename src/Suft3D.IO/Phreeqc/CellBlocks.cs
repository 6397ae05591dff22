using Suft3D.Native.Phreeqc;

namespace Suft3D.IO.Phreeqc;

/// <summary>The blocks of a PHREEQC cell that PhreeqcRM would drop. Each is applied, or else refused.</summary>
internal static class CellBlocks
{
    /// <summary>Takes out PHREEQC's own transport, which would change the initial waters before the model starts. Returns a warning for each block.</summary>
    public static string[] RemoveTransport(PhreeqcFile input)
    {
        List<PhreeqcBlock> removed = input.Blocks.FindAll(block => block.Keyword is "TRANSPORT" or "ADVECTION");
        input.Blocks.RemoveAll(removed.Contains);
        return [.. removed.Select(block => $"{block.Where}: {block.Keyword} is passed over, since the deck describes the transport.")];
    }

    /// <summary>A simulation that ends in a SAVE prepares a water, so its blocks have done their work and belong to no cell.</summary>
    public static PhreeqcCell CellOf(PhreeqcFile input, int number)
    {
        HashSet<int> preparing = [.. input.Blocks.Where(block => block.Keyword == "SAVE").Select(block => block.Simulation)];
        var cell = new PhreeqcCell(number, null, null);
        foreach (PhreeqcBlock block in input.Blocks.Where(block => block.IsNumbered(number) && !preparing.Contains(block.Simulation)))
        {
            cell = block.Keyword switch
            {
                "REACTION_TEMPERATURE" or "TEMPERATURE" => cell with { Temperature = OneValue(block) },
                "REACTION_PRESSURE" or "REACTION_PRESSURES" => cell with { Pressure = OneValue(block) },
                "REACTION" or "REACTIONS" or "REACTION_RAW" or "MIX" or "MIX_RAW" or "REACTION_TEMPERATURE_RAW" or "REACTION_PRESSURE_RAW" =>
                    throw new InputException(
                        block.Where,
                        $"{block.Keyword} {number} acts by steps, and has no meaning in time. To prepare a water with it, add 'SAVE solution {number}'. For a rate, use KINETICS"
                    ),
                _ => cell,
            };
        }

        return cell;
    }

    private static double OneValue(PhreeqcBlock block) =>
        block.Data.Distinct().ToArray() is [string word] && double.TryParse(word, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException(block.Where, $"{block.Keyword} needs just one value here, which holds all through the run");
}
