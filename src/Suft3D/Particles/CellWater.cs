using System.Numerics.Tensors;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport.Porous;

namespace Suft3D.Particles;

/// <summary>
/// One flow step, cell by cell. Each cell's mean flux carries particles through it. Those fluxes balance at the nodes, not across each face,
/// so the flux imbalance of a face or a cell goes to its nodes, or comes from them. Rates are in m³/s.
/// </summary>
internal sealed class CellWater(CellGeometry geometry, FlowState state, FlowStep step, PoreWater pores, WorkTeam team)
{
    private readonly (double Mobile, double Gain)[] parts = new (double, double)[state.Graph.Parts.Length];
    private readonly int[] exchangeSlots = [.. state.Graph.ExchangeSlots.Select(edge => edge.Slot)];

    public CellGeometry Geometry => geometry;

    public FlowState State => state;

    public PoreWater Pores => pores;

    /// <summary>The Darcy flux (m/s).</summary>
    public Vector3D[] Flux { get; } = new Vector3D[geometry.Mesh.CellCount];

    /// <summary>By cell (m³).</summary>
    public double[] Mobile { get; } = new double[geometry.Mesh.CellCount];

    /// <summary>By side: what the cell's flux takes out through it.</summary>
    public double[] Outflow { get; } = new double[geometry.Sides.Length];

    /// <summary>By corner: what its node gives to the inside of the cell, which stores it or, in a fracture, loses it to the walls.</summary>
    public double[] Intake { get; } = new double[geometry.Corners.Length];

    /// <summary>By corner: what the cell's links bring to its node beyond what the mean flux does. A cell's add up to zero.</summary>
    public double[] Bypass { get; } = new double[geometry.Corners.Length];

    /// <summary>By node: water that goes straight to another node, because a bore has taken it out of the cells between them.</summary>
    public Dictionary<int, List<(int To, double Rate)>> Detours { get; } = [];

    /// <summary>By slot: what passes to another continuum, beyond what the cells' fluxes take through a wall. Empty if there is only one.</summary>
    public double[] Exchange { get; } = new double[geometry.Mesh.Continua.IsCut ? step.Pattern.SlotCount : 0];

    public void Follow()
    {
        team.For(state.Graph.MeshNodeCount, this, static (self, batch) => self.ShareAmongParts(batch));
        team.For(geometry.Mesh.CellCount, this, static (self, batch) => self.FindFlows(batch));
        Detours.Clear();
        step.Diversions.ForEach(Divert);
        for (int cell = geometry.Mesh.SolidCellCount; cell < geometry.Mesh.CellCount; cell++)
        {
            (double arriving, double leaving) = geometry.WallOf(cell) is >= 0 and int wall ? Through(wall) : default;
            Span<double> intake = Intake.AsSpan(geometry.CornerStart[cell]..geometry.CornerStart[cell + 1]);
            TensorPrimitives.Add(intake, (leaving - arriving) / intake.Length, intake);
        }

        FindExchanges();
    }

    /// <summary>What the cells in a side's ring bring to it, and what they take from it.</summary>
    public (double Arriving, double Leaving) Through(int side)
    {
        (double arriving, double leaving, int at) = (0, 0, side);
        do
        {
            (arriving, leaving) = (arriving + double.MaxNative(Outflow[at], 0), leaving + double.MaxNative(-Outflow[at], 0));
        } while ((at = geometry.Sides[at].Next) != side);

        return (arriving, leaving);
    }

    /// <summary>The side in a ring that takes the water numbered <paramref name="drop"/> of all that leaves, or none if it is beyond that.</summary>
    public int Taker(int side, double drop)
    {
        int at = side;
        do
        {
            if ((drop -= double.MaxNative(-Outflow[at], 0)) < 0)
            {
                return at;
            }
        } while ((at = geometry.Sides[at].Next) != side);

        return Particle.None;
    }

    /// <summary>A compartment's water over the step (m³). With the logarithmic mean, a store that drains keeps just its share of particles.</summary>
    public double Mean(int compartment)
    {
        (double before, double after) = (pores.Graph.WaterBefore[compartment], pores.Graph.Water(compartment, pores.Graph.Period.Length));
        return Math.Abs(after - before) > 1e-3 * before && after > 0 ? (after - before) / Math.Log(after / before) : 0.5 * (before + after);
    }

