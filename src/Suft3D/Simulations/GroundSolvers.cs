using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>The flow and transport solvers of a mesh, kept in step. Flow leads by one step, and transport catches up.</summary>
internal sealed class GroundSolvers(GroundModel model, WorkTeam team, Action<string> notify, CancellationToken cancellation) : Solvers
{
    public FlowSolver Flow { get; } =
        new(new FlowState(model.Discretize(team), model.Materials), model.Flow, model.FlowSettings, team, notify, cancellation);

    public PoreWater? PoreWater { get; private set; }

    public override SolverCounts Counts =>
        new(Flow.Steps, Transport?.Steps ?? 0, Flow.NonlinearIterations, Flow.LinearIterations, Transport?.LinearIterations ?? 0);

    public override int NegativeCouplings => Flow.State.Graph.NegativeCouplings;

    public override double WaterBalanceError => Flow.Budget.Error().Share;

    public override (Recorder Series, Recorder Budget) CreateRecorders() =>
        (Recorder.Of(this, GroundSeries.Of(model)), Recorder.Of(this, GroundBudget.Of(model, Flow.Step.Ports)));

    public override IReadOnlyList<NodeField> Fields() => GroundFields.Of(this);

    public override (Vector3D Place, string Material) Locate(int node)
    {
        node = node < model.NodeCount ? node : Flow.State.Graph.Pattern.Neighbours(node)[0];
        return (model.Mesh.Nodes[node], model.Materials[Flow.State.Graph.PartsOf(node)[0].Material].Name);
    }

    public override void Start()
    {
        Flow.Start();
        StartTransport();
    }

    public override void Sync(SavedState saved)
    {
        base.Sync(saved);
        Flow.Sync(saved);
        if (saved.IsRestoring)
        {
            StartTransport();
        }

        PoreWater?.Sync(saved);
        Transport?.Sync(saved);
    }

    public override void Advance(Period between)
    {
        if (Time == Flow.Step.Period.End)
        {
            Flow.Advance(between);
            PoreWater?.Follow();
        }

        Time = Transport?.Advance(Time, between.Length) ?? Flow.Step.Period.End;
    }

    /// <summary>The mean concentration in some parts' immobile water, or the node's mobile one if they have none.</summary>
    public double ImmobileConcentration(Plume plume, int node, int firstPart, int endPart)
    {
        double mass = 0,
            water = 0;
        for (int part = firstPart; part < endPart; part++)
        {
            for ((int store, int end) = PoreWater!.ImmobileStores(part); store < end; store++)
            {
                double volume = PoreWater.Carrier.Water(store, Time - Flow.Step.Period.Start);
                (mass, water) = (mass + (volume * plume.Now.Concentration[store]), water + volume);
            }
        }

        return water > 0 ? mass / water : plume.Now.Concentration[node];
    }

    private void StartTransport()
    {
        if (model.Solutes.Count == 0)
        {
            return;
        }

        PoreWater = new PoreWater(Flow.State, Flow.Step, model.Flow.IsSteady, model.Solutes, team, notify);
        Transport = new TransportSolver(PoreWater.Carrier, model.TransportSettings, team);
        foreach (Solute solute in model.Solutes)
        {
            Transport.Add(solute, PoreWater.InitialConcentrations(solute), PoreWater.Sorbents(solute));
        }
    }
}
