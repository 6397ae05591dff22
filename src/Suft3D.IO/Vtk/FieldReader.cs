using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Vtk;

/// <summary>A run's mesh at one time, and a function that gives a field by its name and dimension, in SI, or null if there is none.</summary>
internal sealed record FieldSnapshot(Mesh Mesh, Func<string, Dimension, double[]?> Field);

/// <summary>Reads back the fields that a run wrote, so that another can use them.</summary>
internal static class FieldReader
{
    /// <summary>A field of lengths at each of a run's times, in SI.</summary>
    public static (Mesh Mesh, double[] Times, double[][] Values) Read(string folder, string name, InputFiles files)
    {
        Mesh? mesh = null;
        List<double> times = [];
        List<double[]> values = [];
        foreach ((double time, string file) in List(folder, files))
        {
            Guard(file, () =>
            {
                Dictionary<string, string> arrays = ArraysIn(file, files);
                double[] scales = VtkArray.Decode<double>(arrays[FieldWriter.ScalesName]);
                mesh ??= ReadMesh(arrays, scales);
                times.Add(time * scales[1]);
                values.Add(Decode(arrays[name], mesh, scales[0]));
                return mesh;
            });
        }

        return (mesh!, [.. times], [.. values]);
    }

    /// <summary>The fields at one of a run's times (s), or else at its last.</summary>
    public static FieldSnapshot ReadAt(string folder, double? time, InputFiles files, Func<string, InputException> error)
    {
        (double Time, string File)[] sets = List(folder, files);
        string summary = Path.Combine(folder, Results.Summary.Name);
        (string status, UnitSystem units) = files.Exists(summary) ? Guard(summary, () => Describe(files.Read(summary, Limits.TableBytes))) : throw error("that run has not ended");
        if (status != "finished" && time is null)
        {
            throw error($"that run's status is {InputException.Quote(status)}, so its last fields are not those of its end. Finish it, or give a 'time'");
        }

        string file = time is not { } wanted ? sets[^1].File
            : sets.FirstOrDefault(set => Math.Abs((set.Time * units.Size(Dimension.Time)) - wanted) <= 1e-9 * wanted).File
                ?? throw error($"that run has no fields at that time. It has them at {string.Join(", ", sets.Take(20).Select(set => $"{set.Time}"))} {units.Time}");
        Dictionary<string, string> arrays = Guard(file, () => ArraysIn(file, files));
        Mesh mesh = Guard(file, () => ReadMesh(arrays, VtkArray.Decode<double>(arrays[FieldWriter.ScalesName])));
        return new(mesh, (name, dimension) => arrays.TryGetValue(name, out string? text) ? Guard(file, () => Decode(text, mesh, units.Size(dimension))) : null);
    }

    private static (string Status, UnitSystem Units) Describe(byte[] summary)
    {
        using var json = JsonDocument.Parse(summary);
        return (json.RootElement.GetProperty("status").ToString(), new(UnitOf("length"), UnitOf("time"), UnitOf("mass")));

        string UnitOf(string kind) => json.RootElement.GetProperty("units").GetProperty(kind).ToString();
    }

    private static (double Time, string File)[] List(string folder, InputFiles files)
    {
        string file = Path.Combine(folder, FieldWriter.CollectionName);
        if (!files.Exists(file))
        {
            throw new InputException(new(folder), $"it has no {FieldWriter.CollectionName}; run that model first, with fields in its output");
        }

        return Guard(file, () =>
        {
            (double, string)[] sets = [.. Load(file, files).Descendants("DataSet").Select(set => ((double)set.Attribute("timestep")!, Path.Combine(folder, Path.GetFileName((string?)set.Attribute("file") ?? ""))))];
            return sets.Length > 0 ? sets : throw new FormatException();
        });
    }

    private static T Guard<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is XmlException or JsonException or FormatException or KeyNotFoundException or InvalidDataException or InvalidOperationException or ArgumentException or OverflowException or IndexOutOfRangeException)
        {
            throw new InputException(new(file), "it is damaged, or was not written by suft3d run");
        }
    }

    private static Dictionary<string, string> ArraysIn(string file, InputFiles files) =>
        Load(file, files).Descendants("DataArray").DistinctBy(NameOf).ToDictionary(NameOf, array => array.Value);

    private static double[] Decode(string text, Mesh mesh, double size) =>
        VtkArray.Decode<double>(text) is var field && field.Length == mesh.Nodes.Length ? Array.ConvertAll(field, value => value * size) : throw new FormatException();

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
