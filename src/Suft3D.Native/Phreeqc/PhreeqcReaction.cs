using Suft3D.Reactions;

namespace Suft3D.Native.Phreeqc;

/// <summary>What a material's PHREEQC cells start with.</summary>
/// <param name="Number">Of its SOLUTION, EQUILIBRIUM_PHASES and other blocks.</param>
/// <param name="Temperature">°C, if it is not the solution's own.</param>
/// <param name="Pressure">atm, if it is not the solution's own.</param>
internal sealed record PhreeqcCell(int Number, double? Temperature, double? Pressure)
{
    /// <summary>The keywords of the solids that it has, such as EXCHANGE.</summary>
    public string[] Solids { get; init; } = [];
}

/// <summary>Full geochemistry by PhreeqcRM.</summary>
/// <param name="Database">The text of a PHREEQC database.</param>
/// <param name="Input">The text that defines solutions and reactants.</param>
/// <param name="First">The place of its first solute in the model. The rest follow.</param>
/// <param name="MolarMasses">By solute (g/mol).</param>
/// <param name="Materials">By material.</param>
/// <param name="Headings">Of its SELECTED_OUTPUT.</param>
internal sealed record PhreeqcReaction(string Database, string Input, int First, double[] MolarMasses, PhreeqcCell[] Materials, string[] Headings) : Reaction
{
    public override IReadOnlyList<string> Outputs => Headings;

    public override Reactor Start(ReactionSites sites) => sites.HoldParcels ? new ParcelReactor(this, sites) : new CompartmentReactor(this, sites);
}
