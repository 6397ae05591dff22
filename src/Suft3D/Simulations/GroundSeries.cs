using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The columns of a model's series: its points and those of its pipes, then its boundaries and wells, then water tables and flows through bores, and last observation wells and drawdowns.</summary>
internal static class GroundSeries
{
    public const string Drawdown = "drawdown";

    private const string Head = "head";

    /// <summary>What follows the name of a point, boundary or well in a column. A solute with one of these names would be hidden.</summary>
    public static IReadOnlyList<string> QuantityNames { get; } = ["pressure_head", "head", "water_content", "mobile_water", "flow", "volume", "water"];

    public static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model) =>
        Measured(model)
            .Concat(DrawnDown(model).Select((head, index) => head with { Name = head.Name[..^Head.Length] + Drawdown, Read = s => s.StartingHeads[index] - head.Read(s) }));

    /// <summary>The heads whose drawdown is wanted.</summary>
    public static IEnumerable<Probe<GroundSolvers>> DrawnDown(GroundModel model) =>
        model.HasDrawdown ? Measured(model).Where(probe => probe.Name.EndsWith($".{Head}", StringComparison.Ordinal)) : [];

    /// <summary>These come after those of release 0.2.0, so that the others keep their places, and give way to a solute that has their name.</summary>
    public static IEnumerable<Probe<GroundSolvers>> Late(GroundModel model)
    {
        foreach (Probe<GroundSolvers> level in model.Names("water_table") ? [] : model.Points.SelectMany(point => PointSeries.WaterTables(model, point)))
        {
            yield return level;
        }

        foreach ((int port, Boundary well) in model.Flow.Boundaries.Index().Where(entry => entry.Item is Well && !model.Names("through_flow")))
        {
            yield return new($"{well.Name}.through_flow", Dimension.Discharge, s => Well.ThroughFlow(s.Flow.Step, s.Flow.Step.Ports[port].Nodes[0]))
            {
                IsHere = ((Well)well).Screen.IsHere,
            };
        }
    }

    private static IEnumerable<Probe<GroundSolvers>> Measured(GroundModel model) =>
        model
            .Points.SelectMany(point => PointSeries.Of(model, point))
            .Concat(model.Mesh.Continua.Pipes.SelectMany(pipe => PipeSeries.Of(model, pipe)))
            .Concat(model.Flow.Boundaries.SelectMany((boundary, port) => OfPort(model, boundary, port)))
            .Concat(Late(model))
            .Concat(model.ObservationWells.SelectMany(well => well.Series(model)));

    private static IEnumerable<Probe<GroundSolvers>> OfPort(GroundModel model, Boundary boundary, int port)
    {
        string name = boundary.Name;
        yield return new($"{name}.flow", Dimension.Discharge, s => s.Flow.Step.Ports[port].FinalFlow);
        yield return new($"{name}.volume", Dimension.Volume, s => s.Flow.Budget[port].Net);
        if (boundary is Well well)
        {
            yield return new($"{name}.head", Dimension.Length, s => Level(s, well, port) + s.Flow.State.Datum) { IsHere = well.Screen.IsHere };
        }

        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return new($"{name}.{solute.Name}", Dimension.Concentration, s => FluxAveraged(s, s.Plumes[index], port));
            yield return new($"{name}.{solute.Name}.mass", Dimension.Mass, s =>
                s.Plumes[index].Budget.Totals[SoluteBudget.In(port)] - s.Plumes[index].Budget.Totals[SoluteBudget.Out(port)]
            );
        }
    }

    /// <summary>The level in a bore or, while there is none, the mean head of the ground where its screen would be.</summary>
    private static double Level(GroundSolvers solvers, Well well, int port) =>
        well.IsOpenDuring(solvers.Time > 0 ? solvers.Flow.Step.Period : Period.AtStart)
            ? solvers.Flow.State.Head[solvers.Flow.Step.Ports[port].Nodes[0]]
            : solvers.Flow.State.Graph.Bores[solvers.Flow.Step.Ports[port].Nodes[0] - solvers.Flow.State.Graph.MeshNodeCount].Screen.Shares.Average(node => solvers.Flow.State.Head[node]);

    /// <summary>The concentration of the water that crosses a port either way, or with no flow the mean at its nodes.</summary>
    private static double FluxAveraged(GroundSolvers solvers, ICarriedSolute plume, int port) =>
        plume.Crossing(port, solvers.Time > 0 ? solvers.Flow.Step.Period : Period.AtStart) is var crossing && !double.IsNaN(crossing)
            ? crossing
            : solvers.Ranks.Sum(solvers.Flow.Step.Ports[port].Nodes.Sum(node => plume.Now.Concentration[node])) / solvers.Ranks.Sum(solvers.Flow.Step.Ports[port].Nodes.Length);
}
