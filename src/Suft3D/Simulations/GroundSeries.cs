using System.Numerics.Tensors;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The columns of a model's series: its points, then its boundaries and wells.</summary>
internal static class GroundSeries
{
    public static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model) =>
        model
            .Points.SelectMany(point => OfPoint(model, point))
            .Concat(model.Flow.Boundaries.SelectMany((boundary, port) => OfPort(model, boundary, port)));

    private static IEnumerable<Probe<GroundSolvers>> OfPoint(GroundModel model, OutputPoint point)
    {
        int material = model.CellMaterials[point.Location.Cell];
        yield return At("pressure_head", Dimension.Length, (s, node, _) => s.Flow.State.PressureHead[node]);
        yield return At("head", Dimension.Length, (s, node, _) => s.Flow.State.Head[node] + s.Flow.State.Datum);
        yield return At("water_content", Dimension.None, (s, _, part) => s.Flow.State.WaterContent(part));
        yield return At("mobile_water", Dimension.None, (s, _, part) => model.Materials[material].Split(s.Flow.State.Hydraulics[part]).Mobile);
        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return At(solute.Name, Dimension.Concentration, (s, node, _) => s.Plumes[index].Now.Concentration[node]);
            yield return At($"{solute.Name}.immobile", Dimension.Concentration, (s, node, part) =>
                s.ImmobileConcentration(s.Plumes[index], node, part, part + 1)
            );
        }

        foreach ((int index, string output) in model.ReactionOutputs.Index())
        {
            yield return At(output, Dimension.None, (s, node, _) => s.Transport!.Outputs.ElementAt(index)[node]);
        }

        Probe<GroundSolvers> At(string name, Dimension dimension, Func<GroundSolvers, int, int, double> value) =>
            new($"{point.Name}.{name}", dimension, s =>
                point.Location.Shares.Average(node => value(s, node, s.Flow.State.Graph.PartOf(node, material)))
            );
    }

    private static IEnumerable<Probe<GroundSolvers>> OfPort(GroundModel model, Boundary boundary, int port)
    {
        string name = boundary.Name;
        yield return new($"{name}.flow", Dimension.Discharge, s =>
            TensorPrimitives.Sum<double>(s.Flow.Step.Ports[port].Inflow) - TensorPrimitives.Sum<double>(s.Flow.Step.Ports[port].Evaporation)
        );
        yield return new($"{name}.volume", Dimension.Volume, s => s.Flow.Budget[port].Net);
        if (boundary is Well)
        {
            yield return new($"{name}.head", Dimension.Length, s => s.Flow.State.Head[s.Flow.Step.Ports[port].Nodes[0]] + s.Flow.State.Datum);
        }

        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return new($"{name}.{solute.Name}", Dimension.Concentration, s => FluxAveraged(s, s.Plumes[index], port));
            yield return new($"{name}.{solute.Name}.mass", Dimension.Mass, s =>
                s.Plumes[index].Budget.Totals[SoluteBudget.In(port)] - s.Plumes[index].Budget.Totals[SoluteBudget.Out(port)]
            );
        }
    }

    /// <summary>The concentration of the water that crosses a port either way, or with no flow the mean at its nodes.</summary>
    private static double FluxAveraged(GroundSolvers solvers, ICarriedSolute plume, int port) =>
        plume.Crossing(port, solvers.Time > 0 ? solvers.Flow.Step.Period : Period.AtStart) is var crossing && !double.IsNaN(crossing)
            ? crossing
            : solvers.Flow.Step.Ports[port].Nodes.Average(node => plume.Now.Concentration[node]);
}
