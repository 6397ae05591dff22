using Suft3D.Meshes;

namespace Suft3D.IO.Vtk;

/// <summary>VTK's names for our cells.</summary>
internal static class VtkCells
{
    /// <summary>By <see cref="CellShape"/>.</summary>
    private static readonly byte[] Types = [3, 5, 9, 10, 14, 13, 12];

    public static byte TypeOf(CellShape shape) => Types[(int)shape];

    public static CellShape ShapeOf(byte type) =>
        Array.IndexOf(Types, type) is >= 0 and int shape ? (CellShape)shape : throw new FormatException($"Cell type {type} is not known.");

    /// <summary>Turns our corner order into VTK's, or back. They differ only in the wedge, whose first triangle faces the other way.</summary>
    public static int[] Reorder(CellShape shape, ReadOnlySpan<int> n) => shape == CellShape.Prism ? [n[0], n[2], n[1], n[3], n[5], n[4]] : [.. n];
}
