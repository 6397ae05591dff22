using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>The share of a node's control volume that one material fills (m³).</summary>
internal readonly record struct Part(int Material, double Volume);

/// <summary>One direction of an edge within one material. The coupling is -∫∇Ni·K∇Nj at saturation (m²/s).</summary>
internal readonly record struct Link(int Neighbour, int Slot, int OwnPart, int OtherPart, double Coupling);

/// <summary>
/// A mesh as a graph of nodes that store and edges that carry. The mesh's nodes come first. After them
/// comes one node for the bore of each well, which has edges to its screen but no parts or links.
/// </summary>
internal sealed record ControlVolumes(
    Mesh Mesh,
    Conductivities Conductivities,
    SparsePattern Pattern,
    int[] PartStart,
    Part[] Parts,
    int[] LinkStart,
    Link[] Links
)
{
    public int[] CellMaterials => Conductivities.CellMaterials;

    public int NodeCount => Pattern.Size;

    public int MeshNodeCount => Mesh.Nodes.Length;

    /// <summary>Edges that carry water up the gradient. They come from obtuse or skewed cells, and are kept.</summary>
    public int NegativeCouplings => Links.Count(link => link.Coupling < 0) / 2;

    public ReadOnlySpan<Link> LinksOf(int node) => Links.AsSpan(LinkStart[node], LinkStart[node + 1] - LinkStart[node]);

    public ReadOnlySpan<Part> PartsOf(int node) => Parts.AsSpan(PartStart[node], PartStart[node + 1] - PartStart[node]);

    /// <summary>The part of a node that a material fills. The node must touch that material.</summary>
    public int PartOf(int node, int material)
    {
        int part = PartStart[node];
        while (Parts[part].Material != material)
        {
            part++;
        }

        return part;
    }

    public double VolumeOf(int node)
    {
        double volume = 0;
        foreach (Part part in PartsOf(node))
        {
            volume += part.Volume;
        }

        return volume;
    }
}
