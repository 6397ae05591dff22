using Suft3D.Forcing;

namespace Suft3D.Native.Phreeqc;

/// <summary>A user's PHREEQC database and input, tried once to learn its components and outputs.</summary>
internal sealed class PhreeqcInput : IDisposable
{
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
        trial.Fill(number, [-1]);
        return [.. trial.Solution(number).Skip(1).Zip(MolarMasses, (moles, mass) => moles * mass)];
    }

    /// <summary>The reaction of the model's solutes from <paramref name="first"/> on, given the number of each material's blocks.</summary>
    public PhreeqcReaction Reaction(int first, int[] numbers)
    {
        foreach (int number in numbers.Distinct())
        {
            trial.Fill(number, [number]);
            trial.Run(null, Period.AtStart);
        }

        return new(
            Database,
            Input,
            first,
            MolarMasses,
            numbers,
            [.. trial.Headings.Select(heading => string.Concat(heading.Select(c => c is '.' or '[' or ']' ? '_' : c)))]
        );
    }

    public void Dispose() => trial.Dispose();
}
