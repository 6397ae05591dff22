using System.Text.Json.Nodes;

namespace Suft3D.Benchmarks;

/// <summary>What further continua cost, to the decks that have them and to those that do not.</summary>
internal static class ContinuumCosts
{
    private const int Repeats = 3;

    /// <summary>The storm on chalk, with and without fissures of its own. The blocks are rained on in one corner, so that their flow is not a column's.</summary>
    public static void Fissures(Bench bench)
    {
        string[] corner = ["flow.boundaries.surface.where={group: top, x: [0, 10]}", "time.end=0.25"];
        Compare("column", "mesh.box.z.cells=2000");
        Compare("section", [.. corner, "mesh.box={x: {from: 0, to: 20, cells: 40}, z: {from: 0, to: 20, cells: 100}}"]);
        Compare("block", [.. corner, "mesh.box={x: {from: 0, to: 20, cells: 16}, y: {from: 0, to: 20, cells: 16}, z: {from: 0, to: 20, cells: 40}}"]);

        void Compare(string name, params string[] settings)
        {
            double single = SecondsPerStep("chalk-storm/single.yaml", settings);
            double dual = SecondsPerStep("chalk-storm/dual.yaml", settings);
            Console.WriteLine($"{name}: a step takes {1e3 * single:F1} ms with one continuum, and {dual / single:F2} times that with two");
        }

        double SecondsPerStep(string deck, string[] settings)
        {
            bench.Run(deck, 1, [.. settings, "output=null", "output.fields=none"]);
            JsonNode summary = ExpectedValues.ReadSummary(bench.Results);
            return (double)summary["wall_seconds"]! / (double)summary["flow_steps"]!;
        }
    }

    /// <summary>Decks with no fissures, fractures, pipes or density, by turns on this build and an earlier one.</summary>
    public static void WithNone(Bench bench, string? earlier)
    {
        if (earlier is null)
        {
            Console.WriteLine("Skipped: give --earlier.");
            return;
        }

        Bench before = bench with { Program = Path.GetFullPath(earlier) };
        foreach (string deck in (string[])["acceptance/infiltration-3d/deck.yaml", "acceptance/converging-tracer/deck.yaml", "bovenistier/kcl.yaml"])
        {
            (double Now, double Before)[] times = [.. Enumerable.Range(0, Repeats).Select(_ => (bench.Run(deck, 1).Seconds, before.Run(deck, 1).Seconds))];
            Console.WriteLine($"{deck}: {times.Min(pair => pair.Now) / times.Min(pair => pair.Before):F2} times as long as the earlier build");
        }
    }
}
