using System.Reflection;
using System.Text.Json;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>Writes <c>summary.json</c>, in the deck's units.</summary>
internal static class Summary
{
    public const string Name = "summary.json";

    public static string Version { get; } =
        typeof(Summary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Whether a summary tells of a finished run of the deck with this fingerprint.</summary>
    public static bool SaysFinished(string path, string fingerprint)
    {
        try
        {
            using var summary = JsonDocument.Parse(File.ReadAllBytes(path));
            return summary.RootElement.GetProperty("status").ValueEquals("finished")
                && summary.RootElement.GetProperty("fingerprint").ValueEquals(fingerprint);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return false;
        }
    }

    public static void Write(
        Stream stream,
        Deck deck,
        RunResult result,
        IEnumerable<Comparison> comparisons,
        IEnumerable<string> notices,
        TimeSpan wallTime
    )
    {
        UnitSystem units = deck.Units;
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("status", result.Status.ToString().ToLowerInvariant());
        json.WriteString("title", deck.Title);
        json.WriteString("version", Version);
        json.WriteNumber("format", 1);
        Map("units", [("length", units.Length), ("time", units.Time), ("mass", units.Mass)], unit => json.WriteString(unit.Item1, unit.Item2));
        Number("time", result.Time, Dimension.Time);
        json.WriteNumber("nodes", result.Nodes);
        json.WriteNumber("negative_couplings", result.NegativeCouplings);
        json.WriteNumber("steps", Math.Max(result.Counts.FlowSteps, result.Counts.TransportSteps));
        json.WriteNumber("flow_steps", result.Counts.FlowSteps);
        json.WriteNumber("transport_steps", result.Counts.TransportSteps);
        json.WriteNumber("nonlinear_iterations", result.Counts.NonlinearIterations);
        json.WriteNumber("linear_iterations", result.Counts.FlowLinearIterations + result.Counts.TransportLinearIterations);
        json.WriteNumber("wall_seconds", Math.Round(wallTime.TotalSeconds, 3));
        Number("water_balance_error", result.WaterBalanceError, Dimension.None);
        Map("solutes", result.Solutes, solute =>
            Map(
                solute.Name,
                [
                    ("balance_error", solute.BalanceError, Dimension.None),
                    ("min", solute.Lowest, Dimension.Concentration),
                    ("max", solute.Highest, Dimension.Concentration),
                ],
                entry => Number(entry.Item1, entry.Item2, entry.Item3)
            )
        );
        Map("observed", comparisons.GroupBy(comparison => comparison.Column), column =>
            Map(column.Key, column, feature =>
                Map(feature.Feature, [("observed", feature.Observed), ("simulated", feature.Simulated)], side =>
                    Number(side.Item1, side.Item2, feature.Dimension)
                )
            )
        );
        if (result.Failure is { } failure)
        {
            json.WriteStartObject("failure");
            json.WriteString("cause", failure.Cause);
            Map("place", "xyz".Index(), axis => Number($"{axis.Item}", failure.Place[axis.Index], Dimension.Length));
            json.WriteString("material", failure.Material);
            json.WriteString("advice", failure.Advice);
            json.WriteEndObject();
        }

        json.WriteStartArray("notices");
        notices.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        Map("inputs", deck.Inputs, input => json.WriteString(input.Key, input.Value));
        json.WriteString("fingerprint", deck.Fingerprint);
        json.WriteEndObject();

        void Map<T>(string name, IEnumerable<T> entries, Action<T> write)
        {
            json.WriteStartObject(name);
            entries.ToList().ForEach(write);
            json.WriteEndObject();
        }

        void Number(string name, double? value, Dimension dimension)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(value is { } number && double.IsFinite(number) ? CsvWriter.Number(number / units.Size(dimension)) : "null");
        }
    }
}
