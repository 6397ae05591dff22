using System.Numerics;
using System.Runtime.CompilerServices;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// The flux limiter. It sets each edge's mixing G, in the solute flux Q·(Ci + Cj)/2 + G·(Ci - Cj). G is the physical coupling, plus,
/// where the cell Péclet number is above 2, as much of upstream weighting's diffusion as is needed to make no new extremum.
/// A node may be sharpened in proportion to its distance from its neighbours' extremes, a limit that does not depend on the step.
/// </summary>
internal sealed class EdgeMixing(TransportGraph graph, WorkTeam team)
{
    /// <summary>2 is the most that keeps a uniform 1D scheme total-variation diminishing.</summary>
    private const double MostSharpening = 2;

    /// <summary>
    /// Above a Courant number of 1 a node settles within the step, and a limiter that followed it at once would flip from step to step.
    /// So it moves 1/(1 + Courant number) of the way, which keeps the second order, and at least this share.
    /// </summary>
    private const double LeastRelaxation = 0.1;

    /// <summary>A node that still flips, by more than the first figure, is damped by the second. It recovers by the third in each step that it does not.</summary>
    private const double LeastFlip = 0.01;
    private const double Damping = 0.5;
    private const double Recovery = 1.2;
    private const double LeastAgility = 0.01;

    /// <summary>A passing front turns a node twice, so agility above 1 is a reserve that is spent first.</summary>
    public const double FullAgility = 4;

    /// <summary>
    /// On a profile that side inflow or decay tilts, an overshoot is no extremum, so no bound sees it. There a front's shoulder is
    /// rounded by this lesser sharpening. At 1 a steady profile would lie on the limiter's corner, and never come to rest.
    /// </summary>
    private const double TiltedSharpening = 1.2;

    /// <summary>From this share of the concentration lost in each cell, a tilt can hide an overshoot of a thousandth.</summary>
    private const double HidingTilt = 1e-4;

    /// <summary>Side inflow also keeps this multiple of itself as diffusion, which shrinks with the cell.</summary>
    private const double Dilution = 10;

    /// <summary>
    /// By node: the concentration at the middle of the step, by the last step's trend. G is held through the step, so if it were
    /// found from the step's start the method would be of first order in time.
    /// </summary>
    private readonly double[] predicted = new double[graph.NodeCount];

    /// <summary>By node: the mass that it takes up for each unit of concentration (m³).</summary>
    private readonly double[] capacity = new double[graph.NodeCount];

    /// <summary>By slot (m³/s).</summary>
    public double[] Mixing { get; } = new double[graph.Edges.Pattern.SlotCount];

    public void Set(Plume plume, Period period)
    {
        int count = plume.Extent.Reach.Count;
        if (count < graph.NodeCount)
        {
            Array.Clear(predicted);
        }

        team.For(count, (Self: this, plume, period), static (s, batch) => s.Self.Predict(s.plume, s.period, batch));
        graph.Halo.Update(predicted);
        int advective = team.Sum(count, (Self: this, plume, period), static (s, batch) => s.Self.FindLimits(s.plume, s.period, batch));
        if (graph.Ranks.Any(advective > 0))
        {
            graph.Halo.Update(plume.NextSharpening);
            team.For(count, (Self: this, plume), static (s, batch) => s.Self.AddUpstreamDiffusion(s.plume, batch));
        }
    }

