using System.Runtime.CompilerServices;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Keeps a step of any length within the plume's bounds by correcting transfers, so that no mass is made or lost. Counted from a
/// bound, a node's spare mass is what it holds plus what it has just lost to ports, decay and its stores. A node that falls short
/// first takes those losses back, and then draws on its neighbours. A step within bounds is left as it is.
/// </summary>
internal sealed class FluxLimiter(TransportGraph graph, MassTransfers transfers, WorkTeam team)
{
    /// <summary>A shortfall under this share of the bound is rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly ShortfallRouting routing = new(graph.Edges.Pattern);

    /// <summary>Each node's spare mass before any is drawn (kg), or NaN if it is itself beyond the bound.</summary>
    private readonly double[] original = new double[graph.NodeCount];

    public void Apply(Plume plume, Period period, double upperBound)
    {
        Apply(new Side(plume, period.Length, period.End - graph.Period.Start, plume.Bounds.Lower, 1));

        // This only moves compartments toward the upper bound, so it cannot undo the lower one.
        if (double.IsFinite(upperBound))
        {
            Apply(new Side(plume, period.Length, period.End - graph.Period.Start, upperBound, -1));
        }
    }

    private void Apply(Side side)
    {
        NodeSet reach = side.Plume.Extent.Reach;
        if (team.Sum(reach.Count, (Self: this, side), static (s, batch) => s.Self.IsBroken(s.side, batch) ? 1 : 0) > 0)
        {
            team.For(reach.Count, (Self: this, side), static (s, batch) => s.Self.FindSpare(s.side, batch));
            routing.Cover(reach);
            team.For(reach.Count, (Self: this, side), static (s, batch) => s.Self.Settle(s.side, batch));
        }
    }

    private bool IsBroken(in Side side, Batch batch)
    {
        foreach (int node in batch.Of(side.Plume.Extent.Reach.Nodes))
        {
            foreach (int at in graph.CompartmentsOf(node))
            {
                if (Held(side, at) < 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void FindSpare(in Side side, Batch batch)
    {
        foreach (int node in batch.Of(side.Plume.Extent.Reach.Nodes))
        {
            double lost = Left(side, node) + side.Decayed(node);
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                MendStore(side, node, store);
                lost += Stored(side, store);
            }

            // A fixed node is reset afterwards, and its boundary makes up any shortfall.
            double held = Held(side, node) is var margin && side.Plume.Extent.IsFixed[node] ? Math.Max(margin, 0) : margin;
            (routing.Spare[node], original[node]) = (held + lost, held < 0 ? double.NaN : held + lost);
        }
    }

    /// <summary>Scales what each node holds and has lost alike, to the spare mass that is left to it.</summary>
    private void Settle(in Side side, Batch batch)
    {
        double[] mass = side.Plume.Next.Mass;
        foreach (int node in batch.Of(side.Plume.Extent.Reach.Nodes))
        {
            if (routing.Spare[node] == original[node])
            {
                continue;
            }

            double held = Held(side, node),
                spare = routing.Spare[node],
                left = Left(side, node),
                total = Math.Max(held, 0) + left + side.Decayed(node);
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                total += Stored(side, store);
            }

            double kept = spare > 0 ? Math.Min(spare / total, 1) : 0;
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                TakeIntoStore(side, store, (kept - 1) * Stored(side, store));
                TakeBackDecay(side, store);
            }

            transfers.Leaving[node] = left > 0 ? side.Bound + (kept * (transfers.Leaving[node] - side.Bound)) : transfers.Leaving[node];
            if (side.Decayed(node) > 0)
            {
                side.Plume.Decayed[node] *= kept;
            }

            // A shortfall that nothing could cover stays in sight.
            double unowned = side.Plume.Extent.IsFixed[node] ? Math.Min(held, 0) : 0;
            mass[node] = (held == 0 ? mass[node] : Limit(side, node)) + (side.Sign * (unowned + (spare < 0 ? spare : kept * Math.Max(held, 0))));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Limit(in Side side, int compartment) =>
        side.Bound == 0 ? 0 : side.Plume.Capacity.Mass(compartment, graph.Water(compartment, side.Elapsed), side.Bound);

    /// <summary>The mass by which a compartment is within the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Held(in Side side, int compartment)
    {
        double limit = Limit(side, compartment),
            held = side.Sign * (side.Plume.Next.Mass[compartment] - limit);
        return Math.Abs(held) > Rounding * limit ? held : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Left(in Side side, int node) =>
        double.MaxNative(side.Sign * side.Length * graph.Outflow[node] * (transfers.Leaving[node] - side.Bound), 0);

    /// <summary>What a store has taken in during the step, beyond what its water would carry at the bound, and can give back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Stored(in Side side, int store) =>
        double.MaxNative(
            double.MinNative(
                side.Sign * (transfers.IntoStore[store] - (side.Bound * side.Length * graph.WaterGain[store])),
                Held(side, store) + side.Decayed(store)
            ),
            0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MendStore(in Side side, int node, int store)
    {
        if (Held(side, store) < 0)
        {
            TakeBackDecay(side, store);
            double shortfall = Math.Max(-Held(side, store), 0);
            TakeIntoStore(side, store, shortfall);
            side.Plume.Next.Mass[node] -= side.Sign * shortfall;
        }
    }

    private void TakeIntoStore(in Side side, int store, double amount)
    {
        transfers.IntoStore[store] += side.Sign * amount;
        side.Plume.Next.Mass[store] += side.Sign * amount;
    }

    private void TakeBackDecay(in Side side, int store)
    {
        if (Math.Min(-Held(side, store), side.Decayed(store)) is > 0 and double amount)
        {
            side.Plume.Decayed[store] -= amount;
            side.Plume.Next.Mass[store] += amount;
        }
    }

    /// <summary>One bound, with the sign +1 for the lower and -1 for the upper.</summary>
    private readonly record struct Side(Plume Plume, double Length, double Elapsed, double Bound, int Sign)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Decayed(int compartment) => Sign > 0 && Plume.Decayed.Length > 0 ? Plume.Decayed[compartment] : 0;
    }
}
