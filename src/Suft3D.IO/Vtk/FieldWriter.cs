using System.Runtime.InteropServices;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Vtk;

/// <summary>Writes a model's fields as <c>.vtu</c> files, and the <c>.pvd</c> file that lists them, in the deck's units.</summary>
internal sealed class FieldWriter(Model model, UnitSystem units, PrismForm prisms)
{
    public const string CollectionName = "fields.pvd";

    /// <summary>Field data that lets another run read these files: the sizes in SI of the units of length and time, and 1 if axisymmetric.</summary>
    public const string ScalesName = "suft3d_scales";

    /// <summary>The mesh is the same in every file, so it is compressed once.</summary>
    private readonly Lazy<(VtkArray Points, VtkArray[] Cells, VtkArray Materials)> geometry = new(() => Compress(model, units, prisms));

    public static string FileName(int index) => $"fields_{index:D5}.vtu";

    public void WriteCollection(Stream stream, IEnumerable<double> times)
    {
        using var file = new VtkFile(stream, "Collection");
        foreach ((int index, double time) in times.Index())
        {
            file.Open("DataSet", ("timestep", $"{time / units.Size(Dimension.Time):G15}"), ("file", FileName(index)));
            file.Close();
        }
    }

    public void WriteFields(Stream stream, IReadOnlyList<NodeField> fields)
    {
        using var file = new VtkFile(stream, "UnstructuredGrid");
        Mesh mesh = model.Geometry!.Value.Mesh;
        file.Write(
            "FieldData",
            VtkArray.Of<double>(ScalesName, [units.Size(Dimension.Length), units.Size(Dimension.Time), mesh.IsAxisymmetric ? 1 : 0])
        );
        file.Open("Piece", ("NumberOfPoints", $"{mesh.Nodes.Length}"), ("NumberOfCells", $"{mesh.CellCount}"));
        file.Write("PointData", Arrays(ofCells: false));
        file.Write("CellData", Arrays(ofCells: true).Prepend(geometry.Value.Materials));
        file.Write("Points", geometry.Value.Points);
        file.Write("Cells", geometry.Value.Cells);

        IEnumerable<VtkArray> Arrays(bool ofCells) =>
            fields
                .Where(field => field.IsOfCells == ofCells)
                .Select(field => VtkArray.Of<double>(field.Name, Convert(field.Values, units.Size(field.Dimension)), field.Components));
    }

    private static double[] Convert(double[] values, double size) => size == 1 ? values : Array.ConvertAll(values, value => value / size);

    private static (VtkArray, VtkArray[], VtkArray) Compress(Model model, UnitSystem units, PrismForm prisms)
    {
        (Mesh mesh, int[] materials) = model.Geometry!.Value;
        var connectivity = new List<int>();
        int[] offsets = new int[mesh.CellCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            connectivity.AddRange(VtkCells.CornersOf(mesh.Shapes[cell], mesh.NodesOf(cell), prisms));
            offsets[cell] = connectivity.Count;
        }

        return (
            VtkArray.Of<double>("points", Convert([.. MemoryMarshal.Cast<Vector3D, double>(mesh.Nodes)], units.Size(Dimension.Length)), 3),
            [
                VtkArray.Of<int>("connectivity", CollectionsMarshal.AsSpan(connectivity)),
                VtkArray.Of<int>("offsets", offsets),
                VtkArray.Of<byte>("types", Array.ConvertAll(mesh.Shapes, shape => VtkCells.TypeOf(shape, prisms))),
            ],
            VtkArray.Of<int>("material", materials)
        );
    }
}
