using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>
/// A mean flow as flows through every face of every <see cref="Block"/>, so that paths neither gather nor part except where water leaves or enters
/// (after Cordes and Kinzelbach 1992). A control volume is worked out when a path first comes to it.
/// </summary>
internal sealed class VelocityField(FlowLayout layout, MeanFlow flow)
{
    /// <summary>Dry ground keeps this kr, so that every block has a conductance.</summary>
    private const double LeastConductivity = 1e-20;

    private readonly Mesh mesh = layout.Mesh;
    private readonly CellIntegrals integrals = new(layout.Mesh);
    private readonly Dictionary<int, ControlVolumeFlow> volumes = [];

    public MeanFlow Flow => flow;

    public ControlVolumeFlow At(int node) => volumes.TryGetValue(node, out ControlVolumeFlow? known) ? known : volumes[node] = Describe(node);

    public Block BlockOf(int cell, int corner)
    {
        foreach (Block block in At(mesh.NodesOf(cell)[corner]).Blocks)
        {
            if (block.Cell == cell)
            {
                return block;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(cell));
    }

    /// <summary>The mobile water of a fracture's or a pipe's node (m³).</summary>
    public double WaterAt(int node)
    {
        ControlVolumes graph = layout.Graph;
        return Enumerable.Range(graph.PartStart[node], graph.PartsOf(node).Length).Sum(part => graph.Parts[part].Volume * PartValues(part)[2]);
    }

    private ReadOnlySpan<float> PartValues(int part) => flow.Values.AsSpan(layout.FirstPart + (FlowLayout.PartValues * part), FlowLayout.PartValues);

    private ControlVolumeFlow Describe(int node)
    {
        Block[] blocks = layout.IsMixed(node) ? [] : [.. mesh.CellsAround(node).ToArray().Select(cell => Describe(cell, mesh.NodesOf(cell).IndexOf(node)))];
        IEnumerable<Outlet> outlets =
            from way in layout.Exchanges[node]
            group way by (way.Port, way.Node) into same
            select new Outlet(same.First(), same.Sum(way => (double)flow.Values[way.Value]));
        return new(layout, blocks, [.. outlets.Where(outlet => outlet.Outflow != 0)]);
    }

    private Block Describe(int cell, int corner)
    {
        var block = new Block(mesh, cell, corner);
        for (int axis = 0; axis < block.Ends.Length; axis++)
        {
            block.InnerOutflow[axis] = Math.Sign(block.Shape.Ends[axis] - corner) * flow.Values[layout.FirstEdge(cell) + block.Shape.Edges[axis]];
        }

        integrals.Load(cell);
        block.Volume = integrals.Volumes[corner] / mesh.ShareOf(cell);
        bool isAbove = integrals.PlanAreas[corner] < 0;
        Pores[] continua = [.. mesh.Continua.WithTwin(cell).Select(own => PoresOf(own, corner, isAbove))];
        continua = Array.FindAll(continua, pores => pores.Conductivity.Trace > 0);

        // A matrix and its fissures carry their whole flow at the speed of the faster.
        SymmetricTensor conductivity = continua.Select(pores => pores.Conductivity).Aggregate((sum, own) => sum + own);
        block.RelativeConductivity = continua.Max(pores => pores.RelativeConductivity);
        block.SaturatedWater = block.Volume * conductivity.Trace * continua.Min(pores => pores.SaturatedWater / pores.Conductivity.Trace);
        block.Water = block.Volume * conductivity.Trace * continua.Min(pores => pores.Water / pores.Conductivity.Trace);
        block.Conductances = Array.ConvertAll(block.Ends, end =>
        {
            Vector3D edge = mesh.Nodes[end] - mesh.Nodes[block.Node];
            return block.Volume * edge.Dot(conductivity * edge) / Math.Pow(edge.Dot(edge), 2);
        });
        return block;
    }

    private Pores PoresOf(int cell, int corner, bool isAbove)
    {
        ControlVolumes graph = layout.Graph;
        Material material = layout.State.Materials[graph.CellMaterials[cell]];
        ReadOnlySpan<float> values = PartValues(graph.PartOf(mesh.NodesOf(cell)[corner], graph.CellMaterials[cell]));
        double relative = Math.Max(values[isAbove ? 0 : 1], LeastConductivity);
        double share = mesh.ShareOf(cell);
        return new(share * relative * graph.Conductivities[cell], relative, share * relative * material.Split(material.Retention.Saturated).Mobile, share * values[2]);
    }

    /// <summary>One continuum of a block, for each bulk volume.</summary>
    private readonly record struct Pores(SymmetricTensor Conductivity, double RelativeConductivity, double SaturatedWater, double Water);
}
