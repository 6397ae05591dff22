using System.Text.Json.Nodes;

namespace Suft3D.Benchmarks;

/// <summary>One model of 2 million nodes on ranks, and on threads. Every node is active.</summary>
internal static class RankScaling
{
    public static void Measure(Bench bench, string mpiexec)
    {
        Array.ForEach(OpenMpi.OnThisMachine, setting => Environment.SetEnvironmentVariable(setting.Name, setting.Value));
        Console.WriteLine("rain-on-blocks, refined in plan, for two days:");
        Measure(bench, mpiexec, Scaling.RainOnBlocks(bench), ["mesh.box.x.cells=220", "mesh.box.y.cells=220", "time.end=2", "output.series.every=1"]);
        Console.WriteLine("Steady flow across a log-normal cube:");
        Measure(bench, mpiexec, Scaling.LogNormalCube(bench, 125), []);
    }

    private static void Measure(Bench bench, string mpiexec, string deck, string[] settings)
    {
        // Only the slower runs would last long enough to write a checkpoint.
        string[] command = ["run", deck, "--checkpoint-every", "100000", "-o", bench.Results, .. settings.SelectMany(setting => (string[])["--set", setting])];
        foreach (int ranks in (int[])[1, 2, 4, 8])
        {
            Cost cost = Bench.Time(bench.Scratch.PathOf(""), mpiexec, ["-n", $"{ranks}", bench.Program, .. command, "--petsc"]);
            JsonNode summary = ExpectedValues.ReadSummary(bench.Results);
            Console.WriteLine(
                $"{ranks} ranks: {cost.Seconds:F1} s, {Work(summary)}. The most of any rank: {Most(summary, "peak_bytes") / 1e6:F0} MB, {Most(summary, "nodes")} nodes, "
                    + $"{Most(summary, "ghosts")} ghosts, {Most(summary, "neighbours")} neighbours, {Most(summary, "exchanges")} exchanges, {Most(summary, "sums")} sums"
            );
        }

        foreach (int threads in (int[])[1, 2])
        {
            Cost cost = Bench.Time(bench.Scratch.PathOf(""), bench.Program, [.. command, "--threads", $"{threads}"]);
            Console.WriteLine($"{threads} threads: {cost.Seconds:F1} s, {Work(ExpectedValues.ReadSummary(bench.Results))}, {cost.PeakBytes / 1e6:F0} MB");
        }
    }

    private static string Work(JsonNode summary) =>
        $"{summary["nodes"]} nodes, {summary["flow_steps"]} steps, {summary["nonlinear_iterations"]} Newton and {summary["linear_iterations"]} linear iterations";

    private static long Most(JsonNode summary, string figure) => summary["rank_loads"]!.AsArray().Max(load => (long)load![figure]!);
}
