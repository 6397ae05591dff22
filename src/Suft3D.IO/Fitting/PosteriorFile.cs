using Suft3D.Calibration;
using Suft3D.IO.Checkpoints;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Numerics;

namespace Suft3D.IO.Fitting;

/// <summary>A posterior on disk: in the format of a checkpoint for an ensemble to draw from, and its values as a table for people.</summary>
internal static class PosteriorFile
{
    public const string Name = "posterior.samples";
    public const string TableName = "posterior.csv";

    /// <summary>It stands where a checkpoint has its deck's fingerprint, since any deck may use a posterior.</summary>
    private const string Kind = "posterior";

    public static void Write(ResultFolder folder, Posterior posterior, UnitSystem units)
    {
        var arrays = new Dictionary<string, double[]>
        {
            ["counts"] = [posterior.Marginals.Count, posterior.Fields.Count],
            ["method"] = SavedState.Encode(posterior.Method),
            ["warnings"] = SavedState.Encode(string.Join('\n', posterior.Warnings)),
        };
        foreach ((int k, Marginal marginal) in posterior.Marginals.Index())
        {
            arrays[$"value {k}/name"] = SavedState.Encode(marginal.Name);
            arrays[$"value {k}/kind"] = [marginal.Dimension.L, marginal.Dimension.T, marginal.Dimension.M, marginal.IsLog ? 1 : 0];
            arrays[$"value {k}/samples"] = marginal.Samples;
            arrays[$"value {k}/prior"] = marginal.Prior;
        }

        foreach ((int k, FieldSample[] field) in posterior.Fields.Index())
        {
            arrays[$"field {k}/name"] = SavedState.Encode(field[0].Name);
            arrays[$"field {k}/places"] = [.. field[0].Scores.Places.Points.SelectMany(at => (double[])[at.X, at.Y, at.Z])];
            arrays[$"field {k}/seeds"] = [.. field.Select(sample => (double)sample.Seed)];
            foreach ((int number, FieldSample sample) in field.Index())
            {
                arrays[$"field {k}/{number}"] = sample.Scores.Values;
            }
        }

        folder.Write(Name, stream => CheckpointFile.Write(stream, Kind, arrays));
        folder.Write(TableName, stream => WriteTable(stream, posterior, units));
    }

    /// <summary>Reads the one in a calibration's folder. Null if that has none.</summary>
    public static Posterior? Read(string folder, InputFiles files)
    {
        string path = Path.Combine(folder, Name);
        if (!files.Exists(path))
        {
            return null;
        }

        using var stream = new MemoryStream(files.Read(path, Limits.PosteriorBytes));
        Dictionary<string, double[]> arrays = CheckpointFile.ReadIfWhole(stream, path, Kind)
            ?? throw new InputException(new(path), "the file is damaged. Give calibrate --resume to write it again");
        return new(
            SavedState.Decode(arrays["method"]),
            [.. Enumerable.Range(0, (int)arrays["counts"][0]).Select(k => ReadMarginal(arrays, $"value {k}"))],
            [.. Enumerable.Range(0, (int)arrays["counts"][1]).Select(k => ReadField(arrays, $"field {k}"))],
            SavedState.Decode(arrays["warnings"]).Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );
    }

    private static Marginal ReadMarginal(Dictionary<string, double[]> arrays, string key)
    {
        double[] kind = arrays[$"{key}/kind"];
        var dimension = new Dimension((int)kind[0], (int)kind[1], (int)kind[2]);
        return new(SavedState.Decode(arrays[$"{key}/name"]), dimension, arrays[$"{key}/samples"], arrays[$"{key}/prior"], kind[3] > 0);
    }

    private static FieldSample[] ReadField(Dictionary<string, double[]> arrays, string key)
    {
        string name = SavedState.Decode(arrays[$"{key}/name"]);
        var places = new NearestPoint([.. arrays[$"{key}/places"].Chunk(3).Select(at => new Vector3D(at[0], at[1], at[2]))]);
        return [.. arrays[$"{key}/seeds"].Select((seed, number) => new FieldSample(name, (int)seed, new(places, arrays[$"{key}/{number}"])))];
    }

    private static void WriteTable(Stream stream, Posterior posterior, UnitSystem units) =>
        CsvWriter.Write(
            stream,
            posterior.Marginals.Select(marginal => $"{marginal.Name} [{units.Label(marginal.Dimension)}]").Prepend("sample"),
            from sample in Enumerable.Range(0, posterior.Count)
            select posterior.Marginals.Select(marginal => CsvWriter.Number(marginal.Samples[sample] / units.Size(marginal.Dimension))).Prepend($"{sample + 1}")
        );
}
