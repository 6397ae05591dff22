using Suft3D.Conduits;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Simulations;

/// <summary>A conduit with given flows. A solute's initial concentration takes the distance as x, and a zone's number as the material.</summary>
internal sealed record ConduitModel(ConduitGrid Grid, double EndTime) : Model(EndTime)
{
    public IReadOnlyList<(string Name, Station Station)> Points { get; init; } = [];

    /// <summary>A cloud travels hundreds of its own widths and nodes are few, so steps are held tighter than on a mesh.</summary>
    public const double DefaultTolerance = 0.03;

    public override int NodeCount => Grid.NodeCount;

    public override (Mesh Mesh, int[] CellMaterials)? Geometry => Grid.Draw();

    public override IEnumerable<Column> Columns => ConduitProbes.Series(this).Select(probe => probe.Column);

    public override IEnumerable<double> FlowChanges => Grid.Forcing.SelectMany(series => series.Times);

    public override Solvers Attach(WorkTeam team, RunObserver observer, CancellationToken cancellation) => new ConduitSolvers(this, team);
}
