using System.Text.Json.Nodes;

namespace Suft3D.Benchmarks;

/// <summary>What further continua cost.</summary>
internal static class ContinuumCosts
{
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
}