    /// <summary>Of all the mixing as last set, the share that was added. Each edge counts by the variance that it destroys, G·(Ci - Cj)².</summary>
    public double AddedShare(Plume plume)
    {
        (double all, double added) = graph.Ranks.Sum(team.Sum(plume.Extent.Reach.Count, (Self: this, plume), static (s, batch) => s.Self.Dissipation(s.plume, batch)));
        return all > 0 ? Math.Clamp(added / all, 0, 1) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> UpstreamDiffusion(Vector<double> flow, Vector<double> physical) =>
        Vector.MaxNative((0.5 * Vector.Abs(flow)) - Vector.MaxNative(physical, default), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double UpstreamDiffusion(double flow, double physical) =>
        double.MaxNative((0.5 * Math.Abs(flow)) - double.MaxNative(physical, 0), 0);

    /// <summary>The share of what is wanted that there is room for.</summary>
    private static double Share(double room, double wanted) => room >= wanted ? 1 : room / wanted;

    /// <summary>A need for more diffusion is met at once.</summary>
    private static void Relax(Plume plume, int node, double target, double relaxation)
    {
        double last = plume.Sharpening[node];
        double agility = plume.Agility[node];
        double next = double.MinNative(double.Lerp(last, target, relaxation * Math.Min(Math.Abs(agility), 1)), target);
        double direction = Math.Abs(next - last) > LeastFlip ? next - last : agility;
        double factor = direction * agility < 0 ? Damping : Recovery;
        plume.NextSharpening[node] = next;
        plume.NextAgility[node] = Math.CopySign(Math.Clamp(factor * Math.Abs(agility), LeastAgility, FullAgility), direction);
    }

    private void Predict(Plume plume, Period period, Batch batch)
    {
        double[] concentration = plume.Now.Concentration;
        double elapsed = period.Start - graph.Period.Start;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            capacity[node] = plume.Capacity.Tangent(node, graph.Water(node, elapsed), concentration[node]).Slope;
            predicted[node] = concentration[node] + (0.5 * period.Length * plume.LastRate[node] / capacity[node]);
        }
    }

    private SumPair Dissipation(Plume plume, Batch batch)
    {
        (SparsePattern pattern, _, double[] dispersion, double[] diffusion) = graph.Edges;
        double molecular = plume.Solute.Diffusion;
        double all = 0;
        double added = 0;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                // A bore is mixed, so the steps in concentration along its screen are no error.
                int neighbour = pattern.Columns[slot];
                double step = graph.IsMixed[node] || graph.IsMixed[neighbour] ? 0 : predicted[neighbour] - predicted[node];
                double physical = dispersion[slot] + (molecular > 0 ? molecular * diffusion[slot] : 0);
                all += Mixing[slot] * step * step;
                added += (Mixing[slot] - physical) * step * step;
            }
        }

