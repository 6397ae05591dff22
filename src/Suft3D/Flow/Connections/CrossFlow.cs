using System.Runtime.CompilerServices;
using Suft3D.Discretization;

namespace Suft3D.Flow.Connections;

/// <summary>The flow that the cross terms X of skewed cells and tilted tensors add between corners a and b: Q = κ·X_ab·(H_a - H_b).</summary>
internal sealed class CrossFlow(FlowState state) : IConnectionList
{
    public bool IsEmpty => state.Graph.SkewedCells.Length == 0;

    /// <summary>
    /// The one kr of a cell's cross terms: κ = least·(1 + r - r²), with r = least/mean of its corners' kr. Where kr is smooth that is the mean,
    /// to second order. Beside a dry corner it is that corner's own, so the cross terms never draw out water that is not there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellConductivity Conductivity(Conduction[] conduction, int[] parts)
    {
        int driest = 0;
        double least = double.PositiveInfinity;
        double sum = 0;
        for (int corner = 0; corner < parts.Length; corner++)
        {
            double kr = conduction[parts[corner]].Curve.Value;
            sum += kr;
            if (kr < least)
            {
                least = kr;
                driest = corner;
            }
        }

        double r = least * parts.Length / sum;
        return new(least * (1 + r - (r * r)), r * r * ((2 * r) - 1) / parts.Length, driest, (1 - r) * (1 + (3 * r)));
    }

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        ControlVolumes graph = state.Graph;
        foreach (int node in nodes)
        {
            foreach (int cell in graph.CellsAround(node))
            {
                if (graph.SkewedCells[cell] is { } skewed)
                {
                    AddOutflow(equations, node, graph.Mesh.NodesOf(cell), skewed);
                }
            }
        }
    }

    private void AddOutflow(FlowEquations equations, int node, ReadOnlySpan<int> corners, SkewedCell cell)
    {
        Conduction[] conduction = state.Conduction;
        double[] edgeFlow = equations.EdgeFlow;
        double[] offDiagonal = equations.Jacobian.OffDiagonal;
        int own = corners.IndexOf(node);
        int firstSlot = state.Graph.Pattern.RowStart[node];
        ReadOnlySpan<ushort> places = cell.Places.AsSpan(own * corners.Length, corners.Length);
        CellConductivity kr = Conductivity(conduction, cell.Parts);
        double saturatedOutflow = 0;
        double conductance = 0;
        double magnitude = 0;
        for (int other = 0; other < corners.Length; other++)
        {
            if (other != own)
            {
                double coupling = cell.CrossTerm(own, other);
                double saturatedFlow = coupling * state.Drop(node, corners[other], firstSlot + places[other]);
                saturatedOutflow += saturatedFlow;
                conductance += coupling;
                magnitude += Math.Abs(coupling);
                edgeFlow[firstSlot + places[other]] += kr.Value * saturatedFlow;
                offDiagonal[firstSlot + places[other]] -= kr.Value * coupling;
            }
        }

        double slope = kr.Value * conductance;
        for (int corner = 0; corner < corners.Length && equations.HasConductivitySlope; corner++)
        {
            double byCorner = saturatedOutflow * kr.SlopeIn(corner) * conduction[cell.Parts[corner]].Curve.Slope;
            if (corner == own)
            {
                slope += byCorner;
            }
            else
            {
                offDiagonal[firstSlot + places[corner]] += byCorner;
            }
        }

        equations.AddOutflow(node, kr.Value * saturatedOutflow, slope, kr.Value * magnitude);
    }

    /// <summary>κ, its slope in every corner's kr, and its further slope in the driest corner's.</summary>
    internal readonly record struct CellConductivity(double Value, double ByEach, int Driest, double ByDriest)
    {
        public double SlopeIn(int corner) => ByEach + (corner == Driest ? ByDriest : 0);
    }
}
