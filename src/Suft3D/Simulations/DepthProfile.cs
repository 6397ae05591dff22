using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>A profile's values at one time. The first column of its table is the depth.</summary>
internal sealed record TakenProfile(string Name, double Time, ResultTable Table);

/// <summary>A vertical through the whole mesh, which is read at some times as a core would be.</summary>
/// <param name="Name">In results.</param>
/// <param name="Rows">From the top down, at each face of a cell. Where the material changes, both sides have a row. Only one rank has any.</param>
/// <param name="Times">s.</param>
internal sealed record DepthProfile(string Name, (double Level, PointLocation Place)[] Rows, double[] Times)
{
    public static Column Depth { get; } = new("depth", Dimension.Length);

    /// <summary>Whether each kind of rock on it has fissures, from the top down.</summary>
    private bool[] Kinds { get; init; } = [];

    public static DepthProfile Lay(string name, GroundModel model, Vector3D place, double[] times)
    {
        List<VerticalStretch> line = model.Mesh.AnswersFor(place) ? model.Mesh.Verticals.At(place) : [];
        List<(double Level, PointLocation Place)> rows = [];
        foreach ((int index, VerticalStretch stretch) in line.Index())
        {
            rows.Add((stretch.TopLevel, new(stretch.Cell, stretch.Top)));
            if (index == line.Count - 1 || model.CellMaterials[line[index + 1].Cell] != model.CellMaterials[stretch.Cell])
            {
                rows.Add((stretch.FootLevel, new(stretch.Cell, stretch.Foot)));
            }
        }

        return new(name, [.. rows], times) { Kinds = model.Ranks.Concat([.. rows.Select(row => PointSeries.HasFissures(model.Mesh, row.Place)).Distinct()]) };
    }

    /// <summary>Those of a point, and each solute's mean in all the water.</summary>
    public Column[] Columns(GroundModel model)
    {
        IEnumerable<OutputPoint> kinds = Kinds.Select(hasFissures => new OutputPoint("", PointLocation.Elsewhere) { HasFissuresElsewhere = hasFissures });
        return [Depth, new("elevation", Dimension.Length), .. kinds.SelectMany(point => Probes(model, point)).Select(probe => probe.Column).Distinct()];
    }

    /// <summary>Where there are no fissures, their columns repeat the rock's.</summary>
    public IEnumerable<double> Read(GroundModel model, GroundSolvers solvers)
    {
        Column[] columns = Columns(model);
        return from row in Rows
               let values = Probes(model, new("", row.Place)).DistinctBy(probe => probe.Name).ToDictionary(probe => probe.Name, probe => probe.Read(solvers))
               let read = columns.Skip(2).Select(column => values.TryGetValue(column.Name, out double value) ? value : values[column.Name[GroundFields.OfFissures.Length..]])
               from value in (double[])[Rows[0].Level - row.Level, row.Level, .. read]
               select value;
    }

    private static IEnumerable<Probe<GroundSolvers>> Probes(GroundModel model, OutputPoint point) =>
        PointSeries
            .Of(model, point)
            .Select(probe => probe with { Name = probe.Name[1..] })
            .Concat(model.Solutes.Select((solute, index) => new Probe<GroundSolvers>($"{solute.Name}.bulk", Dimension.Concentration, s => Bulk(s, s.Plumes[index], point.Location))));

    /// <summary>The dissolved mass over the water, both of all kinds: mobile, immobile, isolated and in fissures.</summary>
    private static double Bulk(GroundSolvers solvers, ICarriedSolute plume, PointLocation rock)
    {
        Discretization.ControlVolumes graph = solvers.Flow.State.Graph;
        double mass = 0;
        double water = 0;
        foreach ((int cell, NodeShares shares) in PointSeries.WithFissures(graph.Mesh, rock))
        {
            foreach ((int node, double weight) in shares.Nodes.Zip(shares.Weights))
            {
                int part = graph.PartOf(node, graph.CellMaterials[cell]);
                double content = weight * graph.Mesh.ShareOf(cell) * solvers.Flow.State.WaterContent(part);
                mass += content * solvers.PoreWater!.MeanConcentration(plume.Now.Concentration, node, part, solvers.Time);
                water += content;
            }
        }

        return water > 0 ? mass / water : 0;
    }
}
