using Suft3D.Capture;
using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Particles;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>The flow and transport solvers of a mesh, kept in step. Flow leads by one step, and transport catches up.</summary>
internal sealed class GroundSolvers(GroundModel model, WorkTeam team, RunObserver observer, CancellationToken cancellation) : Solvers
{
    /// <summary>Solutes are checked for sinking at every stop, and once in so many steps.</summary>
    private const int InspectEvery = 8;

    /// <summary>The error of the water balance in a row, as a share of the water that has moved.</summary>
    private const double ReportedBalance = 2e-7;

    /// <summary>As a share of the run. It is the default spacing of rows, so that asking for more of them never gives longer steps.</summary>
    private const double LongestStride = 0.01;

    private readonly ProfileRecorder profiles = new(model);

    public FlowSolver Flow { get; } =
        new(new FlowState(model.Discretize(team), model.Materials, model.HasDensity), model.Flow, SettingsOf(model), team, observer.OnNotice, cancellation);

    public GroundTransport? Transport { get; private set; }

    /// <summary>The heads from which drawdown counts, in the order of its columns (m).</summary>
    public List<double> StartingHeads { get; } = [];

    public override Communicator Ranks => model.Ranks;

    public override RankLoad[] Loads =>
        Flow.State.Halo is { IsShared: true } halo ? Ranks.AllGather(new RankLoad(halo.OwnedCount, halo.Ghosts.Length, halo.NeighbourCount, Ranks.Traffic.Exchanges, Ranks.Traffic.Sums)) : [];

    public override IReadOnlyList<TakenProfile> Profiles => profiles.Taken;

    public PoreWater? PoreWater => Transport?.Pores;

    public override IReadOnlyList<ICarriedSolute> Plumes => Transport?.Plumes ?? [];

    public override ParticleResults? Particles => Transport?.Particles;

    public override SolverCounts Counts =>
        new(Flow.Steps, Transport?.Counts.Steps ?? 0, Flow.NonlinearIterations, Flow.LinearIterations, Transport?.Counts.LinearIterations ?? 0);

    public override double Stride => Math.Min(LongestStride * model.EndTime, Math.Min(Flow.WantedStep, Transport?.Stride ?? double.PositiveInfinity));

    public override bool StridesOnlyStraight => true;

    public override int NegativeCouplings => Flow.State.Graph.NegativeCouplings;

    public override IEnumerable<ThickCell> ThickCells => Flow.ThickCells.Found;

    public override IEnumerable<(string Solute, double Contrast)> SinkingSolutes => Sinking.Found;

    public override double WaterBalanceError => Flow.Budget.Error().Share;

    private SinkingCheck Sinking => field ??= new(Flow.State, model.Solutes);

    private CaptureRecorder? Capture => field ??= model.CaptureZones.Count > 0 ? new(model.CaptureZones, Flow, model.Flow, team) : null;

    public override (Recorder Series, Recorder Budget) CreateRecorders() =>
        (Recorder.Of(this, GroundSeries.Of(model)), Recorder.Of(this, GroundBudget.Of(model, Flow.Step.Ports)));

    public override IReadOnlyList<NodeField> Fields() => GroundFields.Of(model, this);

    public override (Vector3D Place, string Material) Locate(int node)
    {
        int host = Flow.State.Graph[PoreWater?.Layers.WholeOf(node) ?? node].Host;
        return (model.Mesh.Nodes[host], model.Materials[Flow.State.Graph.PartsOf(host)[0].Material].Name);
    }

    public override void Start()
    {
        if (model.HasDensity)
        {
            DenseTransport.Prepare(model, Flow.State, team);
        }

        Flow.Start(observer.OnSteadyProgress);
        Transport = CreateTransport();
        Transport?.Start();
        Capture?.Start();
        double[] heads = [.. GroundSeries.DrawnDown(model).Select(head => head.ShareOf(this, Ranks))];
        Ranks.Reduce(heads, Reduction.Sum);
        StartingHeads.AddRange(heads);
    }

    public override void Sync(SavedState saved)
    {
        base.Sync(saved);
        Flow.Sync(saved);
        if (saved.IsRestoring)
        {
            Transport = CreateTransport();
        }

        PoreWater?.Sync(saved);
        Transport?.Sync(saved, Time);
        Sinking.Sync(saved);
        Capture?.Sync(saved);
        profiles.Sync(saved);
        if (model.HasDrawdown)
        {
            saved.Sync("starting_heads", StartingHeads);
        }
    }

