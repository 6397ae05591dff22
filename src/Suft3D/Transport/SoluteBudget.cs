using System.Numerics.Tensors;
using Suft3D.Decomposition;

namespace Suft3D.Transport;

/// <summary>A solute's sources and sinks since time 0 (kg, all positive), against the mass that the model holds.</summary>
internal sealed class SoluteBudget(int ports, double[] initialMass, Communicator ranks)
{
    public const int Released = 0,
        Produced = 1,
        Decayed = 2;

    private double initial = ranks.Sum(TensorPrimitives.Sum<double>(initialMass));

    /// <summary>The three lines named above, then what has entered and what has left at each port.</summary>
    public double[] Totals { get; } = new double[In(ports)];

    /// <summary>Where a rank books what happens on its own nodes between steps, until <see cref="Share"/>. On one machine, the totals themselves.</summary>
    public double[] Booked => field ??= ranks.IsShared ? new double[Totals.Length] : Totals;

    /// <summary>The same as the totals, for the trial step alone.</summary>
    public double[] Pending { get; } = new double[In(ports)];

    /// <summary>All the mass that the model has held or been supplied with.</summary>
    public double Given => Math.Abs(initial) + Supplied;

    private double Supplied
    {
        get
        {
            double supplied = Totals[Released] + Totals[Produced];
            for (int port = 0; port < ports; port++)
            {
                supplied += Totals[In(port)];
            }

            return supplied;
        }
    }

    public static int In(int port) => 3 + (2 * port);

    public static int Out(int port) => In(port) + 1;

    public void Sync(SavedState saved, string name)
    {
        saved.Sync($"{name}.budget", Totals);
        saved.Sync($"{name}.initial_mass", ref initial);
    }

    /// <summary>Takes another mass as that of time 0.</summary>
    public void Open(double[] mass) => initial = TensorPrimitives.Sum<double>(mass);

    public void Share()
    {
        if (ranks.IsShared)
        {
            ranks.Reduce(Booked, Reduction.Sum);
            TensorPrimitives.Add<double>(Totals, Booked, Totals);
            Array.Clear(Booked);
        }
    }

    public void Commit() => TensorPrimitives.Add<double>(Totals, Pending, Totals);

    /// <summary>The gain in mass less the net supply (kg), and the same as a share of the mass that moved.</summary>
    public (double Mass, double Share) Error(double[] mass)
    {
        double supplied = Supplied;
        double removed = Totals[Decayed];
        for (int port = 0; port < ports; port++)
        {
            removed += Totals[Out(port)];
        }

        // Where almost nothing crosses the boundaries, the rounding of the mass inside would be all of the error.
        double error = ranks.Sum(TensorPrimitives.Sum<double>(mass)) - initial - supplied + removed;
        return (error, error == 0 ? 0 : Math.Abs(error) / Math.Max(Math.Max(supplied, removed), 1e-5 * initial));
    }
}
