using System.Text.Json;
using System.Xml;
using Suft3D.IO.Units;
using Suft3D.Meshes;

namespace Suft3D.IO.Vtk;

/// <summary>A run's mesh at one time, and a function that gives a field by its name and dimension, in SI, or null if there is none.</summary>
internal sealed record FieldSnapshot(Mesh Mesh, Func<string, Dimension, double[]?> Field);

/// <summary>Reads back the fields that a run wrote, so that another can use them.</summary>
internal static class FieldReader
{
    /// <summary>A field of lengths at each of a run's times, in SI. They share a mesh, unless the run went on with other ranks.</summary>
    public static (double Time, Mesh Mesh, double[] Values)[] Read(string folder, string name, InputFiles files)
    {
        List<(double, Mesh, double[])> fields = [];
        FieldPieces? earlier = null;
        foreach ((double time, string file) in List(folder, files))
        {
            fields.Add(Guard(file, () =>
            {
                var pieces = new FieldPieces(file, files);
                earlier = earlier is not null && pieces.HasPointsOf(earlier) ? earlier : pieces;
                return (time * pieces.Scales[1], earlier.Mesh, pieces.Field(name, pieces.Scales[0]) ?? throw new FormatException());
            }));
        }

        return [.. fields];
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
        FieldPieces pieces = Guard(file, () => new FieldPieces(file, files));
        return new(Guard(file, () => pieces.Mesh), (name, dimension) => Guard(file, () => pieces.Field(name, units.Size(dimension))));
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
            (double, string)[] sets = [.. FieldPieces.Load(file, files).Descendants("DataSet").Select(set => ((double)set.Attribute("timestep")!, FieldPieces.Beside(file, set.Attribute("file"))))];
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
}