    public override void Approach(Closure closure) =>
        Flow.BalanceTolerance = closure switch
        {
            Closure.Final => Convergence.TightBalance,
            Closure.Reported => ReportedBalance,
            _ => null,
        };

    public override bool TryStride(Period between) => AdvanceFlow(between, inOneStep: true);

    public override void Advance(Period between)
    {
        if (Time == Flow.Step.Period.End && Transport?.MovesFlow != true)
        {
            AdvanceFlow(between, inOneStep: false);
        }

        Time = Transport?.Advance(Time, between) ?? Flow.Step.Period.End;
        Capture?.Follow();
        if (Transport?.Counts.Steps % InspectEvery == 0)
        {
            Sinking.Inspect(Plumes);
        }
    }

    public override void Arrive(Stop stop)
    {
        Transport?.Arrive(stop);
        Sinking.Inspect(Plumes);
        if (stop.WritesProfiles)
        {
            profiles.Take(this, stop);
        }
    }

    public override RunResult Conclude(RunResult result) =>
        result with
        {
            Zones = Capture?.Find(cancellation) ?? [],
            WaterTable = model.MapsWaterTable ? MapWaterTable() : null,
        };

    public override void Refresh() => Transport?.Refresh(Time);

    public override void StartRow() => Transport?.StartRow();

    public override void Dispose()
    {
        Transport?.Dispose();
        base.Dispose();
    }

    /// <summary>In a node's mobile water.</summary>
    public double Concentration(ICarriedSolute plume, int node) => PoreWater!.Layers.Mean(plume.Now.Concentration, node);

    /// <summary>The mean concentration in some parts' immobile water, or the node's mobile one if they have none.</summary>
    public double ImmobileConcentration(ICarriedSolute plume, int node, int firstPart, int endPart)
    {
        double mass = 0,
            water = 0;
        for (int part = firstPart; part < endPart; part++)
        {
            for ((int store, int end) = PoreWater!.ImmobileStores(part); store < end; store++)
            {
                double volume = PoreWater.Graph.Water(store, Time - Flow.Step.Period.Start);
                (mass, water) = (mass + (volume * PoreWater.Layers.Mean(plume.Now.Concentration, store)), water + volume);
            }
        }

        return water > 0 ? mass / water : Concentration(plume, node);
    }

    /// <summary>
    /// Dense solutes take the flow's steps, and set its density for the middle of each. Particles follow the flows of the cells at a step's end.
    /// So in both the step's mean flow must be its final one.
    /// </summary>
    private static FlowSettings SettingsOf(GroundModel model) =>
        model.FlowSettings with
        {
            IsSecondOrder = !model.HasDensity && model.Particles is null,
            LongestStep = Math.Min(model.FlowSettings.LongestStep, model.HasDensity ? model.TransportSettings.LongestStep : double.PositiveInfinity),
        };

    private Dictionary<int, double> MapWaterTable()
    {
        double[] nearEach = Ranks.IsShared ? WaterTable.NearEach(Flow.State) : [];
        return model.Mesh.Surface.Nodes.Where(Flow.State.Halo.Knows).ToDictionary(node => node, node => WaterTable.Under(Flow.State, model.Mesh.Continua.Flowing(node), nearEach));
    }

    private bool AdvanceFlow(Period between, bool inOneStep)
    {
        if (!Flow.Advance(between, inOneStep))
        {
            return false;
        }

        DescribeCells();
        Transport?.Follow();
        return true;
    }

    private void DescribeCells()
    {
        if (model.Solutes.Count > 0)
        {
            Flow.DescribeCells(withCorners: model.Particles is not null);
        }
    }

    private GroundTransport? CreateTransport()
    {
        if (model.Solutes.Count == 0)
        {
            return null;
        }

        if (!model.Flow.IsSteady && !model.HasDensity && model.Particles is null)
        {
            Flow.TabulateCells();
        }

        DescribeCells();
        var pores = new PoreWater(Flow.State, Flow.Step, model.Flow.IsSteady, model.Solutes, team, observer.OnNotice, hasEdges: model.Particles is null);
        return model.Particles is { } settings ? new ParticleTransport(model, settings, Flow, pores, team, observer.OnNotice)
            : model.HasDensity ? new DenseTransport(model, Flow, pores, team)
            : new GridTransport(model, pores, team);
    }
}
