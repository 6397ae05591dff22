using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Particles;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>One run's state, as the time loop sees it.</summary>
internal abstract class Solvers : IDisposable
{
    private double time;

    /// <summary>The time that all its solvers have reached (s).</summary>
    public double Time
    {
        get => time;
        protected set => time = value;
    }

    public virtual Communicator Ranks => Communicator.Alone;

    /// <inheritdoc cref="RunResult.Loads"/>
    public virtual RankLoad[] Loads => [];

    public virtual IReadOnlyList<ICarriedSolute> Plumes => [];

    public virtual SolverCounts Counts => new(0, 0, 0, 0, 0);

    public virtual ParticleResults? Particles => null;

    /// <summary>Those that have been taken so far.</summary>
    public virtual IReadOnlyList<TakenProfile> Profiles => [];

    /// <summary>Rows of the series that lie within this time from now may be passed in one step, and interpolated (s).</summary>
    public virtual double Stride => 0;

    /// <summary>Whether that is only where the series is nearly straight.</summary>
    public virtual bool StridesOnlyStraight => false;

    public virtual int NegativeCouplings => 0;

    public virtual IEnumerable<ThickCell> ThickCells => [];

    /// <inheritdoc cref="RunResult.SinkingSolutes"/>
    public virtual IEnumerable<(string Solute, double Contrast)> SinkingSolutes => [];

    /// <summary>As a share of the water that has moved.</summary>
    public abstract double WaterBalanceError { get; }

    public abstract (Recorder Series, Recorder Budget) CreateRecorders();

    /// <summary>Copies of all the fields.</summary>
    public abstract IReadOnlyList<NodeField> Fields();

    /// <summary>Where a node is, for a message.</summary>
    public abstract (Vector3D Place, string Material) Locate(int node);

    /// <summary>Finds the state at time 0. A resumed run calls <see cref="Sync"/> instead.</summary>
    public abstract void Start();

    public virtual void Sync(SavedState saved) => saved.Sync("time", ref time);

    /// <summary>Called before the steps toward a stop, with how exact the balance must be there.</summary>
    public virtual void Approach(Closure closure) { }

    /// <summary>Called at a row, before others are passed. Returns false, with nothing changed, if they must not be after all.</summary>
    public virtual bool TryStride(Period between) => true;

    /// <summary>Takes one step within the time between two stops.</summary>
    public abstract void Advance(Period between);

    /// <summary>Makes the releases that are due at a stop, before its results are read.</summary>
    public virtual void Arrive(Stop stop) { }

    /// <summary>Called when results are about to be read away from a stop.</summary>
    public virtual void Refresh() { }

    /// <summary>Called when a row of the series has been read.</summary>
    public virtual void StartRow() { }

    /// <summary>Adds what is worked out once the run has finished.</summary>
    public virtual RunResult Conclude(RunResult result) => result;

    public virtual void Dispose() { }
}
