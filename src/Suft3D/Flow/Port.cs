namespace Suft3D.Flow;

/// <summary>What a boundary or well exchanges with its nodes during a step (m³/s).</summary>
internal sealed class Port(string name, int[] nodes)
{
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

    public void Sync(SavedState state)
    {
        state.Sync($"port.{Name}.inflow", Inflow);
        state.Sync($"port.{Name}.evaporation", Evaporation);
        state.Sync($"port.{Name}.runoff", Runoff);
    }
}
