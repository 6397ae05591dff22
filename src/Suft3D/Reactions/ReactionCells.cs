using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>Well-mixed bodies of water: the grid's compartments, or particles. Every change to one goes into its solute's budget.</summary>
internal abstract class ReactionCells(IReadOnlyList<SoluteBudget> budgets)
{
    public abstract int Count { get; }

    /// <summary>m³. A reaction cell with none is passed over by reactions that need it.</summary>
    public abstract double Water(int cell);

    /// <summary>Dissolved and sorbed (kg).</summary>
    public double Mass(int solute, int cell) => Masses(solute)[cell];

    /// <summary>kg/m³.</summary>
    public virtual double Concentration(int solute, int cell) => Mass(solute, cell) / Water(cell);

    public void Set(int solute, int cell, double mass)
    {
        ref double held = ref Masses(solute)[cell];
        budgets[solute].Totals[mass > held ? SoluteBudget.Produced : SoluteBudget.Decayed] += Math.Abs(mass - held);
        held = mass;
    }

    /// <summary>Lets a reactor act on the reaction cells as they are at a time.</summary>
    public abstract void Undergo(Reaction reaction, Reactor reactor, Period period, double now);

    protected abstract double[] Masses(int solute);
}
