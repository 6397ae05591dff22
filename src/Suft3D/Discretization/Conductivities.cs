using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>Each cell's saturated conductivity (m/s): its material's, unless the ground is heterogeneous and every cell has its own.</summary>
internal sealed class Conductivities(int[] cellMaterials, IReadOnlyList<SymmetricTensor> byMaterial, SymmetricTensor[]? byCell = null)
{
    private readonly SymmetricTensor[] materials = [.. byMaterial];

    public int[] CellMaterials => cellMaterials;

    public SymmetricTensor[]? ByCell => byCell;

    public ref readonly SymmetricTensor this[int cell] => ref byCell is null ? ref materials[cellMaterials[cell]] : ref byCell[cell];

    /// <summary>That of a cell of rock with its fissures, (1 - w)·Km + w·Kf.</summary>
    public SymmetricTensor BulkOf(Mesh mesh, int cell)
    {
        int twin = mesh.Continua.TwinCellOf(cell);
        return twin == Continua.None ? this[cell] : (mesh.ShareOf(cell) * this[cell]) + (mesh.ShareOf(twin) * this[twin]);
    }
}
