using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Transport;
using Suft3D.Transport.Porous;

namespace Suft3D.Simulations;

/// <summary>A run's flow and transport solvers, kept in step. Flow leads by one step, and transport catches up.</summary>
internal sealed class Solvers(Model model, WorkTeam team, Action<string> notify, CancellationToken cancellation)
{
    private double time;

    public FlowSolver Flow { get; } = new(new FlowState(model.Discretize(team), model.Materials), model.Flow, model.FlowSettings, team, notify, cancellation);

    public PoreWater? PoreWater { get; private set; }

    public TransportSolver? Transport { get; private set; }

    public IReadOnlyList<Plume> Plumes => Transport?.Plumes ?? [];

    /// <summary>The time that both have reached (s).</summary>
    public double Time => time;

    public SolverCounts Counts => new(Flow.Steps, Transport?.Steps ?? 0, Flow.NonlinearIterations, Flow.LinearIterations, Transport?.LinearIterations ?? 0);

    public void Start()
    {
        Flow.Start();
        StartTransport();
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("time", ref time);
        Flow.Sync(saved);
        if (saved.IsRestoring)
        {
            StartTransport();
        }

        PoreWater?.Sync(saved);
        Transport?.Sync(saved);
    }

    /// <summary>Takes one step within the time between two stops.</summary>
    public void Advance(Period between)
    {
        if (time == Flow.Step.Period.End)
        {
            Flow.Advance(between);
            PoreWater?.Follow();
        }

        time = Transport?.Advance(time, between.Length) ?? Flow.Step.Period.End;
    }

    /// <summary>The mean concentration in some parts' immobile water, or the node's mobile one if they have none.</summary>
    public double ImmobileConcentration(Plume plume, int node, int firstPart, int endPart)
    {
        double mass = 0, water = 0;
        for (int part = firstPart; part < endPart; part++)
        {
            for ((int store, int end) = PoreWater!.ImmobileStores(part); store < end; store++)
            {
                double volume = PoreWater.Carrier.Water(store, time - Flow.Step.Period.Start);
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
