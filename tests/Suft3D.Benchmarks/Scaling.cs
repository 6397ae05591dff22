using System.Diagnostics;
using System.Text.Json.Nodes;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Benchmarks;

/// <summary>How cost grows with threads and with nodes. The problems are acceptance cases on larger meshes.</summary>
internal static class Scaling
{
    private const string Infiltration = "acceptance/infiltration-3d/deck.yaml";

    /// <summary>Cubes of 0.1 and of 1 million nodes.</summary>
    private static readonly int[] Sides = [46, 99];

    /// <summary>Columns of <c>rain-on-blocks</c> on a side, for 0.1 and 1 million nodes.</summary>
    private static readonly int[] Widths = [48, 155];

    /// <summary>Two runs of one thread each, side by side, show the most that the machine can give two threads.</summary>
    public static void Threads(Bench bench)
    {
        using var other = new Scratch();
        foreach (string deck in (string[])["bovenistier/kcl.yaml", RainOnBlocks(bench)])
        {
            (double Seconds, string Series)[] runs =
            [
                .. ((int[])[1, 2, 2, 1]).Select(threads => (bench.Run(deck, threads).Seconds, File.ReadAllText(Path.Combine(bench.Results, "series.csv")))),
            ];
            double one = 0.5 * (runs[0].Seconds + runs[3].Seconds);
            double two = 0.5 * (runs[1].Seconds + runs[2].Seconds);
            Task<Cost> beside = Task.Run(() => (bench with { Scratch = other }).Run(deck, 1));
            double paired = 0.5 * (bench.Run(deck, 1).Seconds + beside.Result.Seconds);
            string results = runs.DistinctBy(run => run.Series).Count() == 1 ? "identical" : "DIFFER";
            Console.WriteLine($"{deck}: {one:F1} s on one thread, {two:F1} s on two, ratio {one / two:F2}; two separate runs gain {2 * one / paired:F2}. Results {results}");
        }
    }

    /// <summary>The ground grows with the mesh, so the cells, and with them the steps and iterations, stay alike.</summary>
    public static void Hexahedra(Bench bench) =>
        PrintGrowth("ns a node and Newton iteration", Widths.Select(cells => TimePerNode(RainOnBlocks(bench), [.. Widened(cells), "time.end=1"])));

    public static void Tetrahedra(Bench bench) =>
        PrintGrowth(
            "ns a node and Newton iteration",
            ((double[])[0.64, 0.29]).Select(size =>
                TimePerNode(
                    Repository.PathOf($"cases/{Infiltration}"),
                    [
                        bench.Tetrahedra(width: 40, height: 20, size),
                        "flow.boundaries.basin.where={x: [15, 25], y: [15, 25], z: [20, 20]}",
                        "flow.boundaries.base.where={z: [0, 0]}",
                        "time.end=10",
                    ]
                )
            )
        );

    /// <summary>Flow across a unit cube. ln K has a standard deviation of 2 and a Gaussian correlation over a twentieth of the side.</summary>
    public static string LogNormalCube(Bench bench, int cells) =>
        bench.Scratch.Write(
            "cube.yaml",
            $$$$"""
            version: 1
            mesh: {box: {x: &side {from: 0, to: 1, cells: {{{{cells}}}} }, y: *side, z: *side}}
            materials: {rock: {conductivity: 1e-5, retention: {model: saturated, theta_s: 0.3}, heterogeneity: {model: gaussian, variance: 4, length: 0.05}}}
            flow: {mode: steady, boundaries: {in: {where: xmin, head: 3}, out: {where: xmax, head: 2}}}
            time: {end: 1}
            output: {fields: none}
            """
        );

    public static void LogNormal(Bench bench) =>
        PrintGrowth(
            "linear iterations",
            Sides.Select(cells =>
            {
                RunResult result = Finished(Simulation.Run(DeckReader.Read(LogNormalCube(bench, cells)).Model, options: new(2)));
                return (result.Nodes, (double)result.Counts.FlowLinearIterations);
            })
        );

    public static void Memory(Bench bench)
    {
        Console.WriteLine($"Transient flow with every node active: {bench.Run(RainOnBlocks(bench), 2, [.. Widened(Widths[^1]), "time.end=0.5"]).PeakBytes / 1e6:F0} bytes a node at the peak");
        Console.WriteLine(
            $"Transient flow with most nodes quiet: {bench.Run(Infiltration, 2, [.. Cube(99), "time.end=10"]).PeakBytes / 1e6:F0}"
        );
        Console.WriteLine(
            $"Steady flow, with every node solved for: {bench.Run("acceptance/converging-tracer/deck.yaml", 2, [.. Cube(99), "solutes=null", "materials.chalk.dispersivity=null"]).PeakBytes / 1e6:F0}"
        );
    }

    public static void Largest(Bench bench)
    {
        Cost cost = bench.Run(
            "acceptance/converging-tracer/deck.yaml",
            2,
            "mesh.box.x.cells=240",
            "mesh.box.y.cells=240",
            "mesh.box.z.cells=86",
            "time.end=1.5"
        );
        JsonNode summary = ExpectedValues.ReadSummary(bench.Results);
        Console.WriteLine(
            $"converging-tracer to its peak on {summary["nodes"]} nodes: {cost.Seconds:F0} s, {cost.PeakBytes / 1e9:F1} GB, {summary["steps"]} steps, "
                + $"peak {ExpectedValues.ReadColumns(Path.Combine(bench.Results, "series.csv"))["pump.dye"][^1]:F4} g/m3, balance errors {summary["water_balance_error"]} and {summary["solutes"]!["dye"]!["balance_error"]}"
        );
    }

    public static string RainOnBlocks(Bench bench) => Path.Combine(bench.Shared, "acceptance/rain-on-blocks/deck.yaml");

    private static string[] Cube(int cells) => [.. "xyz".Select(axis => $"mesh.box.{axis}.cells={cells}")];

    private static string[] Widened(int cells) => [.. "xy".Select(axis => $"mesh.box.{axis}={{from: 0, to: {cells}, cells: {cells}}}")];

    private static RunResult Finished(RunResult result) =>
        result.Status == RunStatus.Finished ? result : throw new InvalidOperationException($"{result.Failure}");

    /// <summary>One thread, without the time to read and discretise the mesh.</summary>
    private static (int Nodes, double Value) TimePerNode(string deck, string[] settings)
    {
        var clock = new StepClock();
        RunResult result = Finished(Simulation.Run(DeckReader.Read(deck, settings).Model, clock));
        return (result.Nodes, clock.SinceFirstStep.Elapsed.TotalNanoseconds / result.Nodes / result.Counts.NonlinearIterations);
    }

    private static void PrintGrowth(string measure, IEnumerable<(int Nodes, double Value)> runs)
    {
        (int Nodes, double Value)[] sizes = [.. runs];
        Console.WriteLine(
            $"{measure}: {string.Join(", ", sizes.Select(size => $"{size.Value:F0} on {size.Nodes:N0} nodes"))}; grows {sizes[^1].Value / sizes[0].Value:F2} times"
        );
    }

    private sealed class StepClock : RunObserver
    {
        public Stopwatch SinceFirstStep { get; } = new();

        public override void OnProgress(double time) => SinceFirstStep.Start();
    }
}
