using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>
/// Mixing between neighbouring parcels, after equations 17 to 19 of Zeqiraj (2022). Two parcels swap water in proportion to their chance of
/// meeting, ν = exp(-sᵀ(Di + Dj)⁻¹s/(4Δt)). Each pair's weight is the same from both ends, so mass is conserved, and a parcel's add up to
/// at most 1, so no new extreme is made.
/// </summary>
internal sealed class MassTransfer(Swarm swarm, SymmetricTensor[] mixing, Mesh mesh, WorkTeam team)
{
    /// <summary>Pairs beyond this exponent are left out. They hold about 1 % of the variance.</summary>
    private const double Cutoff = 7;

    /// <summary>With more neighbours than this, parcels mix within random groups, so that the cost stays in proportion to their number.</summary>
    private const double Neighbours = 10;

    private readonly CellList list = new();
    private CellList.Box[] boxes = [];
    private int[] members = [];
    private Parcel[] parcels = [];
    private double[] density = [],
        concentrations = [];
    private double groups,
        duration;
    private Vector3D reach;

    /// <summary>Mixes the mobile parcels for a time. Returns the share of the mixing that they had neighbours for.</summary>
    public double Apply(double time)
    {
        (duration, Vector3D widest) = (time, mixing.Aggregate(default(Vector3D), (most, tensor) => Vector3D.Max(most, tensor.Diagonal)));
        if (widest.Length == 0)
        {
            return 1;
        }

        double least = 1e-3 * widest.Length;
        reach = new(Reach(widest.X), Reach(widest.Y), Reach(widest.Z));
        int count = Gather();
        (double neighbours, double served) = team.Sum(count, this, static (self, batch) => self.FindDensities(batch));
        team.For(count, this, static (self, batch) => self.Exchange(batch));
        groups = Math.Max(1, Math.Floor(groups) * neighbours / (Math.Max(count, 1) * Neighbours));
        return count > 0 ? served / count : 1;

        double Reach(double dispersion) =>
            Math.Max(Math.Sqrt(8 * Cutoff * time * (dispersion + (2 * least))), 1e-8 * (mesh.Highest - mesh.Lowest).Length);
    }

    public void Sync(SavedState saved) => saved.Sync("particles.groups", ref groups);

    private int Gather()
    {
        Vector3D extent = mesh.Highest - mesh.Lowest;
        groups =
            groups > 0
                ? groups
                : Math.Max(1, swarm.Count / (2 * Neighbours * (1 + (extent.X / reach.X)) * (1 + (extent.Y / reach.Y)) * (1 + (extent.Z / reach.Z))));
        (boxes, members) = (CompressedRows.Reserve(boxes, swarm.Count), CompressedRows.Reserve(members, swarm.Count));
        int count = 0,
            solutes = swarm.Mass.Length;
        for (int index = 0; index < swarm.Count; index++)
        {
            ref Particle particle = ref swarm.Items[index];
            if (particle.IsMobile && mixing[particle.Cell].Trace > 0)
            {
                Vector3D offset = particle.Position - mesh.Lowest;
                (members[count], boxes[count++]) = (
                    index,
                    new((int)(offset.X / reach.X), (int)(offset.Y / reach.Y), (int)(offset.Z / reach.Z), GroupOf(ref particle))
                );
            }
        }

        list.Sort(boxes.AsSpan(0, count));
        (parcels, density, concentrations) = (
            CompressedRows.Reserve(parcels, count),
            CompressedRows.Reserve(density, count),
            CompressedRows.Reserve(concentrations, count * solutes)
        );
        for (int place = 0; place < count; place++)
        {
            int index = members[list.Order[place]];
            ref Particle particle = ref swarm.Items[index];
            parcels[place] = new(boxes[list.Order[place]], particle.Position, particle.Capacity, particle.Cell, index);
            for (int solute = 0; solute < solutes; solute++)
            {
                concentrations[(place * solutes) + solute] = swarm.Mass[solute][index] / particle.Capacity;
            }
        }

        return count;
    }

    /// <summary>Parcels in fissures and in pipes keep to themselves.</summary>
    private int GroupOf(ref Particle particle)
    {
        Continuum continuum = mesh.Continua.Of(mesh.NodesOf(particle.Cell)[0]);
        return particle.Random.Below((int)groups) + ((int)groups * (continuum is Continuum.Fissures or Continuum.Pipe ? (int)continuum : 0));
    }

    /// <summary>A parcel's density is the water that it meets. Dividing by it stands for equation 18's denominator, and holds near boundaries too.</summary>
    private SumPair FindDensities(Batch batch)
    {
        (List<(int Place, double Chance)> met, double neighbours, double served) = ([], 0, 0);
        for (int place = batch.From; place < batch.To; place++)
        {
            double water = 0,
                own = parcels[place].Capacity;
            foreach ((int other, double chance) in Meet(place, met))
            {
                (water, neighbours) = (water + (chance * parcels[other].Capacity), neighbours + chance);
            }

            (density[place], served) = (Math.Max(water, own), served + Math.Min(water / own, 1));
        }

        return new(neighbours, served);
    }

    private void Exchange(Batch batch)
    {
        (List<(int Place, double Chance)> met, int solutes) = ([], swarm.Mass.Length);
        for (int place = batch.From; place < batch.To; place++)
        {
            foreach ((int other, double chance) in Meet(place, met))
            {
                double swapped = parcels[place].Capacity * parcels[other].Capacity * chance / (density[place] + density[other]);
                for (int solute = 0; solute < solutes; solute++)
                {
                    swarm.Mass[solute][parcels[place].Index] +=
                        swapped * (concentrations[(other * solutes) + solute] - concentrations[(place * solutes) + solute]);
                }
            }
        }
    }

    private List<(int Place, double Chance)> Meet(int place, List<(int Place, double Chance)> met)
    {
        met.Clear();
        Parcel own = parcels[place];
        (int x, int y, int cell, SymmetricTensor metric) = (mesh.Dimension > 1 ? 1 : 0, mesh.Dimension > 2 ? 1 : 0, -1, default);
        for (int k = 0; k < 3 * (1 + (2 * x)) * (1 + (2 * y)); k++)
        {
            CellList.Box box = own.Box with
            {
                Z = own.Box.Z + (k % 3) - 1,
                X = own.Box.X + (x * ((k / 3 % 3) - 1)),
                Y = own.Box.Y + (y * ((k / 9) - 1)),
            };
            for ((int other, int end) = list.Near(box); other < end; other++)
            {
                ref readonly Parcel near = ref parcels[other];
                Vector3D s = near.Position - own.Position;
                if (Math.Abs(s.X) < reach.X && Math.Abs(s.Y) < reach.Y && Math.Abs(s.Z) < reach.Z && near.Box == box && other != place)
                {
                    if (near.Cell != cell)
                    {
                        // A trace of isotropy lets a tensor of lower rank be inverted.
                        SymmetricTensor sum = mixing[own.Cell] + mixing[cell = near.Cell];
                        metric = 0.25 / duration * (sum + SymmetricTensor.Isotropic(1e-3 * sum.Trace)).Inverse();
                    }

                    if (s.Dot(metric * s) is < Cutoff and double exponent)
                    {
                        met.Add((other, Math.Exp(-exponent)));
                    }
                }
            }
        }

        return met;
    }

    private readonly record struct Parcel(CellList.Box Box, Vector3D Position, double Capacity, int Cell, int Index);
}
