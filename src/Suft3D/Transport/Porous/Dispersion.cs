using Suft3D.Decomposition;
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
    private readonly Material[] materials;
    private readonly FlowStep step;
    private readonly WorkTeam team;
    private readonly CouplingTable? table;
    private readonly double[] mobileWater;
    private readonly Func<int, SymmetricTensor> dispersionIn;
    private readonly Func<int, SymmetricTensor> diffusionIn;
    private readonly int[] slotOfFlowSlot;

    /// <param name="state">The flow's graph and materials.</param>
    /// <param name="step">Its fluxes.</param>
    /// <param name="layers">The further nodes on fractures' walls.</param>
    /// <param name="mobileWater">θm times its tortuosity, by part, as it is kept up to date. Empty if no solute diffuses.</param>
    /// <param name="isSteady">Whether the couplings are integrated only once.</param>
    /// <param name="team">The threads.</param>
    public Dispersion(FlowState state, FlowStep step, WallLayers layers, double[] mobileWater, bool isSteady, WorkTeam team)
    {
        graph = state.Graph;
        materials = [.. state.Materials];
        this.mobileWater = mobileWater;
        dispersionIn = DispersionIn;
        diffusionIn = DiffusionIn;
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
            new double[mobileWater.Length > 0 ? pattern.SlotCount : 0]
        );
        table = isSteady ? null : new CouplingTable(graph.Mesh, pattern, team);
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
    public static TransportEdges Prune(TransportEdges edges, Halo halo)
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

        halo.Update(strongest);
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

    public void CopyFlow(double[] edgeFlow) => team.For(edgeFlow.Length, (edgeFlow, slotOfFlowSlot, Edges.Flow), static (s, batch) =>
        {
            for (int slot = batch.From; slot < batch.To; slot++)
            {
                s.Flow[s.slotOfFlowSlot[slot]] = s.edgeFlow[slot];
            }
        });

    /// <summary>Integrates the couplings for the step's fluxes.</summary>
    public void Integrate()
    {
        Integrate(dispersionIn, Edges.Dispersion);
        if (Edges.Diffusion.Length > 0)
        {
            Integrate(diffusionIn, Edges.Diffusion);
        }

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

    private SymmetricTensor DispersionIn(int cell) => materials[graph.CellMaterials[cell]].Dispersion(step.CellFlux[cell]);

    private SymmetricTensor DiffusionIn(int cell)
    {
        int material = graph.CellMaterials[cell];
        ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
        double water = 0;
        foreach (int node in materials[material].OnlyStores ? [] : nodes)
        {
            water += mobileWater[graph.PartOf(node, material)];
        }

        return SymmetricTensor.Isotropic(water / nodes.Length);
    }

    private void Integrate(Func<int, SymmetricTensor> tensorOf, double[] bySlot)
    {
        if (table is not null)
        {
            table.Integrate(tensorOf, bySlot);
            return;
        }

        team.For(Batches.Coarse(graph.MeshNodeCount), (Self: this, tensorOf, bySlot), static (s, batch) => s.Self.IntegrateOnce(s.tensorOf, s.bySlot, batch));
    }

    private void IntegrateOnce(Func<int, SymmetricTensor> tensorOf, double[] bySlot, Batch batch)
    {
        var integrals = new CellIntegrals(graph.Mesh);
        foreach (int cell in CellBatches.Touching(graph.Mesh, batch))
        {
            integrals.Load(cell);
            Add(bySlot, graph.Mesh.NodesOf(cell), integrals, tensorOf(cell), batch);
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
