using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Keeps a step of any length within the plume's bounds by correcting fluxes, never concentrations. Counted from a bound, no
/// compartment may hand on more than it had and received. One that would has all that it hands on scaled back, and those who then
/// receive less are checked in turn. With nothing handed on every compartment is within bounds, so this always ends, and it does
/// nothing at all to a step that is within them already.
/// </summary>
internal sealed class FluxLimiter(Carrier carrier, MassTransfers transfers)
{
    /// <summary>A shortfall under this share of the bound is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A shortfall can circle among nodes. After so many visits it is overpaid, by more each time.</summary>
    private const int PatientVisits = 12;

    private readonly Queue<int> queue = new();
    private readonly int[] visits = new int[carrier.NodeCount];
    private readonly bool[] isQueued = new bool[carrier.NodeCount];

    public void Apply(Plume plume, Period period, double upperBound)
    {
        Apply(new Side(plume, period.Length, period.End - carrier.Period.Start, plume.Bounds.Lower, 1));

        // This only passes mass to others, so it cannot undo the lower bound.
        if (double.IsFinite(upperBound))
        {
            Apply(new Side(plume, period.Length, period.End - carrier.Period.Start, upperBound, -1));
        }
    }

    private void Apply(in Side side)
    {
        foreach (int node in side.Plume.Extent.Reach.Members)
        {
            visits[node] = 0;
            for (int store = carrier.StoreStart[node]; store < carrier.StoreStart[node + 1]; store++)
            {
                MendStore(side, node, store);
            }

            Check(side, node);
        }

        while (queue.TryDequeue(out int node))
        {
            isQueued[node] = false;
            MendNode(side, node);
        }
    }

    private double Shortfall(in Side side, int compartment)
    {
        double limit = side.Bound == 0 ? 0 : side.Plume.Capacity.Mass(compartment, carrier.Water(compartment, side.Elapsed), side.Bound);
        double shortfall = side.Sign * (limit - side.Plume.Next.Mass[compartment]);
        return shortfall > Rounding * limit ? shortfall : 0;
    }

    private void Check(in Side side, int node)
    {
        if (Shortfall(side, node) > 0 && !isQueued[node] && !side.Plume.Extent.IsFixed[node])
        {
            isQueued[node] = true;
            queue.Enqueue(node);
        }
    }

    private void MendStore(in Side side, int node, int store)
    {
        if (Shortfall(side, store) is > 0 and double shortfall)
        {
            double given = Math.Max(-side.Beyond(transfers.IntoStore[store], carrier.WaterGain[store]), 0), decayed = side.Decayed(store);
            double share = Math.Min(shortfall / (given + decayed), 1);
            TakeIntoStore(side, node, store, share * given);
            Spare(side, store, share * decayed);
            RoundOff(side, store, shortfall);
        }
    }

    private void MendNode(in Side side, int node)
    {
        (SparsePattern pattern, double[] flow, _, _) = carrier.Edges;
        double left = Math.Max(side.Sign * side.Length * carrier.Outflow[node] * (transfers.Leaving[node] - side.Bound), 0);
        double shortfall = Shortfall(side, node), decayed = side.Decayed(node), total = left + decayed;
        for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
        {
            total += double.MaxNative(side.Beyond(transfers.AlongEdge[slot], flow[slot]), 0);
        }

        for (int store = carrier.StoreStart[node]; store < carrier.StoreStart[node + 1]; store++)
        {
            total += double.MaxNative(side.Beyond(transfers.IntoStore[store], carrier.WaterGain[store]), 0);
        }

        if (shortfall == 0 || total == 0 || visits[node] > 100 * PatientVisits)
        {
            RoundOff(side, node, shortfall);
            return;
        }

        double share = Math.Min(Math.ScaleB(shortfall / total, Math.Max(++visits[node] - PatientVisits, 0)), 1);
        for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
        {
            if (side.Beyond(transfers.AlongEdge[slot], flow[slot]) is > 0 and double handed && side.Plume.Extent.Reach.Contains(pattern.Columns[slot]))
            {
                transfers.Send(side.Plume, node, slot, -side.Sign * share * handed);
                Check(side, pattern.Columns[slot]);
            }
        }

        for (int store = carrier.StoreStart[node]; store < carrier.StoreStart[node + 1]; store++)
        {
            TakeIntoStore(side, node, store, -share * double.MaxNative(side.Beyond(transfers.IntoStore[store], carrier.WaterGain[store]), 0));
            MendStore(side, node, store);
        }

        transfers.Leaving[node] -= left > 0 ? share * (transfers.Leaving[node] - side.Bound) : 0;
        side.Plume.Next.Mass[node] += side.Sign * share * left;
        Spare(side, node, share * decayed);
        RoundOff(side, node, Math.Max(shortfall, share * total));
    }

    private void TakeIntoStore(in Side side, int node, int store, double amount)
    {
        transfers.IntoStore[store] += side.Sign * amount;
        side.Plume.Next.Mass[store] += side.Sign * amount;
        side.Plume.Next.Mass[node] -= side.Sign * amount;
    }

    private static void Spare(in Side side, int compartment, double fromDecay)
    {
        if (fromDecay > 0)
        {
            side.Plume.Decayed[compartment] -= fromDecay;
            side.Plume.Next.Mass[compartment] += fromDecay;
        }
    }

    /// <summary>The sums that made up a shortfall may miss by their last digits. Any more than that is left to be seen.</summary>
    private void RoundOff(in Side side, int compartment, double mended)
    {
        if (Shortfall(side, compartment) is > 0 and double rest && rest <= (1e-10 * mended) + (1e-15 * side.Plume.Extremes.Highest * carrier.WaterBefore[compartment]))
        {
            side.Plume.Next.Mass[compartment] += side.Sign * rest;
        }
    }

    /// <summary>One bound, with the sign +1 for the lower and -1 for the upper.</summary>
    private readonly record struct Side(Plume Plume, double Length, double Elapsed, double Bound, int Sign)
    {
        /// <summary>The part of a transfer beyond what its water would carry at the bound's concentration.</summary>
        public double Beyond(double mass, double flow) => Sign * (mass - (Bound * Length * flow));

        public double Decayed(int compartment) => Sign > 0 && Plume.Decayed.Length > 0 ? Plume.Decayed[compartment] : 0;
    }
}
