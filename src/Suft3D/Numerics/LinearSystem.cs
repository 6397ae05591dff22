namespace Suft3D.Numerics;

/// <summary>The rows and columns of a matrix that are solved for, with the <see cref="PlanTiles"/> of all its nodes.</summary>
internal readonly record struct LinearSystem(SparseMatrix Matrix, NodeSet Rows, ushort[] Tiles);
