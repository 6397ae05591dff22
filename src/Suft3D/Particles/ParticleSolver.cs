using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Reactions;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Particles;

/// <summary>What only particles can tell: how long the mass took to each outlet, and which ways it went.</summary>
internal sealed record ParticleResults(long Born, IReadOnlyList<TravelTimes> TravelTimes, IReadOnlyList<ParticlePath> Paths);

/// <summary>Carries all solutes through the flow's steps on particles.</summary>
internal sealed class ParticleSolver
{
    private readonly CellWater water;
    private readonly NodeRouting routing;
    private readonly Swarm swarm;
    private readonly Binning binning;
    private readonly PathRecorder paths;
    private readonly ParticlePlume[] plumes;
    private readonly ParticleSources sources;
    private readonly ParticleDecay decay;
    private readonly MassTransfer? mixing;
    private readonly ParcelChecks checks;
    private readonly WorkTeam team;
    private readonly bool isSteady;
    private double releasedUntil = double.NegativeInfinity;
    private long steps;

    public ParticleSolver(
        FlowSolver flow,
        FlowProblem problem,
        PoreWater pores,
        IReadOnlyList<Solute> solutes,
        FirstOrderChain network,
        ParticleSettings settings,
        (double End, double LongestStep) time,
        WorkTeam team,
        Action<string> notify
    )
    {
        this.team = team;
        isSteady = problem.IsSteady;
        checks = new ParcelChecks(notify);
        var geometry = new CellGeometry(flow.State.Graph, flow.State.Exchanges.Walls);
        (water, swarm) = (new CellWater(geometry, flow.State, flow.Step, pores, team), new Swarm(solutes.Count));
        (routing, binning) = (new NodeRouting(water, flow.Step, team), new Binning(water, swarm, settings.AreParcels, team));
        paths = new PathRecorder(geometry.Mesh, settings.Paths, (long)settings.Count * (settings.AreParcels ? 1 : solutes.Count));
        plumes = new ParticlePlume[solutes.Count];
        foreach ((int index, Solute solute) in solutes.Index())
        {
            (int kind, SoluteSources entering) = (
                solutes.Index().First(other => other.Item.MovesLike(solute)).Index,
                new SoluteSources(solute, pores.Graph)
            );
            RandomWalk walk =
                kind < index
                    ? plumes[kind].Walk
                    : new(water, routing, new Mobility(water, solute, entering, settings, time.End, time.LongestStep), paths);
            plumes[index] = new ParticlePlume(solute, kind, walk, entering, pores.Graph, time.End);
        }

        var injector = new Injector(swarm, geometry, routing, paths, settings.Random);
        sources = settings.AreParcels
            ? new ParcelSources(water, injector, swarm, plumes, binning, problem.Boundaries, settings.Count, time.End)
            : new TracerSources(water, injector, swarm, plumes, problem.Boundaries, settings.Count, time.End);
        mixing = settings.AreParcels ? new MassTransfer(swarm, plumes[0].Walk.Mobility.Mixing, geometry.Mesh, team) : null;
        decay = new ParticleDecay(swarm, plumes, network, time.End);
        ReactionCells = new ParticleReactionCells(swarm, binning, plumes);
    }

    public IReadOnlyList<ParticlePlume> Plumes => plumes;

    public ReactionCells ReactionCells { get; }

    public long Steps => steps;

    /// <summary>For parcels: the time in which the present inflow would renew all that is mobile (s).</summary>
    public double TurnoverTime => plumes[0].Walk.Mobility.MobileCapacity / water.Pores.Graph.Inflow.Sum();

    public ParticleResults Results => new(swarm.Born, [.. plumes.SelectMany(plume => plume.TravelTimes).Where(times => times.Mass > 0)], paths.Paths);

    public void Start()
    {
        ReadFlow();
        sources.Start();
        Count(0);
        Array.ForEach(plumes, plume => plume.Budget.Open(plume.Now.Mass));
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("particles.released_until", ref releasedUntil);
        saved.Sync("particles.steps", ref steps);
        checks.Sync(saved);
        swarm.Sync(saved);
        paths.Sync(saved);
        sources.Sync(saved);
        mixing?.Sync(saved);
        Array.ForEach(plumes, plume => plume.Sync(saved));
        if (saved.IsRestoring)
        {
            ReadFlow();
        }
    }

    /// <summary>Takes up the step that flow has just made.</summary>
    public void Follow()
    {
        if (!isSteady)
        {
            ReadFlow();
        }
    }

    public void Advance(Period period)
    {
        // Parcels take up a release where they are, so they get half before they move and half after.
        double early = mixing is null ? 1 : 0.5;
        sources.Admit(period);
        Release(release => early * release.RateIn(period) * period.Length, period);
        decay.Advance(period, team);
        swarm.RemoveExited(index => BookExit(index, period));
        Array.ForEach(plumes, plume => plume.BookWater(period.Length));
        if (mixing is not null)
        {
            checks.NoteStep(mixing.Apply(period.Length));
            Release(release => (1 - early) * release.RateIn(period) * period.Length, period);
        }

        steps++;
    }

    /// <summary>Makes the instantaneous releases that are due at a stop, which stands for all times up to <paramref name="until"/>.</summary>
    public void Release(double now, double until)
    {
        Release(release => release.FallsDue(new(releasedUntil, until)) ? release.Mass : 0, new(now, now));
        releasedUntil = until;
    }

    /// <summary>Brings each plume's <see cref="ParticlePlume.Now"/> up to date.</summary>
    public void Count(double now)
    {
        binning.Locate();
        foreach ((int solute, ParticlePlume plume) in plumes.Index())
        {
            binning.Count(solute, plume.Walk.Mobility, plume.Now, now - water.Pores.Graph.Period.Start);
        }
    }

    private void BookExit(int index, Period period)
    {
        bool carriesSolute = false;
        for (int solute = 0; solute < plumes.Length; solute++)
        {
            plumes[solute].BookExit(swarm.Items[index], swarm.Mass[solute][index]);
            carriesSolute |= swarm.Mass[solute][index] > 0;
        }

        if (mixing is not null && carriesSolute)
        {
            checks.NoteExit(swarm.Items[index], period);
        }
    }

    private void Release(Func<Release, double> massOf, Period period)
    {
        foreach ((int solute, ParticlePlume plume) in plumes.Index())
        {
            foreach ((Release release, NodeShares place) in plume.Sources.Releases.Where(entry => massOf(entry.Release) > 0))
            {
                sources.Release(solute, place, massOf(release), period);
                plume.Budget.Totals[SoluteBudget.Released] += massOf(release);
            }
        }
    }

    private void ReadFlow()
    {
        water.Follow();
        routing.Follow();
        foreach (ParticlePlume plume in plumes.DistinctBy(plume => plume.Kind))
        {
            plume.Walk.Mobility.Follow(team);
        }
    }
}
