using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>Each cell's saturated conductivity (m/s): its material's, unless the ground is heterogeneous and every cell has its own.</summary>
internal sealed class Conductivities(int[] cellMaterials, IReadOnlyList<SymmetricTensor> byMaterial, SymmetricTensor[]? byCell = null)
{
    private readonly SymmetricTensor[] materials = [.. byMaterial];

    public int[] CellMaterials => cellMaterials;

    public SymmetricTensor[]? ByCell => byCell;

    public ref readonly SymmetricTensor this[int cell] => ref byCell is null ? ref materials[cellMaterials[cell]] : ref byCell[cell];
}
