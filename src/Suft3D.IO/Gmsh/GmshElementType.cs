using Suft3D.Meshes;

namespace Suft3D.IO.Gmsh;

/// <summary>One of Gmsh's numbered kinds of element. Its corners always come first among its nodes. A point has no shape.</summary>
internal readonly record struct GmshElementType(CellShape? Shape, int Nodes)
{
    private static readonly Dictionary<int, GmshElementType> Known = Family(null, (15, 1))
        .Concat(Family(CellShape.Segment, (1, 2), (8, 3), (26, 4)))
        .Concat(Family(CellShape.Triangle, (2, 3), (9, 6), (20, 9), (21, 10)))
        .Concat(Family(CellShape.Quadrilateral, (3, 4), (16, 8), (10, 9), (39, 12), (36, 16)))
        .Concat(Family(CellShape.Tetrahedron, (4, 4), (11, 10), (137, 16), (29, 20)))
        .Concat(Family(CellShape.Pyramid, (7, 5), (19, 13), (14, 14), (125, 21), (118, 30)))
        .Concat(Family(CellShape.Prism, (6, 6), (18, 15), (13, 18), (111, 24), (90, 40)))
        .Concat(Family(CellShape.Hexahedron, (5, 8), (17, 20), (12, 27), (99, 32), (92, 64)))
        .ToDictionary();

    public int Corners => Shape is { } shape ? ReferenceCell.Of(shape).Corners.Length : 1;

    public int Dimension => Shape is { } shape ? ReferenceCell.Of(shape).Dimension : 0;

    /// <summary>The types of first, second and third order, complete and incomplete.</summary>
    public static GmshElementType? Of(int number) => Known.TryGetValue(number, out GmshElementType type) ? type : null;

    private static IEnumerable<(int, GmshElementType)> Family(CellShape? shape, params (int Number, int Nodes)[] types) =>
        types.Select(type => (type.Number, new GmshElementType(shape, type.Nodes)));
}