        return new(all, added);
    }

    /// <summary>Sets the physical mixing, and returns the number of nodes with edges that need more.</summary>
    private int FindLimits(Plume plume, Period period, Batch batch)
    {
        int advective = 0;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            (double total, double throughFlow) = SetPhysical(node, plume.Solute.Diffusion);
            throughFlow += graph.Outflow[node];
            (double above, double below, double raising, double lowering) = total > 0 ? Survey(node) : default;
            plume.NextSharpening[node] = 0;
            plume.NextAgility[node] = plume.Agility[node];
            advective += total > 0 ? 1 : 0;
            if (raising + lowering > 0 && !graph.IsMixed[node])
            {
                double tilt = (graph.Inflow[node] + (plume.DecayIn(node) * capacity[node])) / throughFlow;
                double sharpening = total * double.Lerp(MostSharpening, TiltedSharpening, double.MinNative(tilt / HidingTilt, 1));
                double most = double.MaxNative(1 - (Dilution * graph.Inflow[node] / total), 0);
                double relaxation = double.MaxNative(capacity[node] / (capacity[node] + (period.Length * throughFlow)), LeastRelaxation);
                double target = most * double.MinNative(Share(sharpening * above, raising), Share(sharpening * below, lowering));
                Relax(plume, node, target, relaxation);
            }
        }

        return advective;
    }

    /// <summary>Returns the upstream diffusion of the edges that a node feeds, and their flow (m³/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Added, double Outflow) SetPhysical(int node, double molecular)
    {
        SparsePattern pattern = graph.Edges.Pattern;
        double[] flow = graph.Edges.Flow;
        double[] dispersion = graph.Edges.Dispersion;
        double[] diffusion = graph.Edges.Diffusion;
        double[] mixing = Mixing;
        int slot = pattern.RowStart[node];
        int end = pattern.RowStart.At(node + 1);
        Vector<double> addeds = default;
        Vector<double> outflows = default;
        for (; slot <= end - Lanes.Count; slot += Lanes.Count)
        {
            Vector<double> physical = Lanes.Load(dispersion.Whole(), slot) + (molecular > 0 ? molecular * Lanes.Load(diffusion.Whole(), slot) : default);
            Vector<double> leaving = Vector.MaxNative(Lanes.Load(flow.Whole(), slot), default);
            Lanes.Store(physical, mixing.Whole(), slot);
            addeds += UpstreamDiffusion(leaving, physical);
            outflows += leaving;
        }

        double added = Vector.Sum(addeds);
        double outflow = Vector.Sum(outflows);
        for (; slot < end; slot++)
        {
            double physical = dispersion.At(slot) + (molecular > 0 ? molecular * diffusion.At(slot) : 0);
            double leaving = double.MaxNative(flow.At(slot), 0);
            mixing.At(slot) = physical;
            added += UpstreamDiffusion(leaving, physical);
            outflow += leaving;
        }

        return (added, outflow);
    }

    /// <summary>How far a node's neighbours lie above and below it, and how fast taking back its upstream diffusion would raise and lower it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Above, double Below, double Raising, double Lowering) Survey(int node)
    {
        SparsePattern pattern = graph.Edges.Pattern;
        double[] flow = graph.Edges.Flow;
        int[] columns = pattern.Columns;
        double[] concentration = predicted;
        double[] mixing = Mixing;
        double own = concentration[node];
        double above = 0;
        double below = 0;
        double raising = 0;
        double lowering = 0;
        int end = pattern.RowStart.At(node + 1);
        for (int slot = pattern.RowStart.At(node); slot < end; slot++)
        {
            double rise = concentration.At(columns.At(slot)) - own;
            above = double.MaxNative(above, rise);
            below = double.MinNative(below, rise);
            if (flow.At(slot) > 0)
            {
                double added = UpstreamDiffusion(flow.At(slot), mixing.At(slot));
                raising += added * double.MaxNative(-rise, 0);
                lowering += added * double.MaxNative(rise, 0);
            }
        }

        return (above, -below, raising, lowering);
    }

    private void AddUpstreamDiffusion(Plume plume, Batch batch)
    {
        SparsePattern pattern = graph.Edges.Pattern;
        double[] flow = graph.Edges.Flow;
        double[] mixing = Mixing;
        foreach (int node in batch.Of(plume.Extent.Reach.Nodes))
        {
            int slot = pattern.RowStart[node];
            int end = pattern.RowStart.At(node + 1);
            for (; slot <= end - Lanes.Count; slot += Lanes.Count)
            {
                if (Vector.GreaterThanAny(UpstreamDiffusion(Lanes.Load(flow.Whole(), slot), Lanes.Load(mixing.Whole(), slot)), default))
                {
                    AddUpstreamDiffusion(plume.NextSharpening, node, slot, slot + Lanes.Count);
                }
            }

            AddUpstreamDiffusion(plume.NextSharpening, node, slot, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddUpstreamDiffusion(double[] sharpening, int node, int firstSlot, int endSlot)
    {
        SparsePattern pattern = graph.Edges.Pattern;
        double[] flow = graph.Edges.Flow;
        double[] mixing = Mixing;
        for (int slot = firstSlot; slot < endSlot; slot++)
        {
            double added = UpstreamDiffusion(flow.At(slot), mixing.At(slot));
            if (added > 0)
            {
                (int source, int sink) = flow[slot] > 0 ? (node, pattern.Columns[slot]) : (pattern.Columns[slot], node);
                mixing[slot] += graph.IsMixed[sink] ? added : added * (1 - sharpening[source]);
            }
        }
    }
}
