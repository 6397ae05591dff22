using Suft3D.Meshes;

namespace Suft3D.IO.Gmsh;

/// <summary>One of Gmsh's numbered kinds of element. Its corners always come first among its nodes. A point has no shape.</summary>
internal readonly record struct GmshElementType(CellShape? Shape, int Nodes)
{
    public int Corners => Shape is { } shape ? ReferenceCell.Of(shape).Corners.Length : 1;

    public int Dimension => Shape is { } shape ? ReferenceCell.Of(shape).Dimension : 0;

    /// <summary>The types of first, second and third order.</summary>
    public static GmshElementType? Of(int number) =>
        number switch
        {
            15 => new(null, 1),
            1 or 8 or 26 => new(
                CellShape.Segment,
                number == 1 ? 2
                    : number == 8 ? 3
                    : 4
            ),
            2 or 9 or 20 or 21 => new(
                CellShape.Triangle,
                number switch
                {
                    2 => 3,
                    9 => 6,
                    20 => 9,
                    _ => 10,
                }
            ),
            3 or 16 or 10 or 36 => new(
                CellShape.Quadrilateral,
                number switch
                {
                    3 => 4,
                    16 => 8,
                    10 => 9,
                    _ => 16,
                }
            ),
            4 or 11 or 29 => new(
                CellShape.Tetrahedron,
                number switch
                {
                    4 => 4,
                    11 => 10,
                    _ => 20,
                }
            ),
            7 or 19 or 14 or 118 => new(
                CellShape.Pyramid,
                number switch
                {
                    7 => 5,
                    19 => 13,
                    14 => 14,
                    _ => 30,
                }
            ),
            6 or 18 or 13 or 90 => new(
                CellShape.Prism,
                number switch
                {
                    6 => 6,
                    18 => 15,
                    13 => 18,
                    _ => 40,
                }
            ),
            5 or 17 or 12 or 92 => new(
                CellShape.Hexahedron,
                number switch
                {
                    5 => 8,
                    17 => 20,
                    12 => 27,
                    _ => 64,
                }
            ),
            _ => null,
        };
}
