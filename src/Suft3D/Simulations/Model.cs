using Suft3D.Decomposition;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>All that a run needs, in SI units. A run does not change it.</summary>
internal abstract record Model(double EndTime)
{
    public IReadOnlyList<Solute> Solutes { get; init; } = [];

    /// <summary>The times of the rows of the series and the budget. Time 0 always has a row.</summary>
    public IReadOnlyList<double> SeriesTimes { get; init; } = [EndTime];

    /// <summary>The times of measurements. The series is worked out at these too, and shows no row for them.</summary>
    public IReadOnlyList<double> SampleTimes { get; init; } = [];

    public IReadOnlyList<double> FieldTimes { get; init; } = [];

    public virtual IEnumerable<double> ProfileTimes => [];

    public TransportSettings TransportSettings { get; init; } = new();

    /// <summary>Over all the ranks.</summary>
    public abstract int NodeCount { get; }

    /// <summary>The processes that share it. Each has its own part of the mesh.</summary>
    public virtual Communicator Ranks => Communicator.Alone;

    /// <summary>What its fields lie on, if it has any.</summary>
    public abstract (Mesh Mesh, int[] CellMaterials)? Geometry { get; }

    /// <summary>By node of <see cref="Geometry"/> beyond the mesh's vertices: the vertex that it lies at.</summary>
    public virtual int[] FurtherNodes => [];

    /// <summary>The columns of its series, after the time.</summary>
    public abstract IEnumerable<Column> Columns { get; }

    /// <summary>The times at which what drives the water changes.</summary>
    public abstract IEnumerable<double> FlowChanges { get; }

    /// <summary>How many of the last columns a checkpoint or a member lacks, if it does not say how wide its series is.</summary>
    public virtual int LateColumnCount => 0;

    /// <summary>Whether a cell of <see cref="Geometry"/> is this rank's to show.</summary>
    public virtual bool Shows(int cell) => true;

    /// <summary>The solvers for one run.</summary>
    public abstract Solvers Attach(WorkTeam team, RunObserver observer, CancellationToken cancellation);
}
