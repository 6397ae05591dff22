using System.Runtime.InteropServices;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>What the cells of one material add up to for a node and one of its neighbours.</summary>
/// <param name="Neighbour">The far node.</param>
/// <param name="Material">The cells' material.</param>
/// <param name="Previous">The node's sum that was begun before this one, or -1.</param>
internal record struct EdgeSum(int Neighbour, int Material, int Previous) : IComparable<EdgeSum>
{
    /// <summary>-∫∇Ni·K∇Nj (m²/s).</summary>
    public double Coupling { get; set; }

    /// <summary>The coupling less the cross terms (m²/s).</summary>
    public double TwoPoint { get; set; }

    /// <summary>The size below which either is rounding.</summary>
    public float Noise { get; set; }

    public bool IsInSkewedCell { get; set; }

    public readonly int CompareTo(EdgeSum other) => Neighbour != other.Neighbour ? Neighbour - other.Neighbour : Material - other.Material;
}

/// <summary>What the cells of one material add up to for a node: its volume (m³), and its plan area above and below the node (m²).</summary>
internal record struct VolumeSum(int Material, double Volume, double UpperArea, double LowerArea);

/// <summary>Sums the integrals of the cells round a batch of nodes, node by node.</summary>
internal sealed class CellSums
{
    /// <summary>Couplings under this share of their cell's noise are not worth a sum.</summary>
    private const double Negligible = 0.01;

    private readonly Batch batch;
    private readonly List<EdgeSum> edges;
    private readonly List<(VolumeSum Sum, int Previous)> volumes;
    private readonly int[] newestEdge;
    private readonly int[] newestVolume;

    /// <summary>Also fills in <paramref name="skewedCells"/> for the cells whose first node is in the batch.</summary>
    public CellSums(Mesh mesh, Conductivities conductivities, bool[] drains, Batch batch, double[]?[] skewedCells)
    {
        this.batch = batch;
        edges = new(7 * batch.Length);
        volumes = new(batch.Length);
        newestEdge = [.. Enumerable.Repeat(-1, batch.Length)];
        newestVolume = [.. newestEdge];
        var integrals = new CellIntegrals(mesh);
        Span<double> buffer = stackalloc double[ReferenceCell.MostPairs];
        foreach (int cell in CellBatches.Touching(mesh, batch))
        {
            int material = conductivities.CellMaterials[cell];
            ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
            integrals.Load(cell);
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                AddVolume(nodes[corner], material, integrals.Volumes[corner], integrals.PlanAreas[corner]);
            }

            ReadOnlySpan<double> couplings = integrals.Couple(conductivities[cell]);
            double noise = TwoPointCouplings.Noise(couplings);
            bool isSkewed = drains[material] && TwoPointCouplings.HasCrossTerms(mesh.Shapes[cell], couplings, noise);
            if (isSkewed)
            {
                TwoPointCouplings.Split(mesh.Shapes[cell], integrals.Corners, couplings, buffer[..couplings.Length]);
            }

            for (int pair = 0; pair < couplings.Length; pair++)
            {
                if (isSkewed || Math.Abs(couplings[pair]) > Negligible * noise)
                {
                    (int a, int b) = integrals.Pairs[pair];
                    double twoPoint = isSkewed ? buffer[pair] : couplings[pair];
                    AddEdge(nodes[a], nodes[b], material, couplings[pair], twoPoint, noise, isSkewed);
                    AddEdge(nodes[b], nodes[a], material, couplings[pair], twoPoint, noise, isSkewed);
                    buffer[pair] = couplings[pair] - twoPoint;
                }
            }

            if (isSkewed && batch.Contains(nodes[0]))
            {
                skewedCells[cell] = [.. buffer[..couplings.Length]];
            }
        }
    }

    /// <summary>Lists a node's sums, by neighbour and then by material.</summary>
    public void List(int node, List<VolumeSum> nodeVolumes, List<EdgeSum> nodeEdges)
    {
        nodeVolumes.Clear();
        for (int k = newestVolume[node - batch.From]; k >= 0; k = volumes[k].Previous)
        {
            nodeVolumes.Add(volumes[k].Sum);
        }

        nodeEdges.Clear();
        for (int k = newestEdge[node - batch.From]; k >= 0; k = edges[k].Previous)
        {
            nodeEdges.Add(edges[k]);
        }

        nodeVolumes.Sort(static (a, b) => a.Material - b.Material);
        CollectionsMarshal.AsSpan(nodeEdges).Sort();
    }

    private void AddVolume(int node, int material, double volume, double planArea)
    {
        if (!batch.Contains(node))
        {
            return;
        }

        ref int newest = ref newestVolume[node - batch.From];
        int place = newest;
        while (place >= 0 && volumes[place].Sum.Material != material)
        {
            place = volumes[place].Previous;
        }

        if (place < 0)
        {
            place = volumes.Count;
            volumes.Add((new VolumeSum(material, 0, 0, 0), newest));
            newest = place;
        }

        ref VolumeSum sum = ref CollectionsMarshal.AsSpan(volumes)[place].Sum;
        sum.Volume += volume;
        sum.UpperArea += double.MaxNative(-planArea, 0);
        sum.LowerArea += double.MaxNative(planArea, 0);
    }

    private void AddEdge(int node, int neighbour, int material, double coupling, double twoPoint, double noise, bool isSkewed)
    {
        if (!batch.Contains(node))
        {
            return;
        }

        ref int newest = ref newestEdge[node - batch.From];
        Span<EdgeSum> all = CollectionsMarshal.AsSpan(edges);
        int place = newest;
        while (place >= 0 && (all[place].Neighbour != neighbour || all[place].Material != material))
        {
            place = all[place].Previous;
        }

        if (place < 0)
        {
            place = edges.Count;
            edges.Add(new EdgeSum(neighbour, material, newest) { Noise = (float)noise });
            newest = place;
        }

        ref EdgeSum sum = ref CollectionsMarshal.AsSpan(edges)[place];
        sum.Coupling += coupling;
        sum.TwoPoint += twoPoint;
        sum.IsInSkewedCell |= isSkewed;
    }
}
