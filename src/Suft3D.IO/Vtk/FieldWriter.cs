using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Vtk;

/// <summary>Writes a model's fields as <c>.vtu</c> files, and the <c>.pvd</c> file that lists them, in the deck's units.</summary>
internal sealed class FieldWriter(Model model, UnitSystem units)
{
    public const string CollectionName = "fields.pvd";

    /// <summary>Field data that lets another run read these files: the sizes in SI of the units of length and time, and 1 if axisymmetric.</summary>
    public const string ScalesName = "suft3d_scales";

    private static readonly XmlWriterSettings Settings = new()
    {
        Indent = true,
        NewLineChars = "\n",
        Encoding = new UTF8Encoding(false),
    };

    /// <summary>The mesh is the same in every file, so it is compressed once.</summary>
    private readonly Lazy<(VtkArray Points, VtkArray[] Cells, VtkArray Materials)> geometry = new(() => Compress(model, units));

    public static string FileName(int index) => $"fields_{index:D5}.vtu";

    public void WriteCollection(Stream stream, IEnumerable<double> times)
    {
        using XmlWriter xml = Begin(stream, "Collection");
        xml.WriteStartElement("Collection");
        foreach ((int index, double time) in times.Index())
        {
            Open(xml, "DataSet", ("timestep", $"{time / units.Size(Dimension.Time):G15}"), ("file", FileName(index)));
            xml.WriteEndElement();
        }
    }

    public void WriteFields(Stream stream, IReadOnlyList<NodeField> fields)
    {
        using XmlWriter xml = Begin(stream, "UnstructuredGrid");
        xml.WriteStartElement("UnstructuredGrid");
        Mesh mesh = model.Geometry!.Value.Mesh;
        Write(
            xml,
            "FieldData",
            VtkArray.Of<double>(ScalesName, [units.Size(Dimension.Length), units.Size(Dimension.Time), mesh.IsAxisymmetric ? 1 : 0])
        );
        Open(xml, "Piece", ("NumberOfPoints", $"{mesh.Nodes.Length}"), ("NumberOfCells", $"{mesh.CellCount}"));
        Write(
            xml,
            "PointData",
            fields.Select(field => VtkArray.Of<double>(field.Name, Convert(field.Values, units.Size(field.Dimension)), field.Components))
        );
        Write(xml, "CellData", geometry.Value.Materials);
        Write(xml, "Points", geometry.Value.Points);
        Write(xml, "Cells", geometry.Value.Cells);
    }

    private static double[] Convert(double[] values, double size) => size == 1 ? values : Array.ConvertAll(values, value => value / size);

    private static (VtkArray, VtkArray[], VtkArray) Compress(Model model, UnitSystem units)
    {
        (Mesh mesh, int[] materials) = model.Geometry!.Value;
        var connectivity = new List<int>();
        int[] offsets = new int[mesh.CellCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            connectivity.AddRange(VtkCells.Reorder(mesh.Shapes[cell], mesh.NodesOf(cell)));
            offsets[cell] = connectivity.Count;
        }

        return (
            VtkArray.Of<double>("points", Convert([.. MemoryMarshal.Cast<Vector3D, double>(mesh.Nodes)], units.Size(Dimension.Length)), 3),
            [
                VtkArray.Of<int>("connectivity", CollectionsMarshal.AsSpan(connectivity)),
                VtkArray.Of<int>("offsets", offsets),
                VtkArray.Of<byte>("types", Array.ConvertAll(mesh.Shapes, VtkCells.TypeOf)),
            ],
            VtkArray.Of<int>("material", materials)
        );
    }

    private static XmlWriter Begin(Stream stream, string type)
    {
        var xml = XmlWriter.Create(stream, Settings);
        Open(
            xml,
            "VTKFile",
            ("type", type),
            ("version", "1.0"),
            ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
            ("header_type", "UInt64"),
            ("compressor", "vtkZLibDataCompressor")
        );
        return xml;
    }

    private static void Open(XmlWriter xml, string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        Array.ForEach(attributes, attribute => xml.WriteAttributeString(attribute.Name, attribute.Value));
    }

    private static void Write(XmlWriter xml, string element, params IEnumerable<VtkArray> arrays)
    {
        xml.WriteStartElement(element);
        foreach (VtkArray array in arrays)
        {
            Open(xml, "DataArray", ("type", array.Type), ("Name", array.Name), ("NumberOfComponents", $"{array.Components}"), ("format", "binary"));
            if (element == "FieldData")
            {
                xml.WriteAttributeString("NumberOfTuples", "3");
            }

            xml.WriteRaw(System.Convert.ToBase64String(array.Header));
            xml.WriteBase64(array.Blocks, 0, array.Blocks.Length);
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }
}
