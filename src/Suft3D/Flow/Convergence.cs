using System.Runtime.CompilerServices;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Decides when the flow equations are solved. What a step leaves over is carried into the next one, so
/// ordinary steps can stop early, and only those whose balance is reported need it closed.
/// </summary>
internal sealed class Convergence(FlowEquations equations, WorkTeam team)
{
    /// <summary>A node's residual may be this share of its water, and may stand for this many metres of head.</summary>
    private const double NodeTolerance = 2e-4;

    /// <summary>A steady state has no later step to take up a residual, so there the head is this share of that.</summary>
    private const double SteadyShare = 1e-3;

    /// <summary>A flow that is nothing, even where every conductance has underflowed (m³/s).</summary>
    private const double NoFlow = 1e-28;

    /// <summary>A residual counts as rounding up to this many times its estimate.</summary>
    public const double NoiseMargin = 10;

    /// <summary>The net residual of a steady state or of a run's last step, as a share of the water that has moved.</summary>
    public const double TightBalance = 2e-8;

    /// <summary>A correction is not worth making if it comes to less than this share of the tolerances.</summary>
    private const double IdleShare = 0.01;

    /// <summary>A share of a node's water too small to chase, however dry the node.</summary>
    private const double Negligible = 1e-8;

    /// <summary>The summed residuals, as a share of the water that moves.</summary>
    private const double TransientTolerance = 2e-5;
    private const double SteadyTolerance = 1e-11;

    /// <summary>In a time step they may also be this share of the step's own error, since the next step makes up for them.</summary>
    private const double StepShare = 0.8;

    /// <summary>Between stops, what a node is allowed grows in proportion to the step's tolerance, from this one on.</summary>
    private const double SlackFrom = 1e-3;

    /// <summary>The summed residuals of a stage of continuation, which is only the next one's first guess.</summary>
    private const double StageTolerance = 0.05;

    /// <summary>How many times its usual residual a node may keep in such a stage. That is about 1 % of its suction.</summary>
    private const double StageSlack = 5e4;

    /// <summary>A debt is paid from a node's drainable water, so only residuals under this share of that may be left to the next step.</summary>
    public const double Coverable = 0.02;

    private readonly Storage storage = equations.State.Storage;
    private double slack = 1;

    /// <summary>The water at each node (m³), which sets its tolerance. A bore takes its screen's.</summary>
    public double[] Water { get; } = new double[equations.Residual.Length];

    /// <summary>If the balance must close in this step: the water that has moved before it (m³).</summary>
    public double? MovedBefore { get; set; }

    /// <summary>The net residual of such a step, as a share of the water that has moved.</summary>
    public double BalanceTolerance { get; set; } = TightBalance;

    /// <summary>The error allowed in the step's flows, as a share of them. Its equations need not be solved far beyond that.</summary>
    public double StepTolerance { get; set; }

    public ResidualNorms Norms { get; private set; }

    /// <summary>The factor by which the residual must still fall. At most 1 when the equations are solved.</summary>
    public double Excess { get; private set; }

    /// <summary>The summed residuals, as a share of themselves and the water that moves.</summary>
    public double Imbalance { get; private set; }

    /// <summary>Nodes whose residuals are under this cannot, all together, keep the sums from converging.</summary>
    private double Quiet { get; set; }

    /// <summary>The same for the parts of residuals that their nodes cannot cover.</summary>
    private double QuietUncovered { get; set; }

    public void Measure()
    {
        slack = MovedBefore is null ? Math.Max(StepTolerance / SlackFrom, 1) : 1;
        Norms = SumNorms();
        double moved = Norms.Moved;

        Imbalance = Norms.Gross / (moved + Norms.Gross);
        double gross = ((equations.InverseTimeStep > 0 ? Math.Max(TransientTolerance, StepShare * StepTolerance) : SteadyTolerance) * moved) + Norms.Noise;
        double net = MovedBefore is { } before
            ? (BalanceTolerance * (moved + (before * equations.InverseTimeStep))) + (Norms.Noise / NoiseMargin)
            : gross;
        double uncovered = (TransientTolerance * moved) + Norms.Noise;
        double bySums = Math.Max(Math.Max(Norms.Gross / gross, Math.Abs(Norms.Net) / net), Norms.Uncovered / uncovered);
        Excess = Norms.Gross == 0 ? 0 : Math.Max(Norms.Worst, bySums);
        if (equations.AddedConductivity > 0 && Norms.Gross > 0)
        {
            Excess = Math.Max(Norms.Gross / ((StageTolerance * moved) + Norms.Noise), Norms.Worst / StageSlack);
        }

        Quiet = 0.5 * Math.Min(gross, net) / equations.State.Halo.WholeCount;
        QuietUncovered = 0.5 * uncovered / equations.State.Halo.WholeCount;
    }

