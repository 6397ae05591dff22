using Suft3D.Forcing;
using Suft3D.Reactions;

namespace Suft3D.Native.Phreeqc;

/// <summary>Each compartment of the grid as one PHREEQC cell.</summary>
internal sealed class CompartmentReactor(PhreeqcReaction reaction, ReactionSites sites) : PhreeqcReactor(reaction, sites, 0)
{
    public override void React(ReactionCells cells, Period period)
    {
        for (int cell = 0; cell < cells.Count; cell++)
        {
            Litres[cell] = LitresOf(cell, cells.Water(cell));
        }

        (int, int)[] wet = [.. Enumerable.Range(0, cells.Count).Where(cell => Litres[cell] > 0).Select(cell => (cell, cell))];
        Run(cells, wet, period, (output, cell, value) => Reported[output][cell] = value);
    }
}
