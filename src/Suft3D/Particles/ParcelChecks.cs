using Suft3D.Forcing;

namespace Suft3D.Particles;

/// <summary>Says so, once, when parcels are too sparse to mix, or cross the model too quickly for the steps in which they mix and react.</summary>
internal sealed class ParcelChecks(Action<string> notify)
{
    /// <summary>Parcels should have neighbours for this share of their mixing. A few short steps, as between close stops, matter little.</summary>
    private const double WellServed = 0.8;
    private const int MostSparseSteps = 20;

    /// <summary>No more than this share of the parcels that bring solute through should do so in fewer than so many steps.</summary>
    private const double MostHasty = 0.1;
    private const int FewSteps = 4;

    /// <summary>So many parcels are judged at a time.</summary>
    private const int Sample = 1000;

    /// <summary>The sample so far: its number, its capacity, and the capacity of its hasty ones (m³). The number is -1 after the notice.</summary>
    private readonly double[] exits = new double[3];
    private int sparseSteps;

    public void Sync(SavedState saved)
    {
        saved.Sync("particles.warnings", ref sparseSteps);
        if (saved.Knows("particles.exits"))
        {
            saved.Sync("particles.exits", exits);
        }
    }

    public void NoteStep(double served)
    {
        sparseSteps += served < WellServed ? 1 : 0;
        if (served < WellServed && sparseSteps == MostSparseSteps)
        {
            notify(
                $"particles have neighbours for only {served:P0} of their mixing, so they mix and spread too little; raise particles.count, or lower particles.mixing"
            );
        }
    }

    public void NoteExit(in Particle parcel, Period step)
    {
        if (parcel.Born == 0 || exits[0] < 0)
        {
            return;
        }

        exits[0]++;
        exits[1] += parcel.Capacity;
        exits[2] += parcel.Time - parcel.Born < FewSteps * step.Length ? parcel.Capacity : 0;
        if (exits[0] == Sample)
        {
            double hasty = exits[2] / exits[1];
            Array.Clear(exits);
            if (hasty > MostHasty)
            {
                exits[0] = -1;
                notify($"{hasty:P0} of the parcels that bring solute through do so in under {FewSteps} steps, so they mix and react too coarsely; lower solver.max_step");
            }
        }
    }
}
