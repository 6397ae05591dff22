using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Volumes since time 0 through one port (m³). All are positive.</summary>
internal readonly record struct PortVolumes(double In, double Out, double Evaporation, double Runoff)
{
    public double Net => In - Out - Evaporation;
}

/// <summary>Compares the water that the heads account for with the water that has crossed the boundaries.</summary>
internal sealed class WaterBudget(FlowState state, FlowStep step, bool isSteady)
{
    /// <summary>An error is measured against at least this share of the stored water, a millionth of which is its rounding.</summary>
    private const double LeastMoved = 1e-7;

    private readonly double[] volumes = new double[4 * step.Ports.Count];

    /// <summary>What one step adds to those, and last what it adds to the noise.</summary>
    private readonly double[] booked = new double[(4 * step.Ports.Count) + 1];
    private readonly double[] initial = new double[step.Water.Length];
    private double noise,
        initialElasticWater;

    /// <summary>The water that nodes have gained and lost, and that they began with (m³). Under steady flow it is measured once.</summary>
    private (double Gained, double Lost, double Held)? steadyStorage;

    public double InitialElasticWater => initialElasticWater;

    /// <summary>The larger of all that has entered and all that has left (m³).</summary>
    public double Moved
    {
        get
        {
            double entered = 0,
                left = 0;
            for (int port = 0; port < step.Ports.Count; port++)
            {
                (entered, left) = (entered + this[port].In, left + this[port].Out + this[port].Evaporation);
            }

            return Math.Max(entered, left);
        }
    }

    public PortVolumes this[int port] => new(volumes[4 * port], volumes[(4 * port) + 1], volumes[(4 * port) + 2], volumes[(4 * port) + 3]);

    /// <summary>The gain in storage less the net inflow (m³), and the same as a share of the water that moved.</summary>
    public (double Volume, double Share) Error()
    {
        (double gained, double lost, double held) = isSteady ? steadyStorage ??= MeasureStorage() : MeasureStorage();
        double inflow = 0;
        for (int port = 0; port < step.Ports.Count; port++)
        {
            inflow += this[port].Net;
        }

        // In water at rest both the error and the movement are rounding, and their ratio would mean nothing.
        double error = gained - lost - inflow,
            moved = Math.Max(Moved, Math.Max(gained, lost));
        return (
            error,
            error == 0 ? 0 : Math.Abs(error) / Math.Max(moved, (1e6 * noise) + (LeastMoved * held))
        );
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("water.volumes", volumes);
        state.Halo.Sync(saved, "water.initial", initial);
        saved.Sync("water.noise", ref noise);
        saved.Sync("water.initial_elastic", ref initialElasticWater);
    }

    public void Open()
    {
        state.Storage.Stored.CopyTo(initial, 0);
        initialElasticWater = state.Storage.ElasticWater();
    }

    /// <summary>Leaves out of the balance a change in what the heads account for that no water made.</summary>
    public void Rebase(double[] storedEarlier)
    {
        for (int node = 0; node < initial.Length; node++)
        {
            initial[node] += state.Storage.Stored[node] - storedEarlier[node];
        }
    }

    public void Book(FlowEquations equations)
    {
        double length = step.Period.Length;
        booked[^1] = 0;
        for (int index = 0; index < step.Ports.Count; index++)
        {
            Port port = step.Ports[index];
            double entering = 0,
                leaving = 0;
            for (int k = 0; k < port.Nodes.Length; k++)
            {
                (entering, leaving) = (entering + double.MaxNative(port.Inflow[k], 0), leaving + double.MaxNative(-port.Inflow[k], 0));
                booked[^1] += state.IsFree(port.Nodes[k]) ? 0 : length * equations.Noise(port.Nodes[k]);
            }

            booked[4 * index] = length * entering;
            booked[(4 * index) + 1] = length * leaving;
            booked[(4 * index) + 2] = length * Sums.Of(port.Evaporation);
            booked[(4 * index) + 3] = length * Sums.Of(port.Runoff);
        }

        state.Ranks.Reduce(booked, Reduction.Sum);
        noise += booked[^1];
        for (int line = 0; line < volumes.Length; line++)
        {
            volumes[line] += booked[line];
        }
    }

    private (double Gained, double Lost, double Held) MeasureStorage()
    {
        double[] stored = state.Storage.Stored;
        double gained = 0;
        double lost = 0;
        double held = 0;
        foreach (Batch owned in state.Halo.Owned)
        {
            for (int node = owned.From; node < owned.To; node++)
            {
                double change = stored[node] - initial[node];
                gained += double.MaxNative(change, 0);
                lost += double.MaxNative(-change, 0);
                held += Math.Abs(initial[node]);
            }
        }

        return (state.Ranks.Sum(gained), state.Ranks.Sum(lost), state.Ranks.Sum(held));
    }
}
