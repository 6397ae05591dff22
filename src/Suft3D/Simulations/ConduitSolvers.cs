using Suft3D.Conduits;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>A conduit's flows, and the same transport solver as a mesh has.</summary>
internal sealed class ConduitSolvers(ConduitModel model, WorkTeam team) : Solvers
{
    public ConduitFlow Flow { get; } = new(model.Grid, new ConduitGraph(model.Grid, team));

    public override IReadOnlyList<ICarriedSolute> Plumes => Transport?.Plumes ?? [];

    public override SolverCounts Counts => new(0, Transport?.Steps ?? 0, 0, 0, Transport?.LinearIterations ?? 0);

    public override double Stride => Transport!.WantedStep;

    public override double WaterBalanceError => Flow.BalanceError;

    private TransportSolver? Transport { get; set; }

    public override (Recorder Series, Recorder Budget) CreateRecorders() =>
        (Recorder.Of(this, ConduitProbes.Series(model)), Recorder.Of(this, ConduitProbes.Budget(model, Flow.Graph.Ports)));

    public override IReadOnlyList<NodeField> Fields() => ConduitProbes.Fields(model, this);

    public override (Vector3D Place, string Material) Locate(int node) =>
        model
            .Grid.Nodes.Where(place => place.Node == node)
            .Select(place => (new Vector3D(place.Distance, 0, 0), model.Grid.Zones[place.Zone].Name))
            .First();

    public override void Start()
    {
        Flow.Follow(Period.AtStart);
        Transport = new TransportSolver(Flow.Graph, model.TransportSettings, team);
        foreach (Solute solute in model.Solutes)
        {
            double[] initial = new double[Flow.Graph.CompartmentCount];
            foreach ((int node, int zone, double distance) in solute.Initial is null ? [] : model.Grid.Nodes)
            {
                initial[node] = solute.Initial!(new Vector3D(distance, 0, 0), zone);
                initial.AsSpan(Flow.Graph.StoreStart[node]..Flow.Graph.StoreStart[node + 1]).Fill(initial[node]);
            }

            Transport.Add(solute, initial, []);
        }
    }

    public override void Sync(SavedState saved)
    {
        base.Sync(saved);
        if (saved.IsRestoring)
        {
            Start();
        }

        Flow.Sync(saved);
        Transport!.Sync(saved);
    }

    public override void Advance(Period between)
    {
        if (Time == Flow.Graph.Period.End)
        {
            Flow.Follow(Flow.NextStep(between));
        }

        double before = Time;
        Time = Transport!.Advance(Time, between.Length);
        Flow.Book(Time - before);
    }

    public override void Arrive(Stop stop) => Transport!.Release(stop.Time, stop.Until);
}
