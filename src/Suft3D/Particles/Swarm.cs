namespace Suft3D.Particles;

/// <summary>The particles in a model, and the mass of every solute on each (kg).</summary>
internal sealed class Swarm(int solutes)
{
    /// <summary>The numbers that describe one particle in a saved state.</summary>
    private const int Width = 15;

    private Particle[] items = [];
    private long born;

    public Particle[] Items => items;

    /// <summary>By solute and particle.</summary>
    public double[][] Mass { get; } = [.. Enumerable.Repeat<double[]>([], solutes)];

    public int Count { get; private set; }

    /// <summary>All that have ever entered.</summary>
    public long Born => born;

    /// <summary>Adds a particle with no mass, and returns its place.</summary>
    public int Add(in Particle particle)
    {
        if (Count == items.Length)
        {
            Array.Resize(ref items, Count + (Count / 2) + 64);
            for (int solute = 0; solute < Mass.Length; solute++)
            {
                Array.Resize(ref Mass[solute], items.Length);
            }
        }

        foreach (double[] mass in Mass)
        {
            mass[Count] = 0;
        }

        (items[Count], born) = (particle, born + 1);
        return Count++;
    }

    /// <summary>Takes out those that have left, in order.</summary>
    public void RemoveExited(Action<int> onExit)
    {
        int kept = 0;
        for (int index = 0; index < Count; index++)
        {
            if (items[index].Exit != Particle.None)
            {
                onExit(index);
            }
            else if (kept++ < index)
            {
                items[kept - 1] = items[index];
                foreach (double[] mass in Mass)
                {
                    mass[kept - 1] = mass[index];
                }
            }
        }

        Count = kept;
    }

    public void Sync(SavedState saved)
    {
        List<double> rows = [.. Enumerable.Range(0, saved.IsRestoring ? 0 : Count).SelectMany(Row)];
        saved.Sync("particles.swarm", rows);
        foreach (double[] row in saved.IsRestoring ? rows.Chunk(Width + Mass.Length) : [])
        {
            int index = Add(
                new Particle
                {
                    Position = new(row[0], row[1], row[2]),
                    Random = new(((ulong)row[3] << 32) | (ulong)row[4]),
                    Born = row[5],
                    Time = row[6],
                    Phase = row[7],
                    Survival = row[8],
                    Capacity = row[9],
                    Cell = (int)row[10],
                    Store = (int)row[11],
                    Corner = (int)row[12],
                    Kind = (int)row[13],
                    Path = (int)row[14],
                    Exit = Particle.None,
                }
            );
            for (int solute = 0; solute < Mass.Length; solute++)
            {
                Mass[solute][index] = row[Width + solute];
            }
        }

        saved.Sync("particles.born", ref born);
    }

    private double[] Row(int index)
    {
        Particle p = items[index];
        double[] motion = [p.Position.X, p.Position.Y, p.Position.Z, p.Random.State >> 32, (uint)p.Random.State, p.Born, p.Time, p.Phase, p.Survival];
        return [.. motion, p.Capacity, p.Cell, p.Store, p.Corner, p.Kind, p.Path, .. Mass.Select(mass => mass[index])];
    }
}
