using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Particles;

internal enum Origin
{
    /// <summary>In one corner's share of a cell.</summary>
    Inside,

    /// <summary>With the water that enters a node.</summary>
    Port,

    /// <summary>At a cell's corner.</summary>
    Point,

    /// <summary>By dispersion, through a side whose concentration is fixed.</summary>
    Side,
}

/// <summary>Where some mass (kg) or water (m³) enters. The place is a cell, a node or a side, by its origin.</summary>
internal readonly record struct Birthplace(double Amount, Origin Origin, int Place, int Corner = 0, int Store = Particle.None);

/// <summary>Turns amounts that enter into particles of equal size.</summary>
internal sealed class Injector(Swarm swarm, CellGeometry geometry, NodeRouting routing, PathRecorder paths, RandomStream random)
{
    /// <summary>Every corner's share of mobile water and of each store, with the amount that a function gives for its volume.</summary>
    public IEnumerable<Birthplace> Everywhere(CellWater water, Mobility mobility, Func<int, int, double> perVolume)
    {
        for (int cell = 0; cell < geometry.Mesh.CellCount; cell++)
        {
            for (int corner = geometry.CornerStart[cell], end = geometry.CornerStart[cell + 1]; corner < end; corner++)
            {
                (int node, int part, double share) = geometry.Corners[corner];
                double amount = perVolume(node, water.State.Graph.CellMaterials[cell]);
                yield return new(amount * mobility.Cells[cell].Capacity / (end - geometry.CornerStart[cell]), Origin.Inside, cell, corner);
                for ((int store, int last) = water.Pores.Stores(part); store < last; store++)
                {
                    yield return new(amount * share * mobility.Capacity(store), Origin.Inside, cell, corner, store);
                }
            }
        }
    }

    /// <summary>
    /// Makes particles at random times within a period, and returns the amount that they stand for. Each place gets its due number to within one.
    /// <paramref name="load"/> is given each particle's place in the swarm, its amount and where it entered.
    /// </summary>
    public double Scatter(
        IEnumerable<Birthplace> places,
        Func<double, double> countFor,
        Period period,
        RandomWalk walk,
        (int Kind, int Solute) of,
        Action<int, double, Birthplace> load
    )
    {
        Birthplace[] all = [.. places.Where(place => place.Amount > 0)];
        double total = all.Sum(place => place.Amount);
        int count = total > 0 ? (int)Math.Max(Math.Ceiling(countFor(total) - 1e-6), 1) : 0;
        double offset = random.Branch("offset").Branch(swarm.Born).Uniform(),
            passed = 0;
        for (int made = 0, at = 0; made < count; made++)
        {
            while (at < all.Length - 1 && passed + all[at].Amount < total * (made + offset) / count)
            {
                passed += all[at++].Amount;
            }

            Particle particle = Bear(all[at], period, walk, of.Kind);
            paths.Offer(ref particle, swarm.Born, of.Solute);
            load(swarm.Add(particle), total / count, all[at]);
        }

        return total;
    }

    private Particle Bear(Birthplace place, Period period, RandomWalk walk, int kind)
    {
        var particle = new Particle
        {
            Random = random.Branch(swarm.Born),
            Store = place.Store,
            Corner = place.Corner,
            Kind = kind,
            Exit = Particle.None,
            Path = Particle.None,
        };
        particle.Born = particle.Time = period.Start + (period.Length * particle.Random.Uniform());
        (particle.Phase, particle.Survival) = (particle.Random.Uniform(), particle.Random.Exponential());
        switch (place.Origin)
        {
            case Origin.Inside:
                geometry.PutInCell(ref particle, place.Place, place.Corner);
                break;
            case Origin.Port:
                particle.Position = geometry.Mesh.Nodes[place.Corner];
                routing.Arrive(ref particle, place.Place);
                break;
            case Origin.Point:
                // Just inside, since on a cell's very edge rounding would pick its way.
                geometry.PutInCell(ref particle, place.Place, place.Corner);
                Vector3D corner = geometry.Place(place.Place, geometry.Corners[place.Corner].Node);
                particle.Position = corner + (1e-3 * (particle.Position - corner));
                break;
            default:
                geometry.PutOnSide(ref particle, place.Place, place.Corner);
                particle.Phase = 1;
                walk.Jump.Enter(ref particle, place.Place);
                break;
        }

        return particle;
    }
}
