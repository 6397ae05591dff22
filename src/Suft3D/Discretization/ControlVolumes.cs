using System.Runtime.InteropServices;
using Suft3D.Decomposition;
using Suft3D.Discretization.Wells;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>A place and a continuum.</summary>
/// <param name="Continuum">What its water is in.</param>
/// <param name="Position">Where its pressure head is measured.</param>
/// <param name="Host">The ground's node at that place, which may be the node itself.</param>
internal readonly record struct Node(Continuum Continuum, Vector3D Position, int Host);

/// <summary>The share of a node's control volume that one material fills (m³).</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Part(int Material, double Volume)
{
    /// <summary>The share of the volume that lies above the node.</summary>
    public double UpperShare { get; init; }

    /// <summary>The share that lies below it. What is left over is level with it, as a flat fracture is.</summary>
    public double LowerShare { get; init; }
}

/// <summary>The edge from a node to its neighbour most nearly straight above or below. The height is 0 if it has none (m).</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct VerticalEdge(int Neighbour, double Height);

/// <summary>
/// A mesh as a graph of nodes that store and connections that carry. The mesh's nodes come first.
/// After them comes one node for the bore of each well, which has no parts.
/// </summary>
internal sealed record ControlVolumes(Mesh Mesh, Conductivities Conductivities, SparsePattern Pattern, int[] PartStart, Part[] Parts)
{
    public required IReadOnlyList<Bore> Bores { get; init; }

    /// <summary>Of its nodes. Only the rows of those that are owned are whole.</summary>
    public required Halo Halo { get; init; }

    /// <summary>Of the slots of its pattern.</summary>
    public Layout Slots => field ??= Halo.Layout.OfRows(Pattern.RowStart);

    /// <summary>Links in materials that never drain. Their couplings are -∫∇Ni·K∇Nj, of either sign.</summary>
    public required Rows<Link> ConfinedLinks { get; init; }

    /// <summary>Links in materials that drain, steeper than 45°. Their couplings are positive.</summary>
    public required Rows<Link> SteepLinks { get; init; }

    /// <summary>The other links in materials that drain. Their couplings are positive.</summary>
    public required Rows<Link> LateralLinks { get; init; }

    /// <summary>By cell, for those that have cross terms X: those, by pair of corners (m²/s). Empty if none has. See <see cref="TwoPointCouplings"/>.</summary>
    public required double[]?[] SkewedCells { get; init; }

    /// <summary>By node. Empty if no material drains.</summary>
    public required VerticalEdge[] Above { get; init; }

    /// <summary>By node. Empty if no material drains.</summary>
    public required VerticalEdge[] Below { get; init; }

    /// <summary>The number of edges whose coupling, summed over their cells, is not zero.</summary>
    public required int Couplings { get; init; }

    /// <summary>Edges that carry water up the gradient. They come from obtuse or skewed cells, and are kept.</summary>
    public required int NegativeCouplings { get; init; }

    public int[] CellMaterials => Conductivities.CellMaterials;

    public int NodeCount => Pattern.Size;

    public int MeshNodeCount => Mesh.Nodes.Length;

    public Node this[int node] =>
        node < MeshNodeCount
            ? new(Mesh.Continua.Of(node), Mesh.Nodes[node], node)
            : new(Continuum.Bore, Bores[node - MeshNodeCount].Screen.Foot, Bores[node - MeshNodeCount].Screen.Shares.Nodes[0]);

    public static Home HomeOf(Mesh mesh, IReadOnlyList<Bore> bores, int node) =>
        node < mesh.Nodes.Length ? mesh.Subdomain.HomeOf(mesh.Continua.VertexOf(node)) : mesh.Subdomain.HomeOfBore(bores[node - mesh.Nodes.Length].Number);

    /// <summary>Gives the slots that lead from ghosts to owned nodes the opposites of those that lead back.</summary>
    public void MirrorIntoGhosts<T>(T[] flows)
        where T : System.Numerics.IUnaryNegationOperators<T, T>
    {
        foreach (int ghost in flows.Length > 0 ? Halo.Ghosts : [])
        {
            for (int slot = Pattern.RowStart[ghost]; slot < Pattern.RowStart[ghost + 1]; slot++)
            {
                flows[slot] = Halo.Owns(Pattern.Columns[slot]) ? -flows[Pattern.Slot(Pattern.Columns[slot], ghost)] : flows[slot];
            }
        }
    }

    public Continuum ContinuumOf(int node) => node < MeshNodeCount ? Mesh.Continua.Of(node) : Continuum.Bore;

    /// <summary>The slots of the edges that no cell has, other than those to bores.</summary>
    public IEnumerable<(int Node, int Slot)> ExchangeSlots =>
        from node in Enumerable.Range(0, Mesh.Continua.Kinds.Length)
        from slot in Enumerable.Range(Pattern.RowStart[node], Pattern.Neighbours(node).Length)
        where Pattern.Columns[slot] < MeshNodeCount && !AreInOneContinuum(node, Pattern.Columns[slot])
        select (node, slot);

    /// <summary>Whether an edge runs within one continuum, and not from one to another or across a fracture.</summary>
    public bool AreInOneContinuum(int node, int other) =>
        ContinuumOf(node) == ContinuumOf(other) && (ContinuumOf(node) == Continuum.Pipe || Mesh.Continua.VertexOf(node) != Mesh.Continua.VertexOf(other));

    public int NeighbourOf(in Link link) => Pattern.Columns[link.Slot];

    public int NodeOfBore(int well) => MeshNodeCount + well;

    /// <summary>The cells that a node's control volume lies in. A bore has none.</summary>
    public ReadOnlySpan<int> CellsAround(int node) => node < MeshNodeCount ? Mesh.CellsAround(node) : [];

    public ReadOnlySpan<Part> PartsOf(int node) => Parts.AsSpan(PartStart[node], PartStart[node + 1] - PartStart[node]);

    public double[]? CrossTermsOf(int cell) => SkewedCells.Length > 0 ? SkewedCells[cell] : null;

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

    /// <summary>The sum of the sizes of a node's couplings (m²/s).</summary>
    public double CouplingOf(int node) => Enumerable.Range(PartStart[node], PartsOf(node).Length).Sum(part => CouplingOf(node, part));

    /// <summary>The same within one of its parts.</summary>
    public double CouplingOf(int node, int part)
    {
        double sum = 0;
        foreach (Link link in (ReadOnlySpan<Link>)[.. ConfinedLinks[node], .. SteepLinks[node], .. LateralLinks[node]])
        {
            sum += link.OwnPart == part ? Math.Abs(link.Coupling) : 0;
        }

        return sum;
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
