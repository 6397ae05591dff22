using System.Runtime.InteropServices;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

internal static class GroundFields
{
    /// <summary>A node's height above the water table. Its zero contour is that surface, smooth however thick the cells.</summary>
    public const string DepthToWater = "depth_to_water";

    /// <summary>The names that flow's fields take, and that no solute may.</summary>
    public static IReadOnlyList<string> FlowNames { get; } = ["pressure_head", "head", "water_content", "saturation", "mobile_water", "darcy_flux"];

    public static bool HasDepthToWater(GroundModel model) => model.Materials.Any(material => material.Retention.Drains) && !model.Names(DepthToWater);

    /// <summary>The fields that have one value at a node.</summary>
    public static IEnumerable<Column> Scalars(GroundModel model) =>
        [
            .. FlowNames.Take(5).Select((name, index) => new Column(name, index < 2 ? Dimension.Length : Dimension.None)),
            .. model.Solutes.SelectMany(solute =>
                (Column[])[new(solute.Name, Dimension.Concentration), new($"{solute.Name}.immobile", Dimension.Concentration)]
            ),
            .. model.ReactionOutputs.Select(name => new Column(name, Dimension.None)),
        ];

    /// <summary>Copies of all the fields. A node between materials has their mean by volume.</summary>
    public static List<NodeField> Of(GroundModel model, GroundSolvers solvers)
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
            new(FlowNames[5], Dimension.Velocity, MemoryMarshal.Cast<Vector3D, double>(FluxAtNodes(solvers.Flow)).ToArray(), 3),
        ];
        if (graph.Conductivities.ByCell is { } tensors)
        {
            fields.Add(
                new("hydraulic_conductivity", Dimension.Velocity, [.. tensors.SelectMany(k => (double[])[k.Xx, k.Yy, k.Zz])], 3) { IsOfCells = true }
            );
        }

        foreach (ICarriedSolute plume in solvers.Plumes)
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

        fields.AddRange(
            model.ReactionOutputs.Zip(solvers.Transport?.Outputs ?? [], (name, values) =>
                new NodeField(name, Dimension.None, values[..graph.MeshNodeCount])
            )
        );
        if (HasDepthToWater(model))
        {
            fields.Add(new(DepthToWater, Dimension.Length, ByNode(node => graph.Mesh.Nodes[node].Z - WaterTable.Near(state, node))));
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

    /// <summary>The cells' fluxes, averaged over each node's control volume.</summary>
    private static Vector3D[] FluxAtNodes(FlowSolver flow)
    {
        flow.DescribeCells();
        ControlVolumes graph = flow.State.Graph;
        var fluxes = new Vector3D[graph.MeshNodeCount];
        var integrals = new CellIntegrals(graph.Mesh);
        for (int cell = 0; cell < graph.Mesh.CellCount; cell++)
        {
            integrals.Load(cell);
            ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                fluxes[nodes[corner]] += integrals.Volumes[corner] / graph.VolumeOf(nodes[corner]) * flow.Step.CellFlux[cell];
            }
        }

        return fluxes;
    }
}
