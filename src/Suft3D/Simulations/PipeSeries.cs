using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The columns of the points along a pipe.</summary>
internal static class PipeSeries
{
    public static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model, LaidPipe laid) =>
        from point in laid.Pipe.Points
        let place = laid.PlaceAt(point.Distance)
        from probe in Of(model, laid, $"{laid.Pipe.Name}.{point.Name}", place)
        select probe with { IsHere = model.Mesh.Owns(laid.Nodes[place]) };

    private static IEnumerable<Probe<GroundSolvers>> Of(GroundModel model, LaidPipe laid, string name, int place)
    {
        int node = laid.Nodes[place];
        double diameter = laid.Pipe.Diameter;
        yield return new($"{name}.head", Dimension.Length, s => model.Mesh.Nodes[node].Z + Math.Max(s.Flow.State.PressureHead[node], -diameter));
        yield return new($"{name}.flow", Dimension.Discharge, s => Flow(s.Flow.Step, laid, place));
        yield return new($"{name}.depth", Dimension.Length, s => Math.Clamp(diameter + s.Flow.State.PressureHead[node], 0, diameter));
        foreach ((int index, Solute solute) in model.Solutes.Index())
        {
            yield return new($"{name}.{solute.Name}", Dimension.Concentration, s => s.Concentration(s.Plumes[index], node));
        }
    }

    /// <summary>Toward the pipe's end, between the flows of the cells on either side of a node (m³/s).</summary>
    private static double Flow(FlowStep step, LaidPipe laid, int place)
    {
        int before = Math.Max(place - 1, 0);
        int after = Math.Min(place, laid.Nodes.Length - 2);
        return double.Lerp(FlowIn(before), FlowIn(after), LengthOf(before) / (LengthOf(before) + LengthOf(after)));

        double FlowIn(int cell) => step.FinalFlow(step.Pattern.Slot(laid.Nodes[cell], laid.Nodes[cell + 1]));

        double LengthOf(int cell) => laid.Distances[cell + 1] - laid.Distances[cell];
    }
}
