using System.Numerics.Tensors;
using Suft3D.Decomposition;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>Well-mixed bodies of water: the grid's compartments, or particles. Every change to one goes into its solute's budget.</summary>
internal abstract class ReactionCells(IReadOnlyList<SoluteBudget> budgets)
{
    public abstract int Count { get; }

    /// <summary>The cells that another of them owns have neither water nor mass here.</summary>
    public virtual Communicator Ranks => Communicator.Alone;

    /// <summary>By solute.</summary>
    public IReadOnlyList<SoluteBudget> Budgets => budgets;

    /// <summary>m³. A reaction cell with none is passed over by reactions that need it.</summary>
    public abstract double Water(int cell);

    /// <summary>Dissolved and sorbed (kg).</summary>
    public double Mass(int solute, int cell) => Masses(solute)[cell];

    public double TotalMass(int solute) => Ranks.Sum(TensorPrimitives.Sum<double>(Masses(solute).AsSpan(0, Count)));

    /// <summary>kg/m³.</summary>
    public abstract double Concentration(int solute, int cell);

    /// <summary>The compartment that each reaction cell is in now.</summary>
    public virtual int[] Locate() => [.. Enumerable.Range(0, Count)];

    /// <summary>Gives each compartment whose value is NaN that of the nearest one that has a value.</summary>
    public virtual void FillGaps(double[] byCompartment) { }

    public void Set(int solute, int cell, double mass)
    {
        ref double held = ref Masses(solute)[cell];
        budgets[solute].Booked[mass > held ? SoluteBudget.Produced : SoluteBudget.Decayed] += Math.Abs(mass - held);
        held = mass;
    }

    /// <summary>Lets a reactor act on the reaction cells as they are at a time.</summary>
    public abstract void Undergo(Reactor reactor, Period period, double now);

    protected abstract double[] Masses(int solute);
}
