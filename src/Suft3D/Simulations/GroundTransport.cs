using Suft3D.Forcing;
using Suft3D.Particles;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>What carries the solutes of a mesh, and splits their reactions from that.</summary>
internal abstract class GroundTransport(PoreWater pores) : IDisposable
{
    private ReactionSplitting? splitting;

    public PoreWater Pores => pores;

    public abstract IReadOnlyList<ICarriedSolute> Plumes { get; }

    public abstract (long Steps, long LinearIterations) Counts { get; }

    public virtual ParticleResults? Particles => null;

    /// <summary>Whether its steps make those of the flow too.</summary>
    public virtual bool MovesFlow => false;

    /// <inheritdoc cref="Solvers.Stride"/>
    public virtual double Stride => 0;

    /// <summary>By compartment, for each of the reactions' outputs.</summary>
    public IEnumerable<double[]> Outputs => splitting?.Outputs ?? [];

    public virtual void Start() => splitting?.Start();

    public virtual void Sync(SavedState saved, double now) => splitting?.Sync(saved);

    /// <summary>Takes up the step that flow has just made.</summary>
    public virtual void Follow() => pores.Follow();

    /// <summary>Takes one step within the flow's, and returns the new time.</summary>
    public double Advance(double now, Period between)
    {
        Period step = Plan(now, between);
        splitting?.ReactUntil(step.Middle, now);
        now = Move(step, between);
        if (now == between.End)
        {
            splitting?.ReactUntil(now, now);
        }

        return now;
    }

    /// <summary>Makes the releases that are due at a stop.</summary>
    public virtual void Arrive(Stop stop)
    {
        if (!stop.IsOnlyARow)
        {
            splitting?.ExpectChange();
        }
    }

    /// <summary>Called when the plumes are about to be read away from a stop.</summary>
    public virtual void Refresh(double now) { }

    /// <summary>Called when a row of the series has been read.</summary>
    public virtual void StartRow() { }

    public void Dispose() => splitting?.Dispose();

    /// <summary>Release 0.2.0 split first-order reactions from transport, so in its checkpoints they may be half a step behind.</summary>
    protected static void CatchUp(SavedState saved, FirstOrderChain? chain, ReactionCells cells, double now)
    {
        int isCurrent = 1;
        if (saved.Knows("decay.is_current"))
        {
            saved.Sync("decay.is_current", ref isCurrent);
        }
        else if (saved.Knows("reactions.until") && saved.Find("reactions.until")[0] < now && chain?.FastestRate > 0)
        {
            using Reactor reactor = chain.Start(new([], [], HoldParcels: false));
            cells.Undergo(reactor, new Period(saved.Find("reactions.until")[0], now), now);
        }
    }

    protected void Split(GroundModel model, IReadOnlyList<(int Number, Reaction Reaction)> reactions, ReactionCells cells)
    {
        if (reactions.Count > 0)
        {
            int[] materials = Array.ConvertAll(pores.Materials(), material => model.OriginalMaterials is { } originals && material >= 0 ? originals[material] : material);
            var sites = new ReactionSites(materials, [.. pores.Graph.WaterBefore], model.Particles is not null) { Halo = pores.Graph.CompartmentHalo };
            splitting = new ReactionSplitting(reactions, cells, sites);
        }
    }

    protected abstract Period Plan(double now, Period between);

    /// <summary>Moves the solutes through a step, or through less of it, and returns the new time.</summary>
    protected abstract double Move(Period step, Period between);
}
