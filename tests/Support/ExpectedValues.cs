using System.Text.Json.Nodes;

namespace Suft3D.Testing;

/// <summary>Compares a run's result files with the rows of an <c>expected.csv</c>: column, time, value and absolute tolerance.</summary>
internal static class ExpectedValues
{
    /// <summary>The columns of a CSV file of results, by name without the unit.</summary>
    public static Dictionary<string, double[]> ReadColumns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Where(line => !line.StartsWith('#')).Select(line => line.Split(','))];
        return rows[0]
            .Index()
            .Where(column => !column.Item.StartsWith("date", StringComparison.Ordinal))
            .ToDictionary(column => column.Item.Split(" [")[0], column => rows.Skip(1).Select(row => double.Parse(row[column.Index])).ToArray());
    }

    public static JsonNode ReadSummary(string results) => JsonNode.Parse(File.ReadAllText(Path.Combine(results, "summary.json")))!;

    public static List<string> Misses(string expected, string results)
    {
        (Dictionary<string, double[]> series, JsonNode summary) = (ReadColumns(Path.Combine(results, "series.csv")), ReadSummary(results));
        string[][] rows = [.. File.ReadLines(expected).Where(line => !line.StartsWith('#')).Skip(1).Select(line => line.Split(','))];
        return rows.Length == 0
            ? ["nothing is expected"]
            :
            [
                .. from row in rows
                let found = row[0].StartsWith("summary.", StringComparison.Ordinal)
                    ? (double)row[0].Split('.').Skip(1).Aggregate(summary, (node, key) => node[key]!)
                    : series[row[0]][Array.FindIndex(series["time"], time => Math.Abs(time - double.Parse(row[1])) <= 1e-6 * time)]
                where !(Math.Abs(found - double.Parse(row[2])) <= double.Parse(row[3]))
                select $"{row[0]} at {row[1]}: {found:G6}, expected {row[2]} within {row[3]}",
            ];
    }
}
