using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Vtk;

/// <summary>How prisms are written. VTK turned its plain wedge inside out between versions 9.2 and 9.7.</summary>
internal enum PrismForm
{
    /// <summary>A hexahedron with one side collapsed, which every version reads alike. So is a Lagrange wedge, but clipping one crashes VTK 9.2.</summary>
    Hexahedron,

    /// <summary>A plain wedge as VTK 9.2 has it, with its first triangle facing outward.</summary>
    OldWedge,

    /// <summary>A plain wedge as VTK 9.7 has it.</summary>
    NewWedge,
}

/// <summary>VTK's names for our cells.</summary>
internal static class VtkCells
{
    /// <summary>By <see cref="CellShape"/>.</summary>
    private static readonly byte[] Types = [3, 5, 9, 10, 14, 13, 12];

    public static byte TypeOf(CellShape shape, PrismForm prisms) =>
        Types[(int)(shape == CellShape.Prism && prisms == PrismForm.Hexahedron ? CellShape.Hexahedron : shape)];

    public static int[] CornersOf(CellShape shape, ReadOnlySpan<int> n, PrismForm prisms) =>
        (shape, prisms) switch
        {
            (CellShape.Prism, PrismForm.Hexahedron) => [n[0], n[1], n[2], n[2], n[3], n[4], n[5], n[5]],
            (CellShape.Prism, PrismForm.OldWedge) => [n[0], n[2], n[1], n[3], n[5], n[4]],
            _ => [.. n],
        };

    /// <summary>Takes one cell from the start of a file's connectivity. A prism may be in any of its forms.</summary>
    public static (CellShape Shape, int[] Corners) Take(byte type, ref ReadOnlySpan<int> connectivity, Vector3D[] nodes)
    {
        int known = Array.IndexOf(Types, type);
        CellShape shape = known >= 0 ? (CellShape)known : throw new FormatException($"Cell type {type} is not known.");
        ReadOnlySpan<int> n = connectivity[..ReferenceCell.Of(shape).Corners.Length];
        connectivity = connectivity[n.Length..];
        if (shape == CellShape.Hexahedron && n[2] == n[3])
        {
            return (CellShape.Prism, [n[0], n[1], n[2], n[4], n[5], n[6]]);
        }

        bool isOld = shape == CellShape.Prism && (nodes[n[1]] - nodes[n[0]]).Cross(nodes[n[2]] - nodes[n[0]]).Dot(nodes[n[3]] - nodes[n[0]]) < 0;
        return (shape, CornersOf(shape, n, isOld ? PrismForm.OldWedge : PrismForm.NewWedge));
    }
}
