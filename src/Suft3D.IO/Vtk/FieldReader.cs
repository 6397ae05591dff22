using System.Xml;
using System.Xml.Linq;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Vtk;

/// <summary>Reads back the fields that a run wrote, so that another can use them.</summary>
internal static class FieldReader
{
    /// <summary>A field of lengths at each of a run's times, in SI.</summary>
    public static (Mesh Mesh, double[] Times, double[][] Values) Read(string folder, string name, InputFiles files)
    {
        string file = Path.Combine(folder, FieldWriter.CollectionName);
        if (!files.Exists(file))
        {
            throw new InputException(new(folder), $"it has no {FieldWriter.CollectionName}; run that model first, with fields in its output");
        }

        try
        {
            XElement[] sets = [.. Load(file, files).Descendants("DataSet")];
            var values = new List<double[]>();
            (Mesh? mesh, double[] scales) = (null, []);
            foreach (XElement set in sets)
            {
                Dictionary<string, string> arrays = Load(file = Path.Combine(folder, Path.GetFileName((string?)set.Attribute("file") ?? "")), files)
                    .Descendants("DataArray")
                    .DistinctBy(NameOf)
                    .ToDictionary(NameOf, array => array.Value);
                scales = VtkArray.Decode<double>(arrays[FieldWriter.ScalesName]);
                mesh ??= ReadMesh(arrays, scales);
                values.Add(
                    VtkArray.Decode<double>(arrays[name]) is var field && field.Length == mesh.Nodes.Length
                        ? Array.ConvertAll(field, value => value * scales[0])
                        : throw new FormatException()
                );
            }

            return (mesh ?? throw new FormatException(), Array.ConvertAll(sets, set => (double)set.Attribute("timestep")! * scales[1]), [.. values]);
        }
        catch (Exception error)
            when (error
                    is XmlException
                        or FormatException
                        or KeyNotFoundException
                        or InvalidDataException
                        or ArgumentException
                        or OverflowException
                        or IndexOutOfRangeException
            )
        {
            throw new InputException(new(file), "it is damaged, or was not written by suft3d run");
        }
    }

    private static string NameOf(XElement array) =>
        $"{(array.Parent?.Name == "PointData" ? "" : $"{array.Parent?.Name}.")}{(string?)array.Attribute("Name")}".Replace("FieldData.", "");

    private static XDocument Load(string file, InputFiles files)
    {
        using var xml = XmlReader.Create(
            new MemoryStream(files.Read(file, Limits.MeshBytes)),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit }
        );
        return XDocument.Load(xml);
    }

    private static Mesh ReadMesh(Dictionary<string, string> arrays, double[] scales)
    {
        Vector3D[] nodes = Array.ConvertAll(VtkArray.Decode<Vector3D>(arrays["Points.points"]), point => scales[0] * point);
        ReadOnlySpan<int> rest = VtkArray.Decode<int>(arrays["Cells.connectivity"]);
        if (rest.IsEmpty || rest.ContainsAnyExceptInRange(0, nodes.Length - 1))
        {
            throw new FormatException();
        }

        List<CellShape> shapes = [];
        List<int> cellNodes = [];
        foreach (byte type in VtkArray.Decode<byte>(arrays["Cells.types"]))
        {
            (CellShape shape, int[] corners) = VtkCells.Take(type, ref rest, nodes);
            shapes.Add(shape);
            cellNodes.AddRange(corners);
        }

        return rest.IsEmpty ? new Mesh(nodes, [.. shapes], [.. cellNodes]) { IsAxisymmetric = scales[2] == 1 } : throw new FormatException();
    }
}
