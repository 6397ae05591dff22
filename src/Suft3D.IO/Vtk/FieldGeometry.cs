using System.Runtime.InteropServices;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Vtk;

/// <summary>The cells that a rank shows and their nodes, compressed once for all its files. On one machine they are the whole mesh.</summary>
internal sealed class FieldGeometry
{
    private readonly int[] nodes;
    private readonly int[] cells;

    public FieldGeometry(Model model, UnitSystem units, PrismForm prisms)
    {
        (Mesh mesh, int[] materials) = model.Geometry!.Value;
        IsAxisymmetric = mesh.IsAxisymmetric;
        cells = [.. Enumerable.Range(0, mesh.CellCount).Where(model.Shows)];
        var connectivity = new List<int>();
        int[] offsets = new int[cells.Length];
        for (int k = 0; k < cells.Length; k++)
        {
            connectivity.AddRange(VtkCells.CornersOf(mesh.Shapes[cells[k]], mesh.NodesOf(cells[k]), prisms));
            offsets[k] = connectivity.Count;
        }

        nodes = model.Ranks.IsShared ? Renumber(CollectionsMarshal.AsSpan(connectivity), mesh.Nodes.Length) : [.. Enumerable.Range(0, mesh.Nodes.Length)];
        Points = VtkArray.Of<double>("points", Pick(MemoryMarshal.Cast<Vector3D, double>(mesh.Nodes), nodes, 3, units.Size(Dimension.Length)), 3);
        Materials = VtkArray.Of<int>("material", Array.ConvertAll(cells, cell => materials[cell]));
        Cells =
        [
            VtkArray.Of<int>("connectivity", CollectionsMarshal.AsSpan(connectivity)),
            VtkArray.Of<int>("offsets", offsets),
            VtkArray.Of<byte>("types", Array.ConvertAll(cells, cell => VtkCells.TypeOf(mesh.Shapes[cell], prisms))),
        ];
    }

    public bool IsAxisymmetric { get; }

    public int NodeCount => nodes.Length;

    public int CellCount => cells.Length;

    public VtkArray Points { get; }

    public VtkArray[] Cells { get; }

    public VtkArray Materials { get; }

    /// <summary>Its part of a field, in a unit of some size.</summary>
    public VtkArray PartOf(NodeField field, double size) => VtkArray.Of<double>(field.Name, Pick(field.Values, field.IsOfCells ? cells : nodes, field.Components, size), field.Components);

    private static double[] Pick(ReadOnlySpan<double> values, int[] items, int components, double size)
    {
        double[] picked = new double[components * items.Length];
        for (int k = 0; k < items.Length; k++)
        {
            for (int component = 0; component < components; component++)
            {
                picked[(components * k) + component] = values[(components * items[k]) + component] / size;
            }
        }

        return picked;
    }

    /// <summary>Counts some corners among themselves alone. Returns the nodes that they were.</summary>
    private static int[] Renumber(Span<int> corners, int nodeCount)
    {
        bool[] isCorner = new bool[nodeCount];
        foreach (int corner in corners)
        {
            isCorner[corner] = true;
        }

        var used = new NodeSet(nodeCount, node => isCorner[node]);
        foreach (ref int corner in corners)
        {
            corner = used.Place[corner];
        }

        return used.Members.ToArray();
    }
}
