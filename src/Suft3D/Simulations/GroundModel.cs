using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Simulations;

/// <summary>A named place whose values go into the series.</summary>
internal sealed record OutputPoint(string Name, PointLocation Location);

/// <summary>Variably saturated ground, and the solutes in it.</summary>
/// <param name="Mesh">The ground.</param>
/// <param name="Materials">What it is made of.</param>
/// <param name="CellMaterials">Each cell's place in <paramref name="Materials"/>.</param>
/// <param name="Flow">What drives the water.</param>
/// <param name="EndTime">s.</param>
internal sealed record GroundModel(Mesh Mesh, IReadOnlyList<Material> Materials, int[] CellMaterials, FlowProblem Flow, double EndTime)
    : Model(EndTime)
{
    public IReadOnlyList<OutputPoint> Points { get; init; } = [];

    public FlowSettings FlowSettings { get; init; } = new();

    public override int NodeCount => Mesh.Nodes.Length;

    public override (Mesh Mesh, int[] CellMaterials)? Geometry => (Mesh, CellMaterials);

    public override IEnumerable<Column> Columns => GroundSeries.Of(this).Select(probe => probe.Column);

    public override IEnumerable<double> FlowChanges => Flow.Boundaries.SelectMany(boundary => boundary.Forcing).SelectMany(series => series.Times);

    public override Solvers Attach(WorkTeam team, Action<string> notify, CancellationToken cancellation) =>
        new GroundSolvers(this, team, notify, cancellation);

    public ControlVolumes Discretize(WorkTeam team)
    {
        int[][] screens = [.. Flow.Boundaries.OfType<Well>().Select(well => well.Screen.Shares.Nodes)];
        ControlVolumes graph = Discretizer.Build(Mesh, CellMaterials, [.. Materials.Select(material => material.Conductivity)], screens, team);
        if (NodeCount > 200_000)
        {
            // Building leaves as much garbage as the solvers are about to ask for. Uncollected, it would add to the peak.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return graph;
    }
}
