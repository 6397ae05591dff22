using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>Particles that are parcels of water. They fill the model, enter with all its inflow, and each holds every solute.</summary>
internal sealed class ParcelSources(CellWater water, Injector injector, Swarm swarm, ParticlePlume[] plumes, Binning binning, IReadOnlyList<Boundary> boundaries, int count, double endTime)
    : ParticleSources(water, injector, swarm, plumes)
{
    /// <summary>A source of solute whose water is given, such as a small leak, gets at least this share of the count in the run.</summary>
    private const double LeastShare = 0.1;

    /// <summary>By port: the integral of its supply over the run, if it brings solute.</summary>
    private readonly double[] supplies =
    [
        .. boundaries.Select((boundary, port) => plumes.Any(plume => plume.Sources.InflowAt(port).Highest > 0) ? Supplied(boundary.Supply, endTime) : 0),
    ];

    /// <summary>Of a parcel (m³).</summary>
    private double size;

    public override void Start()
    {
        CellGeometry geometry = Water.Geometry;
        double all = Scatter(
            Injector.Everywhere(Water, Plumes[0].Walk.Mobility, (_, _) => 1),
            _ => count,
            Period.AtStart,
            (solute, place) =>
                Plumes[solute]
                    .Solute.Initial?.Invoke(geometry.Mesh.Nodes[geometry.Corners[place.Corner].Node], Water.State.Graph.CellMaterials[place.Place])
                ?? 0
        );
        size = all / count;
    }

    public override void Admit(Period period)
    {
        foreach (int port in Enumerable.Range(0, Ports.Count))
        {
            double[] entering = Array.ConvertAll(Plumes, plume => plume.Sources.InflowAt(port).Mean(period));
            double least = supplies[port] > 0 ? LeastShare * count * period.Length * boundaries[port].Supply!.Mean(period) / supplies[port] : 0;
            double volume = Scatter(Inflow(port, period, _ => 1), volume => Math.Round(Math.Max(volume / size, least)), period, (solute, _) => entering[solute]);
            foreach ((int solute, ParticlePlume plume) in Plumes.Index())
            {
                plume.Budget.Totals[SoluteBudget.In(port)] += volume * entering[solute];
            }
        }
    }

    /// <summary>The mass dissolves in the parcels of each node's mobile water, or if there are none in the nearest.</summary>
    public override void Release(int solute, NodeShares place, double mass, Period period)
    {
        ILookup<int, int> parcels = Enumerable.Range(0, Swarm.Count).ToLookup(index => binning.CompartmentOf(Swarm.Items[index]));
        foreach ((int node, double share) in place.Nodes.Zip(place.Weights))
        {
            Vector3D at = Water.Geometry.Mesh.Nodes[Beside(node)];
            int[] takers = parcels.Contains(node)
                ? [.. parcels[node]]
                :
                [
                    .. Enumerable
                        .Range(0, Swarm.Count)
                        .OrderBy(index => (!Swarm.Items[index].IsMobile, (Swarm.Items[index].Position - at).Length))
                        .Take(1),
                ];
            double volume =
                takers.Length > 0
                    ? takers.Sum(index => Swarm.Items[index].Capacity)
                    : throw new RunFailure("no particle is left to take a release", node, "Raise particles.count.");
            Array.ForEach(takers, index => Swarm.Mass[solute][index] += mass * share * Swarm.Items[index].Capacity / volume);
        }
    }

    public override void Sync(SavedState saved) => saved.Sync("particles.size", ref size);

    private static double Supplied(TimeSeries? supply, double endTime)
    {
        double[] times = [.. (supply?.Times ?? []).Where(time => time > 0 && time < endTime).Append(0).Append(endTime).Order()];
        return times.Zip(times.Skip(1), (start, end) => (end - start) * Math.Max(supply?.Mean(new(start, end)) ?? 0, 0)).Sum();
    }

    private double Scatter(
        IEnumerable<Birthplace> places,
        Func<double, double> countFor,
        Period period,
        Func<int, Birthplace, double> concentration
    ) => Injector.Scatter(places, countFor, period, Plumes[0].Walk, (0, 0), (index, volume, place) =>
        {
            Swarm.Items[index].Capacity = volume;
            for (int solute = 0; solute < Plumes.Length; solute++)
            {
                Swarm.Mass[solute][index] = volume * concentration(solute, place);
            }
        });
}
