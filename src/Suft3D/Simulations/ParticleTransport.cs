using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Particles;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>Solutes on particles. Their own decay is one more reaction.</summary>
internal sealed class ParticleTransport : GroundTransport
{
    private readonly ParticleSolver solver;
    private readonly double longestStep;

    public ParticleTransport(GroundModel model, ParticleSettings settings, FlowSolver flow, PoreWater pores, WorkTeam team, Action<string> notify)
        : base(pores)
    {
        Reaction[] reactions = model.Solutes.Any(solute => solute.Decay > 0)
            ? [FirstOrderChain.Of(model.Solutes), .. model.Reactions]
            : [.. model.Reactions];
        solver = new ParticleSolver(
            flow,
            model.Flow,
            pores,
            model.Solutes,
            settings,
            (model.EndTime, model.TransportSettings.LongestStep),
            team,
            notify
        );

        // Steps are also where a run can be saved or stopped.
        longestStep = Math.Min(model.SplittingStep(reactions), model.EndTime / (settings.AreParcels ? 200 : 20));
        Split(reactions, solver.ReactionCells);
    }

    public override IReadOnlyList<ICarriedSolute> Plumes => solver.Plumes;

    public override (long Steps, long LinearIterations) Counts => (solver.Steps, 0);

    public override ParticleResults Particles => solver.Results;

    public override void Start()
    {
        solver.Start();
        base.Start();
    }

    public override void Sync(SavedState saved)
    {
        solver.Sync(saved);
        base.Sync(saved);
    }

    public override void Follow()
    {
        base.Follow();
        solver.Follow();
    }

    public override void Arrive(Stop stop)
    {
        solver.Release(stop.Time, stop.Until);
        if (stop.WritesSeries || stop.WritesFields)
        {
            solver.Count(stop.Time);
            foreach (ParticlePlume plume in solver.Plumes)
            {
                plume.NoteExtremes();
            }
        }
    }

    public override void Refresh(double now) => solver.Count(now);

    public override void StartRow()
    {
        foreach (ParticlePlume plume in solver.Plumes)
        {
            plume.StartRow();
        }
    }

    protected override Period Plan(double now) => Period.Toward(Pores.Graph.Period.End, now, longestStep);

    protected override double Move(Period step, Period between)
    {
        solver.Advance(step);
        return step.End;
    }
}
