using System.Text;
using System.Xml;

namespace Suft3D.IO.Vtk;

/// <summary>One of VTK's XML files, being written. Disposing it closes every element.</summary>
internal sealed class VtkFile : IDisposable
{
    private readonly XmlWriter xml;

    public VtkFile(Stream stream, string type)
    {
        xml = XmlWriter.Create(
            stream,
            new XmlWriterSettings
            {
                Indent = true,
                NewLineChars = "\n",
                Encoding = new UTF8Encoding(false),
            }
        );
        Open(
            "VTKFile",
            ("type", type),
            ("version", "1.0"),
            ("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
            ("header_type", "UInt64"),
            ("compressor", "vtkZLibDataCompressor")
        );
        Open(type);
    }

    public void Open(string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        Array.ForEach(attributes, attribute => xml.WriteAttributeString(attribute.Name, attribute.Value));
    }

    public void Close() => xml.WriteEndElement();

    public void Write(string element, params IEnumerable<VtkArray> arrays)
    {
        Open(element);
        foreach (VtkArray array in arrays)
        {
            Open("DataArray", ("type", array.Type), ("Name", array.Name), ("NumberOfComponents", $"{array.Components}"), ("format", "binary"));
            if (element == "FieldData")
            {
                xml.WriteAttributeString("NumberOfTuples", "3");
            }

            xml.WriteRaw(Convert.ToBase64String(array.Header));
            xml.WriteBase64(array.Blocks, 0, array.Blocks.Length);
            Close();
        }

        Close();
    }

    public void Dispose() => xml.Dispose();
}
