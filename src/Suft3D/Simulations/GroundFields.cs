using System.Runtime.InteropServices;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

internal static class GroundFields
{
    /// <summary>A node's height above the water table. Its zero contour is that surface, smooth however thick the cells.</summary>
    public const string DepthToWater = "depth_to_water";

    /// <summary>What the names of the fissures' fields and columns begin with.</summary>
    public const string OfFissures = "fissures.";

    /// <summary>The names that flow's fields take, and that no solute may.</summary>
    public static IReadOnlyList<string> FlowNames { get; } = ["pressure_head", "head", "water_content", "saturation", "mobile_water", "darcy_flux"];

    public static bool HasDepthToWater(GroundModel model) => model.Drains && !model.Names(DepthToWater);

    /// <summary>The fields that have one value at a node.</summary>
    public static IEnumerable<Column> Scalars(GroundModel model)
    {
        Column[] own =
        [
            .. FlowNames.Take(5).Select((name, index) => new Column(name, index < 2 ? Dimension.Length : Dimension.None)),
            .. model.Solutes.SelectMany(solute =>
                (Column[])[new(solute.Name, Dimension.Concentration), new($"{solute.Name}.immobile", Dimension.Concentration)]
            ),
            .. model.ReactionOutputs.Select(name => new Column(name, Dimension.None)),
        ];
        return model.Mesh.Continua.HasFissures ? [.. own, .. own.Select(column => column with { Name = OfFissures + column.Name })] : own;
    }

    /// <summary>Copies of all the fields. A node between materials has their mean by volume. Where there are no fissures, theirs repeat the rock's.</summary>
    public static List<NodeField> Of(GroundModel model, GroundSolvers solvers)
    {
        FlowState state = solvers.Flow.State;
        Continua continua = model.Mesh.Continua;
        int[] drawn = model.Mesh.Drawing.Nodes;
        Vector3D[] fluxes = FluxAtNodes(solvers.Flow);
        List<NodeField> fields = OfNodes(model, solvers, drawn, fluxes, node => continua.TwinOf(node) is var twin && twin > node ? [node, twin] : [node]);
        if (state.Graph.Conductivities.ByCell is { } tensors)
        {
            double[] principal = [.. model.Mesh.Drawing.Cells.SelectMany(cell => (double[])[tensors[cell].Xx, tensors[cell].Yy, tensors[cell].Zz])];
            fields.Insert(FlowNames.Count, new("hydraulic_conductivity", Dimension.Velocity, principal, 3) { IsOfCells = true });
        }

        if (HasDepthToWater(model))
        {
            double[] levels = WaterTable.NearEach(state);
            fields.Add(new(DepthToWater, Dimension.Length, Array.ConvertAll(drawn, node => model.Mesh.Nodes[node].Z - levels[continua.Flowing(node)])));
        }

        if (continua.HasFissures)
        {
            List<NodeField> ofFissures = OfNodes(model, solvers, Array.ConvertAll(drawn, continua.InFissures), fluxes, node => [node]);
            fields.AddRange(ofFissures.Select(field => field with { Name = OfFissures + field.Name }));
        }

        return fields;
    }

    /// <summary>The fields at some nodes. The water content and the flux are those of the nodes that <paramref name="bulk"/> gives for each.</summary>
    private static List<NodeField> OfNodes(GroundModel model, GroundSolvers solvers, int[] nodes, Vector3D[] fluxes, Func<int, int[]> bulk)
    {
        FlowState state = solvers.Flow.State;
        ControlVolumes graph = state.Graph;
        Vector3D[] totalFluxes = Array.ConvertAll(nodes, node => new Vector3D(InBulk(node, at => fluxes[at].X), InBulk(node, at => fluxes[at].Y), InBulk(node, at => fluxes[at].Z)));
        List<NodeField> fields =
        [
            new(FlowNames[0], Dimension.Length, ByNode(node => state.PressureHead[node])),
            new(FlowNames[1], Dimension.Length, ByNode(node => state.Head[node] + state.Datum)),
            new(FlowNames[2], Dimension.None, ByNode(node => InBulk(node, at => OverParts(at, state.WaterContent)))),
            new(FlowNames[3], Dimension.None, ByPart(part => state.WaterContent(part) / state.Laws[graph.Parts[part].Material].Law.SaturatedWater)),
            new(FlowNames[4], Dimension.None, ByPart(part => state.Materials[graph.Parts[part].Material].Split(state.HydraulicsOf(part)).Mobile)),
            new(FlowNames[5], Dimension.Velocity, MemoryMarshal.Cast<Vector3D, double>(totalFluxes).ToArray(), 3),
        ];
        foreach (ICarriedSolute plume in solvers.Plumes)
        {
            double[] immobile = ByNode(node => solvers.ImmobileConcentration(plume, node, graph.PartStart[node], graph.PartStart[node + 1]));
            fields.Add(new(plume.Solute.Name, Dimension.Concentration, ByNode(node => solvers.Concentration(plume, node))));
            fields.Add(new($"{plume.Solute.Name}.immobile", Dimension.Concentration, immobile));
        }

        fields.AddRange(model.ReactionOutputs.Zip(solvers.Transport?.Outputs ?? [], (name, values) => new NodeField(name, Dimension.None, ByNode(node => values[node]))));
        return fields;

        double[] ByNode(Func<int, double> value) => [.. nodes.Select(value)];

        double[] ByPart(Func<int, double> value) => ByNode(node => OverParts(node, value));

        double InBulk(int node, Func<int, double> value) =>
            graph.Mesh.Continua.HasFissures ? bulk(node).Sum(at => graph.VolumeOf(at) * value(at)) / bulk(node).Sum(graph.VolumeOf) : value(node);

        double OverParts(int node, Func<int, double> value)
        {
            double sum = 0;
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                sum += graph.Parts[part].Volume / graph.VolumeOf(node) * value(part);
            }

            return sum;
        }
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

        graph.Halo.Update(fluxes);
        return fluxes;
    }
}
