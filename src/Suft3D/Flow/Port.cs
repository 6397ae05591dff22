using Suft3D.Decomposition;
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
    public double[] Evaporation => field ??= new double[HasEvaporation ? Nodes.Length : 0];

    /// <summary>Rain that never enters. Empty for most ports.</summary>
    public double[] Runoff => field ??= new double[HasRunoff ? Nodes.Length : 0];

    /// <summary>Whether it has <see cref="Evaporation"/>, even where this rank has none of its nodes.</summary>
    public bool HasEvaporation { get; init; }

    /// <summary>The same for <see cref="Runoff"/>.</summary>
    public bool HasRunoff { get; init; }

    /// <summary>The budget's names for water that enters, leaves and evaporates here.</summary>
    public (string In, string Out, string Evaporation) Lines { get; init; } = ("in", "out", "evaporation");

    /// <summary>The net inflow over all the ranks at the step's end, where the arrays hold its means.</summary>
    public double FinalFlow
    {
        get => finalFlow;
        set => finalFlow = value;
    }

    public double NetInflow => Sums.Of(Inflow) - Sums.Of(Evaporation);

    /// <summary>A port on the same nodes, with no flow.</summary>
    public Port Blank() => new(Name, Nodes) { HasEvaporation = HasEvaporation, HasRunoff = HasRunoff };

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

    /// <summary>Its flows are saved in the order of their nodes, which every rank can work out. Release 0.2.0 saved them in the port's own order.</summary>
    public void Sync(SavedState state, Layout ofNodes)
    {
        (string Name, double[] Values)[] flows = [($"port.{Name}.inflow", Inflow), ($"port.{Name}.evaporation", Evaporation), ($"port.{Name}.runoff", Runoff)];
        int[] order = [.. Enumerable.Range(0, Nodes.Length).OrderBy(k => Nodes[k])];
        Layout layout = ofNodes.OfSome(Array.ConvertAll(order, k => Nodes[k]));
        foreach ((string kind, double[] values) in flows)
        {
            if (!state.Knows($"{kind}_by_node"))
            {
                state.Sync(kind, values);
            }
            else
            {
                double[] sorted = values.Length > 0 ? Array.ConvertAll(order, k => values[k]) : [];
                layout.Sync(state, $"{kind}_by_node", sorted, width: layout.Ranks.Any(values.Length > 0) ? 1 : 0);
                for (int k = 0; k < sorted.Length; k++)
                {
                    values[order[k]] = sorted[k];
                }
            }
        }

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
