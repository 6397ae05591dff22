using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The flow that the cross terms X of skewed cells and tilted tensors add between corners a and b: Q = κ·X_ab·(H_a - H_b).</summary>
internal sealed class CrossFlow : IConnectionList
{
    private readonly Conduction[] parts;
    private readonly double[]? buoyancy;

    /// <summary>By node, for each of its skewed cells: its own corner, and then the others.</summary>
    private readonly Rows<Corner> corners;

    public CrossFlow(FlowState state, WorkTeam team)
    {
        ControlVolumes graph = state.Graph;
        parts = state.Conduction;
        buoyancy = state.Buoyancy?.BySlot;
        int[] start = new int[graph.SkewedCells.Length > 0 ? graph.NodeCount + 1 : 1];
        for (int cell = 0; cell < graph.SkewedCells.Length; cell++)
        {
            foreach (int node in graph.SkewedCells[cell] is null ? [] : graph.Mesh.NodesOf(cell))
            {
                start[node + 1] += graph.Mesh.NodesOf(cell).Length;
            }
        }

        corners = new(CompressedRows.CountsToStarts(start), new Corner[start[^1]]);
        team.For(start.Length - 1, (Self: this, graph), static (s, batch) => s.Self.ListCorners(s.graph, batch));
    }

    public bool IsEmpty => corners.Items.Length == 0;

    /// <summary>
    /// The one kr of a cell's cross terms: κ = least·(1 + r - r²), with r = least/mean of its corners' kr. Where kr is smooth that is the mean,
    /// to second order. Beside a dry corner it is that corner's own, so the cross terms never draw out water that is not there.
    /// </summary>
    /// <returns>κ, its slope in every corner's kr, and its further slope in the driest corner's.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, double ByEach, double ByDriest) Conductivity(double least, double sum, int count)
    {
        double perSum = 1 / sum;
        double r = least * count * perSum;
        return (least * (1 + r - (r * r)), r * least * perSum * ((2 * r) - 1), (1 - r) * (1 + (3 * r)));
    }

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        double newton = equations.HasConductivitySlope ? 1 : 0;
        Span<double> flows = stackalloc double[ReferenceCell.MostCorners];
        foreach (int node in nodes)
        {
            Flux total = default;
            int end = corners.Start[node + 1];
            for (int first = corners.Start[node]; first < end; first += corners.Items.At(first).Slot)
            {
                Flux flux = AddCell(equations, corners.Items.Run(first, corners.Items.At(first).Slot), newton, flows);
                total = new(total.Rate + flux.Rate, total.ByOwn + flux.ByOwn, 0, total.Conductance + flux.Conductance);
            }

            equations.AddOutflow(node, total.Rate, total.ByOwn, total.Conductance);
        }
    }

    /// <summary>Adds to the edges of a cell's first corner, and returns that corner's outflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Flux AddCell(FlowEquations equations, ReadOnlySpan<Corner> cell, double newton, Span<double> saturatedFlows)
    {
        ref Conduction own = ref parts.At(cell[0].Part);
        double head = own.Curve.PressureHead + own.Elevation;
        double least = own.Curve.Value;
        double sum = least;
        double saturatedOutflow = 0;
        double conductance = 0;
        for (int other = 1; other < cell.Length; other++)
        {
            ref readonly Corner corner = ref cell[other];
            ref Conduction far = ref parts.At(corner.Part);
            double drop = head - (far.Curve.PressureHead + far.Elevation);
            saturatedFlows[other] = corner.Coupling * (buoyancy is null ? drop : drop + buoyancy[corner.Slot]);
            saturatedOutflow += saturatedFlows[other];
            conductance += corner.Coupling;
            least = double.MinNative(least, far.Curve.Value);
            sum += far.Curve.Value;
        }

        (double kr, double byEach, double byDriest) = Conductivity(least, sum, cell.Length);
        byEach *= newton * saturatedOutflow;
        byDriest *= newton * saturatedOutflow;
        double[] edgeFlow = equations.EdgeFlow;
        double[] offDiagonal = equations.Jacobian.OffDiagonal;
        double slope = (kr * conductance) + (own.Curve.Slope * (byEach + TakeIf(own.Curve.Value == least, ref byDriest)));
        for (int other = 1; other < cell.Length; other++)
        {
            ref readonly Corner corner = ref cell[other];
            ref Conduction far = ref parts.At(corner.Part);
            edgeFlow.At(corner.Slot) += kr * saturatedFlows[other];
            offDiagonal.At(corner.Slot) += (far.Curve.Slope * (byEach + TakeIf(far.Curve.Value == least, ref byDriest))) - (kr * corner.Coupling);
        }

        return new(kr * saturatedOutflow, slope, 0, kr * cell[0].Coupling);
    }

    /// <summary>Of corners that are equally dry, only the first counts as the driest. A branch here would be mispredicted in most cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TakeIf(bool isDriest, ref double slope)
    {
        double taken = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(slope) & (isDriest ? -1L : 0L));
        slope -= taken;
        return taken;
    }

    private void ListCorners(ControlVolumes graph, Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            int next = corners.Start[node];
            foreach (int cell in graph.CellsAround(node))
            {
                ReadOnlySpan<int> nodes = graph.SkewedCells[cell] is null ? [] : graph.Mesh.NodesOf(cell);
                ListCorners(graph, cell, nodes.IndexOf(node), corners.Items.AsSpan(next, nodes.Length));
                next += nodes.Length;
            }
        }
    }

    private static void ListCorners(ControlVolumes graph, int cell, int own, Span<Corner> list)
    {
        ReadOnlySpan<int> nodes = graph.Mesh.NodesOf(cell);
        double magnitude = 0;
        for (int place = list.Length - 1; place >= 0; place--)
        {
            int corner = (own + place) % list.Length;
            double coupling = place == 0 ? magnitude : graph.SkewedCells[cell]![ReferenceCell.PairOf(own, corner)];
            int slot = place == 0 ? list.Length : graph.Pattern.Slot(nodes[own], nodes[corner]);
            list[place] = new(slot, graph.PartOf(nodes[corner], graph.CellMaterials[cell]), coupling);
            magnitude += Math.Abs(coupling);
        }
    }

    /// <summary>A far corner, with the slot and the cross term toward it. A node's own corner has the number of corners, and the sum of the terms' sizes.</summary>
    private readonly record struct Corner(int Slot, int Part, double Coupling);
}
