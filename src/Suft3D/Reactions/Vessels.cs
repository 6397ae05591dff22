using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>Well-mixed bodies of water: the grid's compartments, or particles. Every change to one goes into its solute's budget.</summary>
internal abstract class Vessels(IReadOnlyList<SoluteBudget> budgets)
{
    public abstract int Count { get; }

    /// <summary>m³. A vessel with none is passed over by reactions that need it.</summary>
    public abstract double Water(int vessel);

    /// <summary>Dissolved and sorbed (kg).</summary>
    public double Mass(int solute, int vessel) => Masses(solute)[vessel];

    /// <summary>kg/m³.</summary>
    public virtual double Concentration(int solute, int vessel) => Mass(solute, vessel) / Water(vessel);

    public void Set(int solute, int vessel, double mass)
    {
        ref double held = ref Masses(solute)[vessel];
        budgets[solute].Totals[mass > held ? SoluteBudget.Produced : SoluteBudget.Decayed] += Math.Abs(mass - held);
        held = mass;
    }

    /// <summary>Lets a reactor act on the vessels as they are at a time.</summary>
    public abstract void Undergo(Reaction reaction, Reactor reactor, Period period, double now);

    protected abstract double[] Masses(int solute);
}
