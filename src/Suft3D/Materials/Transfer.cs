namespace Suft3D.Materials;

/// <summary>How fissures trade with their matrix, for each bulk volume.</summary>
/// <param name="Rate">In Γw = Rate·k̄r·(hf - hm), in 1/(m·s). If the matrix only stores, in Γw = Rate·(Se,f - Se,m), in 1/s.</param>
/// <param name="MatrixOnlyStores">Which of those holds.</param>
internal sealed record Transfer(double Rate, bool MatrixOnlyStores)
{
    /// <summary>Solute passes at Γw·C + Exchange·(Cf - Cm) (1/s).</summary>
    public double Exchange { get; init; }
}
