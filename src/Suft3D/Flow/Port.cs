using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>What a boundary or well exchanges with its nodes during a step (m³/s).</summary>
internal sealed class Port(string name, int[] nodes)
{
    private double finalFlow;

    public string Name { get; } = name;

    public int[] Nodes { get; } = nodes;

    /// <summary>Water that carries solute, positive into the model.</summary>
    public double[] Inflow { get; } = new double[nodes.Length];

    /// <summary>Water that leaves its solute behind, positive out of the model. Empty for most ports.</summary>
    public double[] Evaporation { get; init; } = [];

    /// <summary>Rain that never enters. Empty for most ports.</summary>
    public double[] Runoff { get; init; } = [];

    /// <summary>The budget's names for water that enters, leaves and evaporates here.</summary>
    public (string In, string Out, string Evaporation) Lines { get; init; } = ("in", "out", "evaporation");

    /// <summary>The net inflow at the step's end, where the arrays hold its means.</summary>
    public double FinalFlow
    {
        get => finalFlow;
        set => finalFlow = value;
    }

    public double NetInflow => Sums.Of(Inflow) - Sums.Of(Evaporation);

    /// <summary>A port on the same nodes, with no flow.</summary>
    public Port Blank() => new(Name, Nodes) { Evaporation = new double[Evaporation.Length], Runoff = new double[Runoff.Length] };

    public void CopyTo(Port other)
    {
        Inflow.CopyTo(other.Inflow, 0);
        Evaporation.CopyTo(other.Evaporation, 0);
        Runoff.CopyTo(other.Runoff, 0);
        other.finalFlow = finalFlow;
    }

    /// <summary>Turns the flows at a step's end into its means, which have a share of the last step's.</summary>
    public void Blend(Port last, double share)
    {
        Blend(Inflow, last.Inflow, share);
        Blend(Evaporation, last.Evaporation, share);
        Blend(Runoff, last.Runoff, share);
    }

    public void Sync(SavedState state)
    {
        state.Sync($"port.{Name}.inflow", Inflow);
        state.Sync($"port.{Name}.evaporation", Evaporation);
        state.Sync($"port.{Name}.runoff", Runoff);
        if (state.Knows($"port.{Name}.final_flow"))
        {
            state.Sync($"port.{Name}.final_flow", ref finalFlow);
        }
        else
        {
            finalFlow = NetInflow;
        }
    }

    private static void Blend(double[] flows, double[] last, double share)
    {
        for (int k = 0; k < flows.Length; k++)
        {
            flows[k] -= share * (flows[k] - last[k]);
        }
    }
}
