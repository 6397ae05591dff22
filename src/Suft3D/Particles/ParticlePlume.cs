using System.Numerics.Tensors;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>One solute on particles: its budget, its last binning, and what has crossed each port since the last row of results.</summary>
internal sealed class ParticlePlume(Solute solute, int kind, RandomWalk walk, SoluteSources sources, TransportGraph graph, double endTime) : ICarriedSolute
{
    /// <summary>By port: the water that has crossed since the last row (m³), and the mass that had crossed by then (kg).</summary>
    private readonly double[] crossedWater = new double[graph.Ports.Count],
        crossedBefore = new double[graph.Ports.Count];
    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;

    public Solute Solute => solute;

    /// <summary>The first solute that moves as this one does.</summary>
    public int Kind => kind;

    public RandomWalk Walk => walk;

    public SoluteSources Sources => sources;

    public SoluteField Now { get; } = new(graph.CompartmentCount);

    public SoluteBudget Budget { get; } = new(graph.Ports.Count, [], graph.Ranks);

    /// <summary>By port.</summary>
    public TravelTimes[] TravelTimes { get; } = [.. graph.Ports.Select(port => new TravelTimes(solute.Name, port.Name, endTime))];

    public (double Lowest, double Highest) Extremes => (lowest, highest);

    public double NumericalShare => 0;

    public NodeSet Reach { get; } = new(graph.NodeCount);

    /// <summary>Particles cross one at a time, so this is the mean since the last row. At a fixed boundary they also cross by dispersion, and give none.</summary>
    public double Crossing(int port, Period period) =>
        solute.Fixed.Any(held => held.Boundary == graph.Ports[port].Name) || crossedWater[port] == 0
            ? double.NaN
            : (Crossed(port) - crossedBefore[port]) / crossedWater[port];

    public void BookWater(double duration)
    {
        for (int port = 0; port < crossedWater.Length; port++)
        {
            crossedWater[port] += duration * TensorPrimitives.SumOfMagnitudes<double>(graph.Ports[port].Inflow);
        }
    }

    public void BookExit(in Particle particle, double mass)
    {
        Budget.Totals[SoluteBudget.Out(particle.Exit)] += mass;
        TravelTimes[particle.Exit].Add(particle.Time - particle.Born, mass);
    }

    public void StartRow()
    {
        for (int port = 0; port < crossedWater.Length; port++)
        {
            (crossedWater[port], crossedBefore[port]) = (0, Crossed(port));
        }
    }

    public void NoteExtremes() => (lowest, highest) = (Math.Min(lowest, Now.Concentration.Min()), Math.Max(highest, Now.Concentration.Max()));

    public void Sync(SavedState saved)
    {
        string name = $"solute.{solute.Name}";
        saved.Sync($"{name}.lowest", ref lowest);
        saved.Sync($"{name}.highest", ref highest);
        saved.Sync($"{name}.crossed_water", crossedWater);
        saved.Sync($"{name}.crossed_before", crossedBefore);
        Budget.Sync(saved, name);
        Array.ForEach(TravelTimes, times => times.Sync(saved));
    }

    private double Crossed(int port) => Budget.Totals[SoluteBudget.In(port)] + Budget.Totals[SoluteBudget.Out(port)];
}
