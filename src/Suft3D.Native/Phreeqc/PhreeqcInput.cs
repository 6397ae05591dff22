using Suft3D.Forcing;

namespace Suft3D.Native.Phreeqc;

/// <summary>A user's PHREEQC database and input, tried once to learn its components and outputs.</summary>
internal sealed class PhreeqcInput : IDisposable
{
    private static readonly string[] Solids = ["EQUILIBRIUM_PHASES", "EXCHANGE", "SURFACE", "GAS_PHASE", "SOLID_SOLUTIONS", "KINETICS"];

    private readonly PhreeqcModule trial;

    /// <summary>An input with no SELECTED_OUTPUT of its own reports the pH.</summary>
    public PhreeqcInput(string database, string input)
    {
        bool selects = input.Split('\n', ';').Any(line => line.TrimStart().StartsWith("SELECTED_OUT", StringComparison.OrdinalIgnoreCase));
        (Database, Input) = (database, selects ? input : $"{input}\nEND\nSELECTED_OUTPUT\n-reset false\n-pH true\nEND\n");
        trial = new PhreeqcModule(Database, Input, 1);

        // A mole in a litre is a kilogram in a cubic metre for each gram that it weighs. Charge weighs nothing, and counts as 1.
        (Solutes, MolarMasses) = (trial.Components[1..], [.. trial.MolarMasses[1..].Select(mass => mass > 0 ? mass : 1)]);
    }

    public string Database { get; }

    public string Input { get; }

    /// <summary>Its components after water: H, O, Charge and the elements.</summary>
    public string[] Solutes { get; }

    /// <summary>g/mol.</summary>
    public double[] MolarMasses { get; }

    /// <summary>By solute (kg/m³).</summary>
    public double[] Solution(int number)
    {
        // Asked for a solution that it does not have, PhreeqcRM gives zeros. It refuses only to fill a cell with one.
        trial.Fill(new(number, null, null), [null]);
        return [.. trial.Solution(number).Skip(1).Zip(MolarMasses, (moles, mass) => moles * mass)];
    }

    /// <summary>°C.</summary>
    public double TemperatureOf(PhreeqcCell cell)
    {
        trial.Fill(cell, [null]);
        return trial.Temperatures[0];
    }

    /// <summary>The reaction of the model's solutes from <paramref name="first"/> on, given each material's cell.</summary>
    public PhreeqcReaction Reaction(int first, PhreeqcCell[] materials)
    {
        Dictionary<int, PhreeqcCell> tried = materials.DistinctBy(cell => cell.Number).ToDictionary(cell => cell.Number, Try);
        string[] headings = [.. trial.Headings.Select(heading => string.Concat(heading.Select(c => c is '.' or '[' or ']' ? '_' : c)))];
        return new(Database, Input, first, MolarMasses, Array.ConvertAll(materials, cell => tried[cell.Number]), headings);
    }

    public void Dispose() => trial.Dispose();

    private PhreeqcCell Try(PhreeqcCell cell)
    {
        trial.Fill(cell, [cell]);
        trial.Run(null, Period.AtStart);
        string dump = trial.Dump();
        return cell with { Solids = [.. Solids.Where(solid => dump.Contains($"{solid}_RAW", StringComparison.Ordinal))] };
    }
}
