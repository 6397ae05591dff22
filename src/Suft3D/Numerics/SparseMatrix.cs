namespace Suft3D.Numerics;

/// <summary>A square matrix on a pattern: one diagonal value per node and one value per slot.</summary>
internal sealed class SparseMatrix(SparsePattern pattern)
{
    public SparsePattern Pattern { get; } = pattern;

    public double[] Diagonal { get; } = new double[pattern.Size];

    /// <summary>After the slots comes one more value, which stays 0. Padding points to it.</summary>
    public double[] OffDiagonal { get; } = new double[pattern.SlotCount + 1];
}
