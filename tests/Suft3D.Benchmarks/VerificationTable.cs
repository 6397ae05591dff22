using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Suft3D.Benchmarks;

/// <summary>Runs the tests that are marked as rows of the verification page, and writes their figures into it.</summary>
internal static partial class VerificationTable
{
    private const string Start = "<!-- The tables below are generated. -->",
        End = "<!-- The tables above are generated. -->";

    private static readonly string[] Topics =
    [
        "Order in space",
        "Order in time",
        "Flow",
        "Coarse meshes",
        "Wells",
        "Transport",
        "Default settings",
        "Fissures",
        "Fractures",
        "Pipes",
        "Density",
        "Particles",
        "Capture zones",
        "Reactions",
        "HYDRUS projects",
        "Random fields and weather",
        "Conduits",
        "Fitting",
        "Inversion",
        "Ranks",
    ];

    /// <summary>Renews the tables of some topics, or of all if none is given.</summary>
    public static void Write(Bench bench, string[] topics)
    {
        string results = bench.Scratch.PathOf("tests.xml"),
            path = Repository.PathOf("docs/verification.md"),
            page = File.ReadAllText(path);
        Bench.Time(
            Repository.PathOf(""),
            "dotnet",
            [
                "run",
                "--project",
                "tests/Suft3D.Verification",
                "--",
                "-failSkips",
                "-explicit",
                "on",
                "-xml",
                results,
                .. (topics.Length > 0 ? topics : Topics).SelectMany(topic => (string[])["-trait", $"Topic={topic}"]),
            ]
        );
        IEnumerable<(string Topic, string Table)> renewed =
            from test in XDocument.Load(results).Descendants("test")
            group test by TraitOf(test, "Topic") into topic
            let rows = topic
                .GroupBy(test => TraitOf(test, "Row"))
                .OrderBy(row => row.Key, StringComparer.Ordinal)
                .Select(row => $"| {row.Key} | {row.Count()} | {Figure([.. row.Select(test => test.Element("output")?.Value ?? "")])} |\n")
            select (topic.Key, $"## {topic.Key}\n\n| Problem | Reference | Runs | Result |\n|---|---|---|---|\n{string.Concat(rows)}\n");
        IEnumerable<(string Topic, string Table)> kept =
            from section in page[page.IndexOf(Start, StringComparison.Ordinal)..page.IndexOf(End, StringComparison.Ordinal)].Split("## ").Skip(1)
            select (section[..section.IndexOf('\n', StringComparison.Ordinal)], $"## {section}");
        IEnumerable<string> tables = renewed.UnionBy(kept, entry => entry.Topic).OrderBy(entry => Array.IndexOf(Topics, entry.Topic)).Select(entry => entry.Table);
        File.WriteAllText(
            path,
            $"{page[..page.IndexOf(Start, StringComparison.Ordinal)]}{Start}\n\n{string.Concat(tables)}{page[page.IndexOf(End, StringComparison.Ordinal)..]}"
        );
        Console.WriteLine("Wrote docs/verification.md.");
    }

    private static string TraitOf(XElement test, string name) =>
        (string)test.Descendants("trait").Single(trait => (string?)trait.Attribute("name") == name).Attribute("value")!;

    /// <summary>A test's own result if it gives one, or else the range of its orders, or else its largest difference. A failure has ended the command by now.</summary>
    private static string Figure(string[] outputs)
    {
        string all = string.Join('\n', outputs).Replace("\\n", "\n");
        string[] results = [.. Result().Matches(all).Select(match => match.Groups[1].Value.Trim()).Distinct().Order(StringComparer.Ordinal)];
        (double[] orders, double[] differences) = (Numbers(Order()), Numbers(Difference()));
        return results.Length > 0 ? string.Join("; ", results)
            : orders.Length > 0 ? $"order {string.Join(" to ", ((double[])[orders.Min(), orders.Max()]).Distinct().Select(order => $"{order:F2}"))}"
            : differences.Length == 0 ? "all pass"
            : differences.Max() < 1e-5 ? $"{differences.Max():0e0}"
            : $"{100 * differences.Max():G2} %";

        double[] Numbers(Regex pattern) => [.. pattern.Matches(all).Select(match => double.Parse(match.Groups[1].Value))];
    }

    [GeneratedRegex("^result: (.*)$", RegexOptions.Multiline)]
    private static partial Regex Result();

    [GeneratedRegex("^order ([0-9.]+),", RegexOptions.Multiline)]
    private static partial Regex Order();

    [GeneratedRegex(@"largest difference (\S+) of")]
    private static partial Regex Difference();
}
