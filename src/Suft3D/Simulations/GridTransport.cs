using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>Solutes on the control volumes.</summary>
internal sealed class GridTransport : GroundTransport
{
    private readonly TransportSolver solver;

    public GridTransport(GroundModel model, PoreWater pores, WorkTeam team)
        : base(pores)
    {
        solver = new TransportSolver(pores.Graph, model.TransportSettings with { LongestStep = model.SplittingStep(model.Reactions) }, team);
        foreach (Solute solute in model.Solutes)
        {
            solver.Add(solute, pores.InitialConcentrations(solute), pores.Sorbents(solute), model.Reactions.Count > 0);
        }

        Split(model.Reactions, new GridReactionCells(pores.Graph, solver.Plumes));
    }

    public override IReadOnlyList<ICarriedSolute> Plumes => solver.Plumes;

    public override (long Steps, long LinearIterations) Counts => (solver.Steps, solver.LinearIterations);

    public override void Sync(SavedState saved)
    {
        solver.Sync(saved);
        base.Sync(saved);
    }

    public override void Arrive(Stop stop) => solver.Release(stop.Time, stop.Until);

    protected override Period Plan(double now) =>
        solver.WantedStep > 0 ? Period.Toward(Pores.Graph.Period.End, now, solver.WantedStep) : new(now, now);

    protected override double Move(Period step, Period between) => solver.Advance(step.Start, between.Length);
}
