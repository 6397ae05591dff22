using Suft3D.Decomposition;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>
/// Solutes that make the water heavier. Flow and transport share each step, and the flow is solved with the density at its middle.
/// That is predicted from the last step's trend, and corrected until transport bears it out.
/// </summary>
internal sealed class DenseTransport : GridTransport, IFlowPartner
{
    /// <summary>ρ₀ (kg/m³).</summary>
    public const double FreshWater = 1000;

    /// <summary>The density may miss by this multiple of the tolerance, as a share of its change in the step.</summary>
    private const double MissShare = 2;

    /// <summary>Or by this share of all its excess over the lightest water.</summary>
    private const double StillShare = 1e-5;

    /// <summary>The flow is not told of changes that are all under this share of the range of density.</summary>
    private const double Unfelt = 1e-6;

    private readonly GroundModel model;
    private readonly FlowSolver flow;
    private readonly WorkTeam team;
    private readonly Halo halo;
    private readonly Buoyancy buoyancy;
    private readonly Plume[] dense;
    private readonly double[] predicted;
    private readonly double[] couplings;

    public DenseTransport(GroundModel model, FlowSolver flow, PoreWater pores, WorkTeam team)
        : base(model, pores, team)
    {
        this.model = model;
        this.flow = flow;
        this.team = team;
        halo = flow.State.Halo;
        buoyancy = flow.State.Buoyancy!;
        dense = [.. Solver.Plumes.Where(plume => plume.Solute.DensitySlope is not (null or 0))];
        predicted = new double[buoyancy.Excess.Length];
        couplings = [.. Enumerable.Range(0, predicted.Length).Select(node => node < flow.State.Graph.MeshNodeCount ? flow.State.Graph.CouplingOf(node) : 0)];
        flow.Couple(this);
    }

    public override bool MovesFlow => true;

    /// <summary>Gives the flow the density of time 0, before there is any water to weigh the materials by.</summary>
    public static void Prepare(GroundModel model, FlowState state, WorkTeam team)
    {
        for (int node = 0; node < state.Graph.NodeCount; node++)
        {
            (_, Vector3D place, _) = state.Graph[state.Graph[node].Host];
            Part[] parts = [.. state.Graph.PartsOf(state.Graph[node].Host)];
            state.Buoyancy!.Excess[node] = parts.Sum(part => Pores(part) * Excess(place, part.Material)) / parts.Sum(Pores);
        }

        state.Buoyancy!.Update(_ => false, team);

        double Pores(Part part) => part.Volume * state.Laws[part.Material].Law.SaturatedWater;

        double Excess(Vector3D place, int material) => model.Solutes.Sum(solute => (solute.DensitySlope * solute.Initial?.Invoke(place, material)) ?? 0) / FreshWater;
    }

    public override void Sync(SavedState saved, double now)
    {
        halo.Sync(saved, "flow.excess_density", buoyancy.Excess);
        base.Sync(saved, now);
    }

    public void Predict(Period period)
    {
        TransportGraph graph = Pores.Graph;
        Array.Clear(predicted);
        foreach (Plume plume in dense)
        {
            for (int node = 0; node < buoyancy.Excess.Length; node++)
            {
                double now = plume.Now.Concentration[node];
                double capacity = plume.Capacity.Tangent(node, graph.Water(node, period.Start - graph.Period.Start), now).Slope;
                double middle = Math.Clamp(now + (0.5 * period.Length * plume.LastRate[node] / capacity), plume.Extremes.Lowest, plume.Extremes.Highest);
                predicted[node] += PerConcentration(plume) * middle;
            }
        }

        // Still water keeps its density to the last bit, so that long steps have no rounding to amplify.
        (double lightest, double heaviest) = halo.Range(predicted);
        double unfelt = Unfelt * (heaviest - lightest);
        if (halo.Ranks.Any(halo.OwnedItems.Any(node => Math.Abs(predicted[node] - buoyancy.Excess[node]) > unfelt)))
        {
            predicted.CopyTo(buoyancy.Excess, 0);
        }

        Weigh(period);
    }

    public (double Room, bool Agrees) Try(Period period, bool mustAccept)
    {
        flow.DescribeCells();
        Pores.Follow();
        (bool isAcceptable, double growth) = Solver.Try(period, mustAccept);
        if (!isAcceptable)
        {
            return (Math.Min(growth, Math.BitDecrement(StepLength.RejectBelow)), false);
        }

        // A fracture holds little water, and yet its density may drive most of the flow.
        bool agrees = IsBorneOut(Pores.Graph.WaterBefore) && IsBorneOut(couplings);
        if (!agrees)
        {
            Correct(period);
        }

        return (growth, agrees);
    }

    public void Commit(Period period) => Solver.Commit(period);

    /// <summary>Only reactions need this. They run ahead by half the last step.</summary>
    protected override Period Plan(double now, Period between) =>
        new(now, now == between.Start ? now : Math.Min(now + flow.Step.Period.Length, between.End));

    protected override double Move(Period step, Period between)
    {
        flow.Advance(between);
        return flow.Step.Period.End;
    }

    private static double PerConcentration(Plume plume) => plume.Solute.DensitySlope!.Value / FreshWater;

    /// <summary>Whether the trial step ended with the density that its flow assumed, in a sum over the nodes with some weights.</summary>
    private bool IsBorneOut(double[] weights)
    {
        double lightest = halo.Range(buoyancy.Excess).Lowest;
        double miss = 0;
        double allowed = 0;
        foreach (int node in halo.OwnedItems)
        {
            (double before, double after) = ExcessAt(node);
            double still = StillShare * ((StillShare * Math.Abs(before)) + Math.Abs(before - lightest));
            miss += weights[node] * Math.Abs((0.5 * (before + after)) - buoyancy.Excess[node]);
            allowed += weights[node] * ((MissShare * model.TransportSettings.Tolerance * Math.Abs(after - before)) + still);
        }

        return halo.Ranks.Sum(miss) <= halo.Ranks.Sum(allowed);
    }

    /// <summary>δ as the trial step begins and ends.</summary>
    private (double Before, double After) ExcessAt(int node)
    {
        double before = 0;
        double after = 0;
        foreach (Plume plume in dense)
        {
            before += PerConcentration(plume) * plume.Now.Concentration[node];
            after += PerConcentration(plume) * plume.Next.Concentration[node];
        }

        return (before, after);
    }

    private void Correct(Period period)
    {
        for (int node = 0; node < buoyancy.Excess.Length; node++)
        {
            (double before, double after) = ExcessAt(node);
            buoyancy.Excess[node] = 0.5 * (before + after);
        }

        Weigh(period);
    }

    private void Weigh(Period period) =>
        buoyancy.Update(bore => model.Flow.Boundaries.OfType<Well>().ElementAt(flow.State.Graph.Bores[bore].Number).Rate.Mean(period) != 0, team);
}
