using Suft3D.Decomposition;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>
/// Solutes on the control volumes. Chains are solved together with transport, so a fast one needs no short steps. They are split from it
/// if they run in a circle, and in still water, where their matrix exponential is exact.
/// </summary>
internal class GridTransport : GroundTransport
{
    /// <summary>Water is still if less than this share of it is renewed in the run.</summary>
    private const double StillShare = 1e-9;

    private readonly TransportSolver solver;
    private readonly Plume[] plumes;
    private readonly GridReactionCells cells;
    private readonly FirstOrderChain? solvedChains;
    private readonly bool isSplit;

    public GridTransport(GroundModel model, PoreWater pores, WorkTeam team)
        : base(pores)
    {
        IReadOnlyList<Solute> solutes = model.Solutes;
        var network = FirstOrderChain.Of(solutes, model.Reactions);
        var chains = FirstOrderChain.Of([.. solutes.Select(solute => new Solute(solute.Name))], model.Reactions);
        TransportGraph graph = pores.Graph;
        bool isStill = model.Flow.IsSteady && graph.Halo.Sum(node => graph.Inflow[node]) * model.EndTime < StillShare * graph.CompartmentHalo.Sum(at => graph.WaterBefore[at]);
        int[]? order = chains.FastestRate > 0 && !isStill ? network.ParentsFirst() : null;
        List<(int Number, Reaction Reaction)> split = [.. model.Reactions.Index().Where(entry => entry.Item is not FirstOrderChain)];
        if (chains.FastestRate > 0 && order is null)
        {
            split.Add((model.Reactions.Count, chains));
        }

        isSplit = split.Count > 0;
        solver = new TransportSolver(pores.Graph, model.TransportSettings with { IsSplit = isSplit }, team);
        plumes = new Plume[solutes.Count];
        foreach (int index in order ?? network.Solutes)
        {
            Solute solute = order is null ? solutes[index] : network.AsOwnDecay(solutes, index);
            solver.Add(solute, pores.InitialConcentrations(solute), SolidPhase.Sorbents(pores, solute), SolidPhase.DecayRates(pores, solute));
            plumes[index] = solver.Plumes[^1];
        }

        solvedChains = order is null ? null : chains;
        cells = new GridReactionCells(pores.Graph, plumes);
        Split(model, split, cells);
    }

    public override IReadOnlyList<ICarriedSolute> Plumes => plumes;

    public override (long Steps, long LinearIterations) Counts => (solver.Steps, solver.LinearIterations);

    public override double Stride => MovesFlow || isSplit ? 0 : solver.WantedStep;

    protected TransportSolver Solver => solver;

    public override void Sync(SavedState saved, double now)
    {
        solver.Sync(saved);
        base.Sync(saved, now);
        CatchUp(saved, solvedChains, cells, now);
    }

    public override void Arrive(Stop stop)
    {
        base.Arrive(stop);
        solver.Release(stop.Time, stop.Until);
        if (stop.IsReported)
        {
            Refresh(stop.Time);
        }
    }

    /// <summary>Results are read from whole cells, and so from ghosts too.</summary>
    public override void Refresh(double now)
    {
        Halo halo = Pores.Graph.CompartmentHalo;
        foreach (double[] values in halo.IsShared ? [.. plumes.Select(plume => plume.Now.Concentration), .. Outputs, Pores.Graph.WaterBefore, Pores.Graph.WaterGain] : (double[][])[])
        {
            halo.Update(values);
        }
    }

    /// <summary>Reactions run ahead and cannot be taken back. So after a stop, where the forcing may have jumped, the step is tried first.</summary>
    protected override Period Plan(double now, Period between)
    {
        if (isSplit && now == between.Start)
        {
            solver.Rehearse(now, between.Length);
        }

        return solver.WantedStep > 0 ? solver.NextStep(now) : new(now, now);
    }

    protected override double Move(Period step, Period between) => solver.Advance(step.Start, between.Length);
}
