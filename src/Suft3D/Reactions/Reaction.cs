using Suft3D.Forcing;

namespace Suft3D.Reactions;

/// <summary>Something that changes solutes where they are. It is split from their movement, and sees only <see cref="ReactionCells"/>.</summary>
internal abstract record Reaction
{
    /// <summary>Whether it acts on a mass alike, whatever water holds it. Only then can it act on particles that carry no water.</summary>
    public virtual bool IsLinear => false;

    /// <summary>Whether it keeps solids of its own. Its reaction cells are then always the compartments of the grid.</summary>
    public virtual bool HasSolids => false;

    /// <summary>The names of what it reports beside the solutes, such as the pH.</summary>
    public virtual IReadOnlyList<string> Outputs => [];

    /// <summary>Its fastest first-order rate, if it has one (1/s).</summary>
    public virtual double FastestRate => 0;

    /// <summary>Its state for one run.</summary>
    /// <param name="materials">By compartment: the material whose solids it touches, or -1 for none.</param>
    /// <param name="water">By compartment, at time 0 (m³).</param>
    public abstract Reactor Start(int[] materials, double[] water);
}

/// <summary>A reaction under way.</summary>
internal abstract class Reactor : IDisposable
{
    /// <summary>By output and compartment, as of the last reaction.</summary>
    public virtual IReadOnlyList<double[]> Outputs => [];

    public abstract void React(ReactionCells cells, Period period);

    public virtual void Sync(SavedState saved, string name) { }

    public virtual void Dispose() { }
}