    private void FindExchanges()
    {
        foreach (int slot in exchangeSlots)
        {
            Exchange[slot] = step.EdgeFlow[slot];
        }

        Continua continua = geometry.Mesh.Continua;
        IEnumerable<int> walls = geometry.Mesh.FractureCells.Select(geometry.WallOf).Where(wall => wall >= 0 && continua.IsCut);
        foreach (int side in walls.SelectMany(wall => ((int[])[wall, geometry.Sides[wall].Next]).Distinct()))
        {
            foreach (int corner in geometry.CornersOf(side))
            {
                int node = geometry.Mesh.NodesOf(geometry.Sides[side].Cell)[corner];
                step.Pattern.AddFlow(Exchange, continua.FractureAt(continua.VertexOf(node)), node, Outflow[side] / geometry.CornersOf(side).Length);
            }
        }
    }

    /// <summary>What a flux in a side's cell takes out through that side.</summary>
    private double Across(int side, Vector3D flux)
    {
        int cell = geometry.Sides[side].Cell;
        return flux.Dot(geometry.Sides[side].Normal) * geometry.Sides[side].Area * geometry.Volume[cell] / geometry.Measure[cell];
    }

    /// <summary>
    /// Takes water that passes through a bore out of the cells along its edge. The surplus of their upstream corners then goes to the node
    /// that the bore draws from, and what their downstream corners lack comes from the node that it returns to.
    /// </summary>
    private void Divert(Diversion diversion)
    {
        Mesh mesh = geometry.Mesh;
        (int from, int to, double rate) = diversion;
        int[] cells = [.. mesh.CellsAround(from).ToArray().Where(cell => mesh.NodesOf(cell).Contains(to))];
        Vector3D change = -rate / cells.Sum(cell => geometry.Volume[cell]) * (mesh.Nodes[to] - mesh.Nodes[from]);
        var surplus = new SortedDictionary<int, double>();
        foreach (int cell in rate > 0 ? cells : [])
        {
            Flux[cell] += change;
            for (int side = geometry.SideStart[cell]; side < geometry.SideStart[cell + 1]; side++)
            {
                Outflow[side] += Across(side, change);
                foreach (int corner in geometry.CornersOf(side))
                {
                    int node = mesh.NodesOf(cell)[corner];
                    surplus[node] = surplus.GetValueOrDefault(node) + (Across(side, change) / geometry.CornersOf(side).Length);
                }
            }
        }

        foreach ((int node, double over) in surplus)
        {
            AddDetour(node, from, over);
            AddDetour(to, node, -over);
        }

        AddDetour(from, to, surplus.Values.Sum(over => Math.Max(over, 0)) - rate);
    }

    private void AddDetour(int from, int to, double rate)
    {
        if (rate > 0 && from != to)
        {
            Detours.TryAdd(from, []);
            Detours[from].Add((to, rate));
        }
    }

    private void ShareAmongParts(Batch batch)
    {
        ControlVolumes graph = state.Graph;
        for (int node = batch.From; node < batch.To; node++)
        {
            double total = 0;
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                total += Weight(part);
            }

            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                (int first, int end) = pores.Stores(part);
                double share = Weight(part) / total,
                    stored = TensorPrimitives.Sum<double>(pores.Graph.WaterGain.AsSpan(first..end));
                parts[part] = (share * Mean(node), (share * pores.Graph.WaterGain[node]) + stored);
            }
        }

        double Weight(int part) => graph.Parts[part].Volume * (pores.MobileContent[part] + 1e-12);
    }

    private void FindFlows(Batch batch)
    {
        for (int cell = batch.From; cell < batch.To; cell++)
        {
            (int first, int end) = (geometry.CornerStart[cell], geometry.CornerStart[cell + 1]);
            Span<double> bypass = Bypass.AsSpan(first..end);
            step.CornerInflow.AsSpan(first..end).CopyTo(bypass);
            Flux[cell] = step.CellFlux[cell];
            Mobile[cell] = 0;
            for (int side = geometry.SideStart[cell]; side < geometry.SideStart[cell + 1]; side++)
            {
                Outflow[side] = Across(side, Flux[cell]);
                int[] corners = geometry.CornersOf(side);
                foreach (int corner in corners)
                {
                    bypass[corner] -= Outflow[side] / corners.Length;
                }
            }

            for (int corner = first; corner < end; corner++)
            {
                (_, int part, double share) = geometry.Corners[corner];
                (Mobile[cell], Intake[corner]) = (Mobile[cell] + (share * parts[part].Mobile), share * parts[part].Gain);
            }
        }
    }
}
