using System.Runtime.CompilerServices;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Keeps a step of any length within its <see cref="LocalBounds"/> by correcting transfers, so that no mass is made or lost. Counted from
/// its bound, a node's spare mass is what it holds plus what it has just lost to ports, decay and its stores. A node that falls short
/// first takes those losses back, and then draws on its neighbours. A step within bounds is left as it is.
/// </summary>
internal sealed class FluxLimiter(TransportGraph graph, MassTransfers transfers, WorkTeam team)
{
    /// <summary>A shortfall under this share of the bound is rounding.</summary>
    public const double Rounding = 1e-13;

    private readonly LocalBounds bounds = new(graph, team);
    private readonly ShortfallRouting routing = new(graph.Edges.Pattern, graph.Halo);

    /// <summary>Each node's spare mass before any is drawn (kg), or NaN if it is itself beyond the bound.</summary>
    private readonly double[] original = new double[graph.NodeCount];

    public void Apply(Plume plume, Period period, double upperBound)
    {
        Apply(new Side(plume, period, 1), plume.Bounds.Lower);

        // This only moves compartments toward their upper bounds, so it cannot undo the lower ones.
        Apply(new Side(plume, period, -1), upperBound);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Decayed(in Side side, int compartment) => side.Sign > 0 && side.Plume.Decayed.Length > 0 ? side.Plume.Decayed[compartment] : 0;

    private static void TakeBackDecay(in Side side, int store, double amount)
    {
        if (amount > 0 && Decayed(side, store) > 0)
        {
            side.Plume.Decayed[store] = Math.Max(side.Plume.Decayed[store] - amount, 0);
            side.Plume.Next.Mass[store] += amount;
        }
    }

    private void Apply(Side side, double globalBound)
    {
        if (!bounds.Find(side, globalBound))
        {
            return;
        }

        if (!Correct(side, isGlobal: false) && double.IsFinite(globalBound))
        {
            // The local bounds leave too little room, but the global one must hold.
            Array.Fill(bounds.Bound, globalBound);
            Correct(side, isGlobal: true);
        }
    }

    /// <summary>Returns whether every shortfall was covered.</summary>
    private bool Correct(Side side, bool isGlobal)
    {
        NodeSet reach = side.Plume.Extent.Reach;
        team.For(reach.Count, (Self: this, side), static (s, batch) => s.Self.FindSpare(s.side, batch));
        bool isCovered = routing.Cover(side.Plume.Extent.Known);
        if (!isCovered && isGlobal)
        {
            Spread(reach);
        }

        team.For(reach.Count, (Self: this, side), static (s, batch) => s.Self.Settle(s.side, batch));
        return isCovered;
    }

    /// <summary>In uniform water nothing can cover a shortfall, which is then the rounding of the whole flow. So all the water shares it.</summary>
    private void Spread(NodeSet reach)
    {
        double shortfall = 0;
        double water = 0;
        foreach (int node in reach.Members)
        {
            shortfall += Math.Min(routing.Spare[node], 0);
            water += graph.WaterBefore[node];
        }

        shortfall = graph.Ranks.Sum(shortfall);
        water = graph.Ranks.Sum(water);
        foreach (int node in reach.Members)
        {
            routing.Spare[node] = Math.Max(routing.Spare[node], 0) + (shortfall * graph.WaterBefore[node] / water);
        }
    }

    private void FindSpare(in Side side, Batch batch)
    {
        foreach (int node in batch.Of(side.Plume.Extent.Reach.Nodes))
        {
            double bound = bounds.Bound[node];
            double lost = Left(side, node, bound) + Decayed(side, node);
            for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
            {
                MendStore(side, node, store, bound);
                lost += Stored(side, store, bound);
            }

            // A fixed node is reset afterwards, and its boundary makes up any shortfall.
            double held = Held(side, node, bound);
            held = side.Plume.Extent.IsFixed[node] ? Math.Max(held, 0) : held;
            routing.Spare[node] = held + lost;
            original[node] = held < 0 ? double.NaN : held + lost;
        }
    }

    private void Settle(in Side side, Batch batch)
    {
        foreach (int node in batch.Of(side.Plume.Extent.Reach.Nodes))
        {
            if (routing.Spare[node] != original[node])
            {
                Settle(side, node, bounds.Bound[node], routing.Spare[node]);
                transfers.FollowMass(side.Plume, node, side.Period);
            }
        }
    }

    /// <summary>Scales what a node holds and has lost alike, to the spare mass that is left to it.</summary>
    private void Settle(in Side side, int node, double bound, double spare)
    {
        double[] mass = side.Plume.Next.Mass;
        double held = Held(side, node, bound);
        double left = Left(side, node, bound);
        double total = Math.Max(held, 0) + left + Decayed(side, node);
        for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
        {
            total += Stored(side, store, bound);
        }

        double kept = spare > 0 ? Math.Min(spare / total, 1) : 0;
        for (int store = graph.StoreStart[node]; store < graph.StoreStart[node + 1]; store++)
        {
            TakeIntoStore(side, store, (kept - 1) * Stored(side, store, bound));
            TakeBackDecay(side, store, -Held(side, store, bound));
        }

        if (left > 0)
        {
            transfers.Leaving[node] = bound + (kept * (transfers.Leaving[node] - bound));
        }

        if (Decayed(side, node) > 0)
        {
            side.Plume.Decayed[node] *= kept;
        }

        // A shortfall that nothing could cover stays in sight.
        double unowned = side.Plume.Extent.IsFixed[node] ? Math.Min(held, 0) : 0;
        double uncovered = Math.Min(spare, 0);
        double within = held >= 0 ? mass[node] - (side.Sign * (1 - kept) * held) : MassAt(side, node, bound);
        mass[node] = within + (side.Sign * (unowned + uncovered));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MassAt(in Side side, int compartment, double bound) =>
        bound == 0 ? 0 : side.Plume.Capacity.Mass(compartment, graph.Water(compartment, side.Period.End - graph.Period.Start), bound);

    /// <summary>The mass by which a compartment is within the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Held(in Side side, int compartment, double bound)
    {
        double limit = MassAt(side, compartment, bound);
        double held = side.Sign * (side.Plume.Next.Mass[compartment] - limit);
        return Math.Abs(held) > Rounding * Math.Abs(limit) ? held : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Left(in Side side, int node, double bound) =>
        double.MaxNative(side.Sign * side.Period.Length * side.Plume.Sources.OutflowAt(node) * (transfers.Leaving[node] - bound), 0);

    /// <summary>What a store has taken in during the step, beyond what its water would carry at the bound, and can give back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Stored(in Side side, int store, double bound)
    {
        double taken = side.Sign * (transfers.IntoStore[store] - (bound * side.Period.Length * graph.WaterGain[store]));
        return double.MaxNative(double.MinNative(taken, Held(side, store, bound) + Decayed(side, store)), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MendStore(in Side side, int node, int store, double bound)
    {
        if (Held(side, store, bound) < 0)
        {
            TakeBackDecay(side, store, Math.Min(-Held(side, store, bound), Decayed(side, store)));
            double shortfall = Math.Max(-Held(side, store, bound), 0);
            TakeIntoStore(side, store, shortfall);
            side.Plume.Next.Mass[node] -= side.Sign * shortfall;
            transfers.FollowMass(side.Plume, node, side.Period);
        }
    }

    private void TakeIntoStore(in Side side, int store, double amount)
    {
        transfers.IntoStore[store] += side.Sign * amount;
        side.Plume.Next.Mass[store] += side.Sign * amount;
    }
}
