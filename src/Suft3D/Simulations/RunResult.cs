using Suft3D.Capture;
using Suft3D.Flow;
using Suft3D.Numerics;
using Suft3D.Particles;

namespace Suft3D.Simulations;

internal enum RunStatus
{
    Running,
    Finished,
    Failed,
    Interrupted,
}

/// <summary>Why and where a run stopped short, and what to try.</summary>
internal sealed record Failure(string Cause, Vector3D Place, string Material, string Advice);

/// <summary>A solute's balance error as a share of the mass that moved, and its extremes over all compartments and steps.</summary>
internal sealed record SoluteSummary(string Name, double BalanceError, double Lowest, double Highest)
{
    /// <inheritdoc cref="Transport.ICarriedSolute.NumericalShare"/>
    public double NumericalShare { get; init; }
}

internal sealed record SolverCounts(
    long FlowSteps,
    long TransportSteps,
    long NonlinearIterations,
    long FlowLinearIterations,
    long TransportLinearIterations
);

/// <summary>One rank's share of a run.</summary>
/// <param name="Nodes">That it owns.</param>
/// <param name="Ghosts">That it copies.</param>
/// <param name="Neighbours">The ranks that own those.</param>
/// <param name="Exchanges">With its neighbours, outside linear solves.</param>
/// <param name="Sums">Over all the ranks, outside linear solves.</param>
internal readonly record struct RankLoad(int Nodes, int Ghosts, int Neighbours, long Exchanges, long Sums);

/// <summary>What a run has produced, up to <paramref name="Time"/> (s).</summary>
internal sealed record RunResult(RunStatus Status, double Time, ResultTable Series, ResultTable Budget, SolverCounts Counts)
{
    /// <summary>The solvers' counts, at the stops that have rows.</summary>
    public required ResultTable History { get; init; }

    /// <summary>The series, with rows at <see cref="Model.SampleTimes"/> too.</summary>
    public ResultTable Sampled { get; init; } = Series;

    public int Nodes { get; init; }

    /// <summary>By rank. Empty for a run on one machine.</summary>
    public IReadOnlyList<RankLoad> Loads { get; init; } = [];

    public int NegativeCouplings { get; init; }

    /// <summary>Where cells were too thick for what happened in them.</summary>
    public IReadOnlyList<ThickCell> ThickCells { get; init; } = [];

    /// <summary>Those that have no density but would sink, each with a concentration above the background at which it would (kg/m³).</summary>
    public IReadOnlyList<(string Solute, double Contrast)> SinkingSolutes { get; init; } = [];

    /// <summary>As a share of the water that moved.</summary>
    public double WaterBalanceError { get; init; }

    public IReadOnlyList<SoluteSummary> Solutes { get; init; } = [];

    public Failure? Failure { get; init; }

    public ParticleResults? Particles { get; init; }

    public IReadOnlyList<TakenProfile> Profiles { get; init; } = [];

    public IReadOnlyList<CapturedZone> Zones { get; init; } = [];

    /// <summary>By node of the ground surface: the level of the water table under it at the end, if the model maps that (m).</summary>
    public IReadOnlyDictionary<int, double>? WaterTable { get; init; }
}
