using System.Numerics;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>What BDF2 remembers of the steps since the forcing last changed. It weighs each new step, and turns its final flows into means.</summary>
internal sealed class FlowHistory
{
    /// <summary>A step that is more than this many times the last takes less of its flow, which would be unstable.</summary>
    private const double LargestRatio = 3.5;

    /// <summary>The last step's flows may take this share of a node's drainable water, or fill this share of its room.</summary>
    private const double LargestWithdrawal = 0.5;

    /// <summary>They may double its suction, and add this (m).</summary>
    private const double HarmlessSuction = 0.1;

    /// <summary>A node's net flow is rounding under this share of its flows.</summary>
    private const double FlowRounding = 1e-12;

    private readonly FlowEquations equations;
    private readonly FlowState state;
    private readonly FlowStep step;
    private readonly WorkTeam team;
    private readonly double[] changes;
    private double last;
    private double beforeLast;

    public FlowHistory(FlowEquations equations, FlowStep step, IEnumerable<Boundary> boundaries, WorkTeam team)
    {
        this.equations = equations;
        this.step = step;
        this.team = team;
        state = equations.State;
        changes = [.. boundaries.SelectMany(boundary => boundary.Changes).Order()];
        NetInflow = new double[step.Water.Length];
        step.FlowSlope = step.FlowSlope.Length > 0 ? step.FlowSlope : new float[step.EdgeFlow.Length];
        team.For(NetInflow.Length, this, static (self, batch) => self.SumEdges(batch));
        RememberPorts();
    }

    /// <summary>By node, in the last step (m³/s).</summary>
    public double[] NetInflow { get; }

    /// <summary>Whether the next step is the first since the forcing changed.</summary>
    public bool IsFresh => last == 0;

    public void Sync(SavedState saved)
    {
        if (saved.Knows("flow.last_step"))
        {
            saved.Sync("flow.last_step", ref last);
            saved.Sync("flow.step_before_last", ref beforeLast);
            state.Graph.Slots.Sync(saved, "flow.edge_slope", step.FlowSlope);
            state.Graph.MirrorIntoGhosts(step.FlowSlope);
        }
    }

    /// <summary>Across a change in the forcing, the earlier flows say nothing of the later ones.</summary>
    public void ForgetIfForcingChanges(Period between)
    {
        int next = Array.BinarySearch(changes, step.Period.Middle);
        next = next < 0 ? ~next : next;
        if (step.Period.End == between.Start && next < changes.Length && changes[next] < between.Middle)
        {
            last = 0;
            beforeLast = 0;
        }
    }

    /// <summary>The weights of a step: those of BDF2, or as near to them as no node is overdrawn.</summary>
    public Bdf2Weights Weigh(double length, bool isSecondOrder)
    {
        var weights = new Bdf2Weights(length, last, beforeLast, isSecondOrder && !IsFresh ? Math.Min(LargestRatio * last / length, 1) : 0);
        if (weights.SecondOrderShare == 0)
        {
            return weights;
        }

        Largest overdraft = state.Halo.Sum(team, NetInflow.Length, (Self: this, weights), static (s, batch) => s.Self.Overdraft(s.weights, batch));
        return weights with { SecondOrderShare = weights.SecondOrderShare / Math.Max(overdraft.Value, 1) };
    }

    /// <summary>Makes the step's flows the means over a step whose equations are solved, and whose ports hold their final flows.</summary>
    public void Accept(Bdf2Weights weights)
    {
        team.For(NetInflow.Length, (Self: this, weights), static (s, batch) =>
        {
            s.Self.BlendEdges(s.weights, batch);
            s.Self.SumEdges(batch);
        });
        foreach (BoundaryTerm term in equations.Terms)
        {
            term.Blend();
        }

        step.Lag = weights.Lag;
        beforeLast = last;
        last = weights.Length;
        RememberPorts();
    }

    /// <summary>Gives the ports the last step's flows again, which a trial has overwritten.</summary>
    public void RestorePorts() => equations.Terms.ForEach(term => term.Last.CopyTo(term.Port));

    private void RememberPorts()
    {
        foreach (BoundaryTerm term in equations.Terms)
        {
            Port port = term.Port;
            port.CopyTo(term.Last);
            for (int k = 0; k < port.Nodes.Length; k++)
            {
                NetInflow[port.Nodes[k]] += port.Inflow[k] - (port.Evaporation.Length > 0 ? port.Evaporation[k] : 0);
            }
        }
    }

