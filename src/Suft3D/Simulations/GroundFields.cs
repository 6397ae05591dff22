using System.Runtime.InteropServices;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

internal static class GroundFields
{
    /// <summary>The names that flow's fields take, and that no solute may.</summary>
    public static IReadOnlyList<string> FlowNames { get; } = ["pressure_head", "head", "water_content", "saturation", "mobile_water", "darcy_flux"];

    /// <summary>Copies of all the fields. A node between materials has their mean by volume.</summary>
    public static List<NodeField> Of(GroundSolvers solvers)
    {
        FlowState state = solvers.Flow.State;
        ControlVolumes graph = state.Graph;
        List<NodeField> fields =
        [
            new(FlowNames[0], Dimension.Length, state.PressureHead[..graph.MeshNodeCount]),
            new(FlowNames[1], Dimension.Length, ByNode(node => state.Head[node] + state.Datum)),
            new(FlowNames[2], Dimension.None, ByPart(state.WaterContent)),
            new(FlowNames[3], Dimension.None, ByPart(part => state.WaterContent(part) / state.Laws[graph.Parts[part].Material].Law.SaturatedWater)),
            new(FlowNames[4], Dimension.None, ByPart(part => state.Materials[graph.Parts[part].Material].Split(state.Hydraulics[part]).Mobile)),
            new(FlowNames[5], Dimension.Velocity, MemoryMarshal.Cast<Vector3D, double>(DarcyFlux.AtNodes(state)).ToArray(), 3),
        ];
        foreach (Plume plume in solvers.Plumes)
        {
            fields.Add(new(plume.Solute.Name, Dimension.Concentration, plume.Now.Concentration[..graph.MeshNodeCount]));
            fields.Add(
                new(
                    $"{plume.Solute.Name}.immobile",
                    Dimension.Concentration,
                    ByNode(node => solvers.ImmobileConcentration(plume, node, graph.PartStart[node], graph.PartStart[node + 1]))
                )
            );
        }

        return fields;

        double[] ByNode(Func<int, double> value) => [.. Enumerable.Range(0, graph.MeshNodeCount).Select(value)];

        double[] ByPart(Func<int, double> value) =>
            ByNode(node =>
            {
                double sum = 0;
                for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
                {
                    sum += graph.Parts[part].Volume / graph.VolumeOf(node) * value(part);
                }

                return sum;
            });
    }
}
