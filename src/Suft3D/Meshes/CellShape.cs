namespace Suft3D.Meshes;

/// <summary>The kinds of cell, with corners in Gmsh's order. Segments make columns; triangles and quadrilaterals make sections.</summary>
internal enum CellShape : byte
{
    Segment,
    Triangle,
    Quadrilateral,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
}
