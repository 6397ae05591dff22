using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>Sums the solute flux Q·(Ci + Cj)/2 + G·(Ci - Cj) over a node's edges, a vector of them at a time.</summary>
internal readonly struct EdgeFluxes(TransportEdges edges, double[] mixing)
{
    private readonly int[] rowStart = edges.Pattern.RowStart;
    private readonly int[] columns = edges.Pattern.Columns;
    private readonly double[] flow = edges.Flow;

    /// <summary>The net outflow is Leaving·Ci - Entering (m³/s and kg/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Leaving, double Entering) Balance(int node, double[] concentration)
    {
        int slot = rowStart[node];
        int end = rowStart.At(node + 1);
        Vector<double> leavings = default;
        Vector<double> enterings = default;
        for (; slot <= end - Lanes.Count; slot += Lanes.Count)
        {
            Vector<double> half = 0.5 * Lanes.Load(flow.Whole(), slot);
            Vector<double> mixes = Lanes.Load(mixing.Whole(), slot);
            leavings += mixes + half;
            enterings += (mixes - half) * Lanes.Gather(concentration.Whole(), columns.Whole(), slot);
        }

        double leaving = Vector.Sum(leavings);
        double entering = Vector.Sum(enterings);
        for (; slot < end; slot++)
        {
            double half = 0.5 * flow.At(slot);
            leaving += mixing.At(slot) + half;
            entering += (mixing.At(slot) - half) * concentration.At(columns.At(slot));
        }

        return (leaving, entering);
    }

    /// <summary>The net outflow (kg/s). Each edge's flux is the same, to the last bit, from either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Outflow(int node, double[] concentration)
    {
        double own = concentration[node];
        int slot = rowStart.At(node);
        int end = rowStart.At(node + 1);
        var owns = new Vector<double>(own);
        Vector<double> outflows = default;
        for (; slot <= end - Lanes.Count; slot += Lanes.Count)
        {
            Vector<double> others = Lanes.Gather(concentration.Whole(), columns.Whole(), slot);
            outflows += (0.5 * Lanes.Load(flow.Whole(), slot) * (owns + others)) + (Lanes.Load(mixing.Whole(), slot) * (owns - others));
        }

        double outflow = Vector.Sum(outflows);
        for (; slot < end; slot++)
        {
            double other = concentration.At(columns.At(slot));
            outflow += (0.5 * flow.At(slot) * (own + other)) + (mixing.At(slot) * (own - other));
        }

        return outflow;
    }

    /// <summary>Sets a row to the slopes of the outflow in the neighbours' concentrations, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetSlopes(int node, double factor, double[] bySlot)
    {
        int slot = rowStart[node];
        int end = rowStart.At(node + 1);
        for (; slot <= end - Lanes.Count; slot += Lanes.Count)
        {
            Lanes.Store(factor * ((0.5 * Lanes.Load(flow.Whole(), slot)) - Lanes.Load(mixing.Whole(), slot)), bySlot.Whole(), slot);
        }

        for (; slot < end; slot++)
        {
            bySlot.At(slot) = factor * ((0.5 * flow.At(slot)) - mixing.At(slot));
        }
    }
}