    /// <summary>Whether a node must be among the unknowns for the equations to converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NeedsWork(int node)
    {
        double size = Math.Abs(equations.Residual[node]);
        return size > Quiet || (size > QuietUncovered && size - Cover(node) > QuietUncovered) || (size > 0.5 * LeastAllowed(node) && size > 0.5 * Allowed(node, equations.Noise(node)));
    }

    /// <summary>Whether a change of a node's head would matter, to itself or its neighbours. Far from an event, most do not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWorthMaking(int node, double correction) =>
        equations.InverseTimeStep == 0
        || !(Math.Abs(correction) < IdleShare * NodeTolerance)
        || Math.Abs(correction * equations.Jacobian.Diagonal[node]) > IdleShare * double.MinNative(Quiet, QuietUncovered + Cover(node));

    /// <summary>Elastic storage in ground that never drains has no end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cover(int node) =>
        storage.Confined[node] > 0 ? double.MaxValue : Coverable * equations.InverseTimeStep * double.MinNative(double.MaxNative(storage.Stored.At(node), 0), storage.Room(node));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastAllowed(int node) => Negligible * equations.InverseTimeStep * Water[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Allowed(int node, double noise)
    {
        double suction = double.MaxNative(-equations.State.PressureHead[node], 0);
        double byHead = NodeTolerance * equations.Jacobian.Diagonal[node] * (1 + suction);
        double byWater = NodeTolerance * equations.InverseTimeStep * Water[node];
        double allowed = equations.InverseTimeStep > 0 ? double.MinNative(byHead, byWater) : (SteadyShare * byHead) + NoFlow;
        return (slack * allowed) + LeastAllowed(node) + (NoiseMargin * noise);
    }

    private ResidualNorms SumNorms()
    {
        ResidualNorms own = equations.State.Halo.SumOwned(team, Water.Length, this, static (self, batch) => self.Measure(batch));
        foreach (BoundaryTerm term in equations.Terms)
        {
            own = own with { Moved = own.Moved + Sums.OfMagnitudes(term.Port.Inflow) };
        }

        ResidualNorms all = equations.State.Ranks.Sum(own);
        return all with { WorstNode = own.Worst < all.Worst ? RunFailure.Elsewhere : own.WorstNode };
    }

    private ResidualNorms Measure(Batch batch)
    {
        double[] residuals = equations.Residual;
        double[] stored = equations.State.Storage.Stored;
        double[] storedBefore = equations.StoredBefore;
        int[] holders = equations.State.Holder;
        double gross = 0;
        double uncovered = 0;
        double net = 0;
        double noise = 0;
        double held = 0;
        double change = 0;
        double worst = 0;
        int worstNode = batch.From;
        for (int node = batch.From; node < batch.To; node++)
        {
            double size = Math.Abs(residuals[node]);
            change += Math.Abs(stored[node] - storedBefore[node]);
            if (holders[node] != FlowState.Free)
            {
                held += size;
                continue;
            }

            double ownNoise = equations.Noise(node);
            gross += size;
            uncovered += double.MaxNative(size - Cover(node), 0);
            net += residuals[node];
            noise += ownNoise;
            if (size > NoiseMargin * ownNoise && size > worst * Allowed(node, ownNoise))
            {
                worst = size / Allowed(node, ownNoise);
                worstNode = node;
            }
        }

        return new(gross, uncovered, net, noise, held + (equations.InverseTimeStep * change), worst, worstNode);
    }
}
