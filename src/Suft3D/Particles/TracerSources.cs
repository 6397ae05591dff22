using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>Particles that carry mass alone, and enter only where it does. A solute's initial mass, its releases and each of its ports share its count.</summary>
internal sealed class TracerSources : ParticleSources
{
    private readonly IReadOnlyList<Boundary> boundaries;
    private readonly double[] counts;
    private readonly Dictionary<int, TimeSeries>[] fixedValues;

    /// <summary>For each port that brings a solute: its dose over the run, its dose so far, and the mass that this has brought.</summary>
    private readonly (int Solute, int Port, double Total, double[] SoFar)[] inlets;

    public TracerSources(
        CellWater water,
        Injector injector,
        Swarm swarm,
        ParticlePlume[] plumes,
        IReadOnlyList<Boundary> boundaries,
        int count,
        double endTime
    )
        : base(water, injector, swarm, plumes)
    {
        this.boundaries = boundaries;
        fixedValues = Array.ConvertAll(plumes, plume => plume.Sources.Fixed.ToDictionary(held => held.Node, held => held.Value));
        inlets =
        [
            .. from solute in Enumerable.Range(0, plumes.Length)
            from port in Enumerable.Range(0, Ports.Count)
            let times = plumes[solute]
                .Sources.InflowAt(port)
                .Times.Concat(boundaries[port].Supply?.Times ?? [])
                .Where(time => time > 0 && time < endTime)
                .Append(0)
                .Append(endTime)
                .Order()
                .ToArray()
            where
                plumes[solute].Sources.InflowAt(port).Highest > 0
                || Ports[port].Nodes.Any(node => fixedValues[solute].GetValueOrDefault(node)?.Highest > 0)
            select (solute, port, times.Zip(times.Skip(1), (start, end) => Dose(solute, port, new(start, end))).Sum(), new double[2]),
        ];
        counts =
        [
            .. plumes.Select(
                (plume, solute) =>
                    (double)count
                    / Math.Max(
                        1,
                        inlets.Count(inlet => inlet.Solute == solute && inlet.Total > 0)
                            + (plume.Solute.Initial is null ? 0 : 1)
                            + Math.Sign(plume.Solute.Releases.Count)
                    )
            ),
        ];
    }

    public override void Start()
    {
        foreach ((int solute, ParticlePlume plume) in Plumes.Index())
        {
            if (plume.Solute.Initial is { } initial)
            {
                Scatter(
                    solute,
                    Injector.Everywhere(Water, plume.Walk.Mobility, (node, material) => initial(Water.Geometry.Mesh.Nodes[node], material)),
                    _ => counts[solute],
                    Period.AtStart
                );
            }
        }
    }

    /// <summary>The mass still to come through a port is not known, so it is taken to go with the dose as it has so far.</summary>
    public override void Admit(Period period)
    {
        foreach ((int solute, int port, double total, double[] soFar) in inlets)
        {
            TimeSeries inflow = Plumes[solute].Sources.InflowAt(port);
            soFar[0] += Dose(solute, port, period);
            double mass = Scatter(
                solute,
                Inflow(port, period, node => fixedValues[solute].GetValueOrDefault(node, inflow).Mean(period))
                    .Concat(Dispersing(solute, port, period)),
                mass => counts[solute] * (total > 0 ? soFar[0] / total : 0) * mass / (soFar[1] + mass),
                period
            );
            soFar[1] += mass;
            Plumes[solute].Budget.Totals[SoluteBudget.In(port)] += mass;
        }
    }

    /// <summary>A point release starts at its node. A screen's fills the control volumes along it.</summary>
    public override void Release(int solute, NodeShares place, double mass, Period period)
    {
        (CellGeometry geometry, Motion[] motions) = (Water.Geometry, Plumes[solute].Walk.Mobility.Cells);
        double all = Plumes[solute].Solute.Releases.Sum(release => release.Mass);
        Scatter(
            solute,
            place.Nodes.Zip(place.Weights).SelectMany(share => Around(share.First, mass * share.Second)),
            _ => counts[solute] * mass / all,
            period
        );

        IEnumerable<Birthplace> Around(int node, double amount)
        {
            int[] cells = Beside(node) == node ? [.. geometry.Mesh.CellsAround(node)] : [];
            double capacity = cells.Sum(Share);
            return cells
                .Select(cell => new Birthplace(
                    amount * Share(cell) / capacity,
                    place.Nodes.Length == 1 ? Origin.Point : Origin.Inside,
                    cell,
                    geometry.CornerStart[cell] + geometry.Mesh.NodesOf(cell).IndexOf(node)
                ))
                .DefaultIfEmpty(new Birthplace(amount, Origin.Port, node, Beside(node)));
        }

        double Share(int cell) => motions[cell].Capacity / geometry.Mesh.NodesOf(cell).Length;
    }

    public override void Sync(SavedState saved) =>
        Array.ForEach(inlets, inlet => saved.Sync($"particles.inlet.{inlet.Solute}.{inlet.Port}", inlet.SoFar));

    /// <summary>What is known ahead of the mass that a port brings in a period: its concentration, times its flow if that is given.</summary>
    private double Dose(int solute, int port, Period period) =>
        period.Length
        * Plumes[solute].Sources.InflowAt(port).Mean(period)
        * (Plumes[solute].Solute.Fixed.Any(held => held.Boundary == Ports[port].Name) ? 1 : Math.Max(boundaries[port].Supply?.Mean(period) ?? 1, 0));

    /// <summary>A fixed side takes every particle that jumps to it, and sends in those that would come from water at its concentration.</summary>
    private IEnumerable<Birthplace> Dispersing(int solute, int port, Period period)
    {
        (CellGeometry geometry, Mobility mobility) = (Water.Geometry, Plumes[solute].Walk.Mobility);
        return from side in mobility.FixedSides
               let corners = geometry.CornersOf(side)
               from corner in Enumerable.Range(0, corners.Length)
               let node = geometry.Corners[geometry.CornerStart[geometry.Sides[side].Cell] + corners[corner]].Node
               where mobility.FixedPort(node) == port
               select new Birthplace(
                   period.Length * mobility.Impacts(side) / corners.Length * fixedValues[solute][node].Mean(period),
                   Origin.Side,
                   side,
                   corner
               );
    }

    private double Scatter(int solute, IEnumerable<Birthplace> places, Func<double, double> countFor, Period period) =>
        Injector.Scatter(places, countFor, period, Plumes[solute].Walk, (Plumes[solute].Kind, solute), (index, mass, _) =>
            Swarm.Mass[solute][index] = mass
        );
}
