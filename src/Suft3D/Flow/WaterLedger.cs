using System.Runtime.CompilerServices;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Keeps each node's water equal to what has flowed into it. The small difference from what its head accounts for, left by
/// stopping Newton's method early, is carried into the next step's equations, so it never builds up.
/// </summary>
internal sealed class WaterLedger(FlowEquations equations, FlowStep step, FlowSnapshot before, Convergence convergence, WorkTeam team)
{
    /// <summary>Every node holds at least this share of its control volume, so that it has a concentration.</summary>
    private const double Trace = 1e-9,
        BoreTrace = 1e-6;

    /// <summary>The share of its drainable water that a node may go on owing.</summary>
    private const double LargestDebt = 0.01;

    /// <summary>A thin node carries its own residual while that is under this share of its water.</summary>
    private const double Bearable = Convergence.Coverable;

    private readonly FlowState state = equations.State;

    /// <summary>Water that no head accounts for: residual water and the trace, less the elastic storage at time 0.</summary>
    private readonly double[] fixedWater = new double[step.Water.Length];

    private readonly double[] carried = new double[step.Water.Length];

    /// <summary>By node, if any is thin: the debt that its host pays in this step (m³).</summary>
    private readonly double[] lent = new double[equations.State.Exchanges.ThinNodes.Length > 0 ? step.Water.Length : 0];

    /// <summary>By node, where its debt is more than its water: what has been flowing into it in a step as long as this (m³).</summary>
    private readonly float[] income = new float[step.Water.Length];
    private double repaymentTime;
    private double share;

    /// <summary>The time for which the step's final flows, and so its residuals, count (s).</summary>
    private double implicitTime;

    public void Sync(SavedState saved)
    {
        state.Halo.Sync(saved, "flow.water", step.Water);
        state.Halo.Sync(saved, "flow.fixed_water", fixedWater);
        state.Halo.Sync(saved, "flow.carried", carried);
        saved.Sync("flow.repayment_time", ref repaymentTime);
        SetScales();
    }

    /// <summary>Takes the present heads as the start. The water is then θ·V, whatever the datum of head.</summary>
    public void Open()
    {
        for (int node = 0; node < carried.Length; node++)
        {
            (Continuum continuum, _, int host) = state.Graph[node];
            double trace = (continuum == Continuum.Bore ? BoreTrace : Trace) * state.Graph.VolumeOf(host);
            step.Water[node] = trace + state.Storage.PoreWater(node) + state.Storage.OpenWater(node);
            fixedWater[node] = step.Water[node] - state.Storage.Stored[node];
        }

        SetScales();
    }

    /// <summary>Keeps every node's water when the heads come to account for it differently. The next step makes up the difference.</summary>
    public void Rebase(double[] storedEarlier) => team.For(carried.Length, (carried, storedEarlier, state.Storage.Stored), static (s, batch) =>
        {
            for (int node = batch.From; node < batch.To; node++)
            {
                s.carried[node] += s.storedEarlier[node] - s.Stored[node];
            }
        });

    /// <summary>What a long step left over is repaid over as long a time, or it would jolt the heads in a short one.</summary>
    public void Begin(Bdf2Weights weights, double[] lastInflow, bool closes)
    {
        double length = weights.Length;
        share = closes || length >= repaymentTime ? 1 : length / repaymentTime;
        implicitTime = (1 - weights.OfLast) * length;
        equations.InverseTimeStep = 1 / implicitTime;
        team.For(carried.Length, (Self: this, Duration: weights.OfLast * length, lastInflow), static (s, batch) => s.Self.Repay(s.Duration, s.lastInflow, batch));
    }

    /// <summary>Moves what thin nodes could not carry into the flows toward their hosts. A steady state has no later step to carry any.</summary>
    public void PassOnResiduals()
    {
        (int Node, int Host)[] thin = state.Exchanges.ThinNodes;
        for (int index = thin.Length - 1; index >= 0; index--)
        {
            (int node, int host) = thin[index];
            double water = state.Storage.PoreWater(node);
            double residual = state.IsFree(node) && Math.Abs(equations.Residual[node]) > Bearable * equations.InverseTimeStep * water ? equations.Residual[node] : 0;

            // A surplus that a full store could not take does the thin node no harm.
            residual = -residual / state.Storage.Room(host) > equations.InverseTimeStep ? 0 : residual;

            // It may also have drained away the water that covered its debt.
            lent[node] = Repaid(node) - carried[node] is var debt && debt > 0.5 * water ? debt : 0;
            double excess = residual + (equations.InverseTimeStep * lent[node]);
            if (excess != 0)
            {
                step.Pattern.AddFlow(equations.EdgeFlow, host, node, excess);
                equations.Residual[host] += excess;
                equations.Residual[node] -= residual;
                state.IsOutdated[node] = true;
                state.IsOutdated[host] = true;
            }
        }
    }

    /// <summary>Sets the step's water to what it would be if the present heads ended a step, and keeps nothing.</summary>
    public void Preview()
    {
        for (int node = 0; node < carried.Length; node++)
        {
            step.Water[node] = fixedWater[node] + state.Storage.Stored[node] + CarriedAfter(node);
        }
    }

    public void Close(double length)
    {
        team.For(carried.Length, this, static (self, batch) => self.Carry(batch));
        state.Halo.Update(step.Water);
        repaymentTime = Math.Max(length, repaymentTime * (1 - share));
        SetScales();
    }

    private void Repay(double duration, double[] lastInflow, Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            if (carried[node] < 0 && carried[node] <= -before.Stored[node])
            {
                income[node] = (float)((implicitTime + duration) * InflowOf(node));
            }

            equations.StoredBefore[node] = before.Stored[node] + Repaid(node) + (duration * lastInflow[node]);
        }
    }

    private double InflowOf(int node)
    {
        double inflow = 0;
        foreach (double outflow in step.EdgeFlow.AsSpan(step.Pattern.RowStart[node]..step.Pattern.RowStart[node + 1]))
        {
            inflow += Math.Max(-outflow, 0);
        }

        return inflow;
    }

    private void Carry(Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            carried[node] = CarriedAfter(node);
            step.Water[node] = fixedWater[node] + state.Storage.Stored[node] + carried[node];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CarriedAfter(int node) =>
        carried[node] - (Repaid(node) + (state.IsFree(node) ? implicitTime * equations.Residual[node] : 0)) + (lent.Length > 0 ? lent[node] : 0);

    /// <summary>A debt is called in before the node can drain away the water that covers it. One that it cannot cover is paid with half that it has and gets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Repaid(int node)
    {
        double stored = before.Stored[node];
        double due = stored > 0 ? double.MinNative(share * carried[node], carried[node] + (LargestDebt * stored)) : share * carried[node];
        return stored > 0 && due <= -stored ? Math.Max(due, -0.5 * (stored + income[node])) : due;
    }

    private void SetScales()
    {
        team.Copy(step.Water, convergence.Water);
        foreach ((int node, int host) in state.Exchanges.ThinNodes)
        {
            convergence.Water[node] = Math.Max(convergence.Water[node], convergence.Water[host]);
        }

        for (int well = 0; well < state.Graph.Bores.Count; well++)
        {
            int bore = state.Graph.NodeOfBore(well);
            convergence.Water[bore] = convergence.Water[state.Graph[bore].Host];
        }
    }
}
