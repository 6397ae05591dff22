using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Transport.Porous;

/// <summary>
/// A mesh's edges for transport. Each cell's tensor θm·D = αT·|q|·I + (αL - αT)·qqᵀ/|q| comes from its mean flux q,
/// and is integrated as the conductivity is.
/// </summary>
internal sealed class Dispersion
{
    /// <summary>Under steady flow, an edge this much weaker than its nodes' others is the flow solver's noise, and is dropped.</summary>
    private const double Noise = 1e-7;

    /// <summary>A wall's node has the mean of its control volume, which lies a quarter of a cell nearer to the next node than the wall does.</summary>
    private const double BehindWall = 4.0 / 3;

    private readonly ControlVolumes graph;
    private readonly WallLayers layers;
    private readonly Rows<int> layerEdges;
    private readonly IReadOnlyList<Material> materials;
    private readonly FlowStep step;
    private readonly WorkTeam team;
    private readonly (int[] Cells, CellIntegrals Integrals)[] batches;
    private readonly int[] slotOfFlowSlot;

    public Dispersion(ControlVolumes graph, IReadOnlyList<Material> materials, FlowStep step, WallLayers layers, bool diffuses, WorkTeam team)
    {
        this.graph = graph;
        this.materials = materials;
        this.step = step;
        this.team = team;
        this.layers = layers;
        layerEdges = Rows.Of<int>(
            layers.NodeCount,
            [
                .. from wall in layers.Walls
                from layer in wall.Layers[1..]
                from other in (int[])[wall.Rock, wall.Fracture]
                from edge in ((int, int)[])[(layer.Node, other), (other, layer.Node)]
                select edge,
            ]
        );
        SparsePattern pattern = SparsePattern.FromRows(layers.NodeCount, team, ListNeighbours);
        Edges = new TransportEdges(
            pattern,
            new double[pattern.SlotCount],
            new double[pattern.SlotCount],
            new double[diffuses ? pattern.SlotCount : 0]
        );
        batches = new (int[], CellIntegrals)[Batches.Coarse(graph.MeshNodeCount).Count];
        team.For(Batches.Coarse(graph.MeshNodeCount), graph.Mesh, (mesh, batch) =>
            batches[batch.Index] = (CellBatches.Touching(mesh, batch), new CellIntegrals(mesh))
        );
        slotOfFlowSlot = new int[graph.Pattern.SlotCount];
        for (int node = 0, slot = 0; node < graph.NodeCount; node++)
        {
            foreach (int neighbour in graph.Pattern.Neighbours(node))
            {
                slotOfFlowSlot[slot++] = pattern.Slot(node, neighbour);
            }
        }
    }

    public TransportEdges Edges { get; }

