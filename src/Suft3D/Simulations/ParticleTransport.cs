using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Particles;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>Solutes on particles. Each particle decays by its own clock, and only reactions between solutes are split from transport.</summary>
internal sealed class ParticleTransport : GroundTransport
{
    /// <summary>Steps are also where a run can be saved or stopped, so it has at least so many.</summary>
    private const int LeastSteps = 20;

    /// <summary>Parcels mix and react between steps. They take at least so many in a run, and so many while the mobile water is renewed.</summary>
    private const int LeastParcelSteps = 200;
    private const int StepsInTurnover = 50;

    private readonly ParticleSolver solver;
    private readonly FirstOrderChain network;
    private readonly double longestStep;
    private readonly bool areParcels;

    public ParticleTransport(GroundModel model, ParticleSettings settings, FlowSolver flow, PoreWater pores, WorkTeam team, Action<string> notify)
        : base(pores)
    {
        network = FirstOrderChain.Of(model.Solutes, model.Reactions);
        areParcels = settings.AreParcels;
        longestStep = Math.Min(model.TransportSettings.LongestStep, model.EndTime / (areParcels ? LeastParcelSteps : LeastSteps));
        solver = new ParticleSolver(flow, model.Flow, pores, model.Solutes, network, settings, (model.EndTime, model.TransportSettings.LongestStep), team, notify);

        // In a checkpoint, the solutes' own decay counts as the first reaction.
        int first = model.Solutes.Any(solute => solute.Decay > 0) ? 1 : 0;
        Split(model, [.. model.Reactions.Index().Where(entry => !entry.Item.IsLinear).Select(entry => (first + entry.Index, entry.Item))], solver.ReactionCells);
    }

    public override IReadOnlyList<ICarriedSolute> Plumes => solver.Plumes;

    public override (long Steps, long LinearIterations) Counts => (solver.Steps, 0);

    public override ParticleResults Particles => solver.Results;

    public override void Start()
    {
        solver.Start();
        base.Start();
    }

    public override void Sync(SavedState saved, double now)
    {
        solver.Sync(saved);
        base.Sync(saved, now);
        CatchUp(saved, network, solver.ReactionCells, now);
    }

    public override void Follow()
    {
        base.Follow();
        solver.Follow();
    }

    public override void Arrive(Stop stop)
    {
        base.Arrive(stop);
        solver.Release(stop.Time, stop.Until);
        if (stop.IsReported)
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

    protected override Period Plan(double now, Period between) =>
        Period.Toward(Pores.Graph.Period.End, now, areParcels ? Math.Min(longestStep, solver.TurnoverTime / StepsInTurnover) : longestStep);

    protected override double Move(Period step, Period between)
    {
        solver.Advance(step);
        return step.End;
    }
}
