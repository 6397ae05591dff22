using Suft3D.Decomposition;
using Suft3D.Forcing;

namespace Suft3D.Reactions;

/// <summary>The compartments of a run, where solids stay and results are reported.</summary>
/// <param name="Materials">By compartment: the material whose solids it touches, or -1 for none.</param>
/// <param name="Water">By compartment, at time 0 (m³).</param>
/// <param name="HoldParcels">Whether the reaction cells are parcels that pass through the compartments, and not the compartments themselves.</param>
internal sealed record ReactionSites(int[] Materials, double[] Water, bool HoldParcels)
{
    /// <summary>Of the compartments.</summary>
    public Halo Halo { get; init; } = new(Water.Length);
}

/// <summary>Something that changes solutes where they are. It is split from their movement, and sees only <see cref="ReactionCells"/>.</summary>
internal abstract record Reaction
{
    /// <summary>Whether it acts on a mass alike, whatever water holds it. Only then can it act on particles that carry no water.</summary>
    public virtual bool IsLinear => false;

    /// <summary>The names of what it reports beside the solutes, such as the pH.</summary>
    public virtual IReadOnlyList<string> Outputs => [];

    /// <summary>Its state for one run.</summary>
    public abstract Reactor Start(ReactionSites sites);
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