    /// <summary>The same edges without those that carry nothing.</summary>
    public static TransportEdges Prune(TransportEdges edges)
    {
        SparsePattern pattern = edges.Pattern;
        double[] strongest = new double[pattern.Size];
        for (int node = 0; node < pattern.Size; node++)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                strongest[node] = double.MaxNative(strongest[node], edges.Dispersion[slot]);
            }
        }

        int[] rowStart = new int[pattern.Size + 1];
        int[] kept = GC.AllocateUninitializedArray<int>(pattern.SlotCount);
        int count = 0;
        for (int node = 0; node < pattern.Size; node++)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                bool diffuses = edges.Diffusion.Length > 0 && edges.Diffusion[slot] != 0;
                bool disperses = Math.Abs(edges.Dispersion[slot]) > Noise * double.MinNative(strongest[node], strongest[pattern.Columns[slot]]);
                if (edges.Flow[slot] != 0 || diffuses || disperses)
                {
                    kept[count++] = slot;
                }
            }

            rowStart[node + 1] = count;
        }

        return new(new SparsePattern(rowStart, Pick(pattern.Columns)), Pick(edges.Flow), Pick(edges.Dispersion), Pick(edges.Diffusion));

        T[] Pick<T>(T[] bySlot)
        {
            T[] picked = GC.AllocateUninitializedArray<T>(bySlot.Length == 0 ? 0 : rowStart[^1]);
            for (int slot = 0; slot < picked.Length; slot++)
            {
                picked[slot] = bySlot[kept[slot]];
            }

            return picked;
        }
    }

    public void CopyFlow(double[] edgeFlow)
    {
        for (int slot = 0; slot < edgeFlow.Length; slot++)
        {
            Edges.Flow[slotOfFlowSlot[slot]] = edgeFlow[slot];
        }
    }

    /// <summary>Integrates the couplings for the step's fluxes, given each part's mobile water content.</summary>
    public void Integrate(double[] mobileWater)
    {
        team.For(Batches.Coarse(graph.MeshNodeCount), (Self: this, mobileWater), static (s, batch) => s.Self.Integrate(s.mobileWater, batch));
        foreach (WallNode wall in Edges.Diffusion.Length > 0 ? layers.Walls : [])
        {
            foreach (int other in Edges.Pattern.Neighbours(wall.Rock))
            {
                if (other < graph.MeshNodeCount && graph.Mesh.Continua.FractureAt(graph.Mesh.Continua.VertexOf(other)) == Continua.None)
                {
                    Edges.Diffusion[Edges.Pattern.Slot(wall.Rock, other)] *= BehindWall;
                    Edges.Diffusion[Edges.Pattern.Slot(other, wall.Rock)] *= BehindWall;
                }
            }
        }
    }

    private void ListNeighbours(int node, List<int> row)
    {
        Mesh mesh = graph.Mesh;
        row.AddRange(layerEdges[node]);
        row.AddRange(node < graph.NodeCount ? graph.Pattern.Neighbours(node) : []);
        Span<Vector3D> buffer = stackalloc Vector3D[ReferenceCell.MostCorners];
        foreach (int cell in graph.CellsAround(node))
        {
            // No tensor couples the opposite corners of a brick.
            ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
            int opposite = CellIntegrals.IsBrick(mesh.Corners(cell, buffer)) ? nodes[nodes.IndexOf(node) ^ 6] : node;
            foreach (int other in nodes)
            {
                if (other != opposite && !row.Contains(other))
                {
                    row.Add(other);
                }
            }
        }
    }

    private void Integrate(double[] mobileWater, Batch batch)
    {
        (int first, int end) = (Edges.Pattern.RowStart[batch.From], Edges.Pattern.RowStart[batch.To]);
        Edges.Dispersion.AsSpan(first..end).Clear();
        Edges.Diffusion.AsSpan(Edges.Diffusion.Length > 0 ? first..end : ..0).Clear();
        (int[] cells, CellIntegrals integrals) = batches[batch.Index];
        foreach (int cell in cells)
        {
            Material material = materials[graph.CellMaterials[cell]];
            ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
            integrals.Load(cell);
            Vector3D flux = step.CellFlux[cell];
            double speed = flux.Length;
            if (speed > 0)
            {
                var tensor = SymmetricTensor.Aligned(flux / speed, material.LongitudinalDispersivity * speed, material.TransverseDispersivity * speed);
                Add(Edges.Dispersion, nodes, integrals, tensor, batch);
            }

            if (Edges.Diffusion.Length > 0 && !material.OnlyStores)
            {
                double water = 0;
                foreach (int node in nodes)
                {
                    water += mobileWater[graph.PartOf(node, graph.CellMaterials[cell])];
                }

                Add(Edges.Diffusion, nodes, integrals, SymmetricTensor.Isotropic(water / nodes.Length), batch);
            }
        }
    }

    private void Add(double[] bySlot, ReadOnlySpan<int> nodes, CellIntegrals integrals, in SymmetricTensor tensor, Batch batch)
    {
        ReadOnlySpan<double> couplings = integrals.Couple(tensor);
        for (int pair = 0; pair < couplings.Length; pair++)
        {
            (int a, int b) = (nodes[integrals.Pairs[pair].A], nodes[integrals.Pairs[pair].B]);
            if (couplings[pair] != 0 && batch.Contains(a))
            {
                bySlot[Edges.Pattern.Slot(a, b)] += couplings[pair];
            }

            if (couplings[pair] != 0 && batch.Contains(b))
            {
                bySlot[Edges.Pattern.Slot(b, a)] += couplings[pair];
            }
        }
    }
}