    private void BlendEdges(in Bdf2Weights weights, Batch batch)
    {
        Range slots = step.Pattern.RowStart[batch.From]..step.Pattern.RowStart[batch.To];
        ReadOnlySpan<double> final = equations.EdgeFlow.AsSpan(slots);
        Span<double> mean = step.EdgeFlow.AsSpan(slots);
        Span<float> slope = step.FlowSlope.AsSpan(slots);

        // Just after a change, the slope is counted from the last step's end, and otherwise from its middle.
        double lagBefore = IsFresh ? step.Lag : 0;
        double perReach = 1 / weights.Reach;
        double ofLast = weights.OfLast;
        int slot = 0;
        for (; slot <= final.Length - Lanes.Count; slot += Lanes.Count)
        {
            Vector<double> flow = Lanes.Load(final, slot);
            Vector<double> change = flow - Lanes.Load(mean, slot);
            Lanes.Store(perReach * (change - (lagBefore * Lanes.Load(slope, slot))), slope, slot);
            Lanes.Store(flow - (ofLast * change), mean, slot);
        }

        for (; slot < final.Length; slot++)
        {
            double change = final[slot] - mean[slot];
            slope[slot] = (float)(perReach * (change - (lagBefore * slope[slot])));
            mean[slot] = final[slot] - (ofLast * change);
        }
    }

    private void SumEdges(Batch batch)
    {
        int[] rowStart = step.Pattern.RowStart;
        double[] flows = step.EdgeFlow;
        double[] netInflow = NetInflow;
        for (int node = batch.From; node < batch.To; node++)
        {
            double outflow = 0;
            foreach (double flow in flows.AsSpan(rowStart[node], rowStart[node + 1] - rowStart[node]))
            {
                outflow += flow;
            }

            netInflow[node] = -outflow;
        }
    }

    /// <summary>
    /// What the last step's flows would take from a node, as a multiple of what it can give. Just after a fissure or a bore has emptied
    /// that is very little, and only an absurd suction could find the rest.
    /// </summary>
    private Largest Overdraft(in Bdf2Weights weights, Batch batch)
    {
        double[] stored = state.Storage.Stored;
        double[] capacity = state.Storage.Capacity;
        double[] heads = state.PressureHead;
        double duration = weights.OfLast * weights.Length;
        double worst = 1;
        for (int node = batch.From; node < batch.To; node++)
        {
            double withdrawal = -duration * NetInflow[node];
            double bySuction = heads[node] < 0 ? -heads[node] * capacity[node] : double.PositiveInfinity;
            if (withdrawal > worst * double.MinNative(LargestWithdrawal * stored[node], bySuction) && withdrawal > 0 && state.IsFree(node))
            {
                worst = Math.Max(worst, Overdraft(node, withdrawal, weights.Length));
            }
            else if (-withdrawal > worst * LargestWithdrawal * state.Storage.Room(node) && -withdrawal > FlowRounding * stored[node])
            {
                worst = -withdrawal / (LargestWithdrawal * state.Storage.Room(node));
            }
        }

        return new(worst);
    }

    private double Overdraft(int node, double withdrawal, double length)
    {
        double throughFlow = 0;
        for (int slot = step.Pattern.RowStart[node]; slot < step.Pattern.RowStart[node + 1]; slot++)
        {
            throughFlow += Math.Abs(step.EdgeFlow[slot]);
        }

        double conductance = 0;
        for (int part = state.Graph.PartStart[node]; part < state.Graph.PartStart[node + 1]; part++)
        {
            conductance += equations.PartCoupling[part] * state.HydraulicsOf(part).RelativeConductivity;
        }

        bool canEmpty = state.DrainsAt(node) || state.Storage.OpenArea.ContainsKey(node);
        double suction = -state.PressureHead[node];
        double bySuction = suction > 0 ? (suction + HarmlessSuction) * (state.Storage.Capacity[node] + (length * conductance)) : double.PositiveInfinity;
        double available = Math.Min(LargestWithdrawal * Math.Max(state.Storage.Stored[node], 0), bySuction);
        return canEmpty && withdrawal > FlowRounding * length * throughFlow ? withdrawal / available : 0;
    }
}
