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

    private readonly GroundModel model;
    private readonly FlowSolver flow;
    private readonly WorkTeam team;
    private readonly Buoyancy buoyancy;
    private readonly Plume[] dense;

    public DenseTransport(GroundModel model, FlowSolver flow, PoreWater pores, WorkTeam team)
        : base(model, pores, team)
    {
        this.model = model;
        this.flow = flow;
        this.team = team;
        buoyancy = flow.State.Buoyancy!;
        dense = [.. Solver.Plumes.Where(plume => plume.Solute.DensitySlope is not (null or 0))];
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

    public void Predict(Period period)
    {
        TransportGraph graph = Pores.Graph;
        Array.Clear(buoyancy.Excess);
        foreach (Plume plume in dense)
        {
            for (int node = 0; node < buoyancy.Excess.Length; node++)
            {
                double now = plume.Now.Concentration[node];
                double capacity = plume.Capacity.Tangent(node, graph.Water(node, period.Start - graph.Period.Start), now).Slope;
                double middle = Math.Clamp(now + (0.5 * period.Length * plume.LastRate[node] / capacity), plume.Extremes.Lowest, plume.Extremes.Highest);
                buoyancy.Excess[node] += PerConcentration(plume) * middle;
            }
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

        double lightest = buoyancy.Excess.Min();
        double miss = 0;
        double allowed = 0;
        for (int node = 0; node < buoyancy.Excess.Length; node++)
        {
            (double before, double after) = ExcessAt(node);
            double water = Pores.Graph.WaterBefore[node];
            miss += water * Math.Abs((0.5 * (before + after)) - buoyancy.Excess[node]);
            allowed += water * ((MissShare * model.TransportSettings.Tolerance * Math.Abs(after - before)) + (StillShare * ((StillShare * Math.Abs(before)) + Math.Abs(before - lightest))));
        }

        if (miss > allowed)
        {
            Correct(period);
        }

        return (growth, miss <= allowed);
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

    private void Weigh(Period period) => buoyancy.Update(well => model.Flow.Boundaries.OfType<Well>().ElementAt(well).Rate.Mean(period) != 0, team);
}
