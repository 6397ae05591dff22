using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>A named place whose values go into the series.</summary>
internal sealed record OutputPoint(string Name, PointLocation Location);

/// <summary>All that a run needs, in SI units. A run does not change it.</summary>
/// <param name="Mesh">The ground.</param>
/// <param name="Materials">What it is made of.</param>
/// <param name="CellMaterials">Each cell's place in <paramref name="Materials"/>.</param>
/// <param name="Flow">What drives the water.</param>
/// <param name="EndTime">s.</param>
internal sealed record Model(Mesh Mesh, IReadOnlyList<Material> Materials, int[] CellMaterials, FlowProblem Flow, double EndTime)
{
    public IReadOnlyList<Solute> Solutes { get; init; } = [];

    /// <summary>The times of the rows of the series and the budget. Time 0 always has a row.</summary>
    public IReadOnlyList<double> SeriesTimes { get; init; } = [EndTime];

    public IReadOnlyList<double> FieldTimes { get; init; } = [];

    public IReadOnlyList<OutputPoint> Points { get; init; } = [];

    public FlowSettings FlowSettings { get; init; } = new();

    public TransportSettings TransportSettings { get; init; } = new();

    public ControlVolumes Discretize(WorkTeam team) => Discretizer.Build(
        Mesh, CellMaterials, [.. Materials.Select(material => material.Conductivity)], [.. Flow.Boundaries.OfType<Well>().Select(well => well.Screen.Shares.Nodes)], team);
}
