using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Reactions;

namespace Suft3D.Native.Phreeqc;

/// <summary>A module whose first cells hold the solids of the compartments, for each litre of their water at time 0.</summary>
internal abstract class PhreeqcReactor : Reactor
{
    /// <summary>PhreeqcRM reports 1e30 for a cell that did not run, and for text.</summary>
    private const double Absent = 1e29;

    /// <summary>A compartment that has lost all but this share of its water is dry, and rests.</summary>
    private const double Dry = 1e-6;

    private readonly double[] concentrations;

    protected PhreeqcReactor(PhreeqcReaction reaction, ReactionSites sites, int furtherCells)
    {
        Reaction = reaction;
        Sites = sites;
        int count = sites.Water.Length + furtherCells;
        PhreeqcCell?[] cells = [.. sites.Materials.Select(material => material < 0 ? null : reaction.Materials[material]), .. new PhreeqcCell?[furtherCells]];
        Module = new PhreeqcModule(reaction.Database, reaction.Input, count);
        Module.Fill(reaction.Materials[0], cells);
        concentrations = Module.Concentrations;
        Litres = new double[count];
        Reported = Array.ConvertAll(reaction.Headings, _ => new double[sites.Water.Length]);
    }

    public override IReadOnlyList<double[]> Outputs => Reported;

    protected PhreeqcReaction Reaction { get; }

    protected ReactionSites Sites { get; }

    protected PhreeqcModule Module { get; }

    /// <summary>The water of each of the module's cells. One with none does not react.</summary>
    protected double[] Litres { get; }

    /// <summary>By output and compartment.</summary>
    protected double[][] Reported { get; }

    public override void Sync(SavedState saved, string name)
    {
        List<double> dump = saved.IsRestoring ? [] : [.. SavedState.Encode(PhreeqcDump.OfAllRanks(Module.Dump(), Sites.Halo.Layout))];
        saved.Sync($"{name}.cells", dump);
        if (saved.IsRestoring)
        {
            Module.Restore(PhreeqcDump.OfThisRank(SavedState.Decode(dump), Sites.Halo.Layout));
        }

        foreach ((int index, double[] output) in Reported.Index())
        {
            Sites.Halo.Sync(saved, $"{name}.output.{index}", output);
        }
    }

    public override void Dispose()
    {
        Module.Dispose();
        base.Dispose();
    }

    /// <summary>Solids stay as they are while the water beside them changes, so a cell's litre grows and shrinks with its compartment.</summary>
    protected double LitresOf(int compartment, double water) =>
        water <= Dry * Sites.Water[compartment] ? 0
        : Sites.Materials[compartment] < 0 ? 1
        : water / Sites.Water[compartment];

    /// <summary>
    /// Reacts some reaction cells, each in one of the module's cells, and reports their outputs by the output's place and the reaction cell.
    /// Water itself, the first component, is the flow's business and keeps its first value.
    /// </summary>
    protected void Run(ReactionCells cells, IReadOnlyList<(int Cell, int Slot)> members, Period period, Action<int, int, double> report)
    {
        double[] molarMasses = Reaction.MolarMasses;
        for (int solute = 0; solute < molarMasses.Length; solute++)
        {
            foreach ((int cell, int slot) in members)
            {
                concentrations[((solute + 1) * Litres.Length) + slot] = cells.Concentration(Reaction.First + solute, cell) / molarMasses[solute];
            }
        }

        Solve(period);
        double[] reacted = Module.Concentrations;
        for (int solute = 0; solute < molarMasses.Length; solute++)
        {
            foreach ((int cell, int slot) in members)
            {
                cells.Set(Reaction.First + solute, cell, reacted[((solute + 1) * Litres.Length) + slot] * molarMasses[solute] * cells.Water(cell));
            }
        }

        double[] outputs = Module.Outputs;
        for (int output = 0; output < Reported.Length; output++)
        {
            foreach ((int cell, int slot) in members.Where(member => Math.Abs(outputs[(output * Litres.Length) + member.Slot]) < Absent))
            {
                report(output, cell, outputs[(output * Litres.Length) + slot]);
            }
        }
    }

    private void Solve(Period period)
    {
        List<string> errors = [];
        try
        {
            Module.SetWater(Litres);
            Module.Run(concentrations, period);
        }
        catch (PhreeqcException error)
        {
            errors.Add($"PHREEQC could not solve a cell: {error.Message.Split('\n')[0].Trim()}");
        }

        if (Sites.Halo.Ranks.Any(errors.Count > 0))
        {
            throw new RunFailure(
                Sites.Halo.Ranks.Union(errors)[0],
                errors.Count > 0 ? Sites.Halo.OwnedItems.First() : RunFailure.Elsewhere,
                "Shorten solver.max_step, or try the same waters in PHREEQC itself and set its KNOBS."
            );
        }
    }
}
