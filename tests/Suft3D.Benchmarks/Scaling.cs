using System.Diagnostics;
using System.Text.Json.Nodes;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Benchmarks;

/// <summary>How cost grows with threads and with nodes. Unless said otherwise, the problem is <c>infiltration-3d</c> on finer meshes.</summary>
internal static class Scaling
{
    private const string Infiltration = "acceptance/infiltration-3d/deck.yaml";

    /// <summary>Cubes of 0.1 and of 1 million nodes.</summary>
    private static readonly int[] Sides = [46, 99];

    public static string[] Cube(int cells) => [.. "xyz".Select(axis => $"mesh.box.{axis}.cells={cells}")];

    public static void Threads(Bench bench)
    {
        (double Seconds, string Series)[] runs =
        [
            .. ((int[])[1, 2, 2, 1]).Select(threads =>
                (bench.Run(Infiltration, threads, Cube(79)).Seconds, File.ReadAllText(Path.Combine(bench.Results, "series.csv")))
            ),
        ];
        (double one, double two) = (0.5 * (runs[0].Seconds + runs[3].Seconds), 0.5 * (runs[1].Seconds + runs[2].Seconds));
        Console.WriteLine(
            $"512,000 nodes: {one:F1} s on one thread, {two:F1} s on two, ratio {one / two:F2}. Results {(runs.DistinctBy(run => run.Series).Count() == 1 ? "identical" : "DIFFER")}"
        );
    }

    public static void Hexahedra() => PrintGrowth("ns a node and Newton iteration", Sides.Select(cells => TimePerNode(Cube(cells))));

    public static void Tetrahedra(Bench bench) =>
        PrintGrowth(
            "ns a node and Newton iteration",
            ((double[])[0.64, 0.29]).Select(size =>
            {
                string geometry = bench.Scratch.Write(
                    "box.geo",
                    $"SetFactory(\"OpenCASCADE\");\nBox(1) = {{0, 0, 0, 40, 40, 20}};\nMesh.MeshSizeMin = {size};\nMesh.MeshSizeMax = {size};\n"
                );
                Bench.Time(bench.Scratch.PathOf(""), "gmsh", geometry, "-3", "-algo", "hxt", "-bin", "-o", "box.msh");
                return TimePerNode([
                    $"mesh={{file: '{bench.Scratch.PathOf("box.msh")}'}}",
                    "flow.boundaries.basin.where={x: [15, 25], y: [15, 25], z: [20, 20]}",
                    "flow.boundaries.base.where={z: [0, 0]}",
                ]);
            })
        );

    /// <summary>Flow across a unit cube. ln K has a standard deviation of 2 and a Gaussian correlation over a twentieth of the side.</summary>
    public static void LogNormal(Bench bench) =>
        PrintGrowth(
            "linear iterations",
            Sides.Select(cells =>
            {
                string deck = bench.Scratch.Write(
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
                RunResult result = Finished(Simulation.Run(DeckReader.Read(deck).Model, options: new(2)));
                return (result.Nodes, (double)result.Counts.FlowLinearIterations);
            })
        );

    public static void Memory(Bench bench)
    {
        Console.WriteLine(
            $"Transient flow on a million nodes: {bench.Run(Infiltration, 2, [.. Cube(99), "time.end=10"]).PeakBytes / 1e6:F0} bytes a node at the peak"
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

    private static RunResult Finished(RunResult result) =>
        result.Status == RunStatus.Finished ? result : throw new InvalidOperationException($"{result.Failure}");

    /// <summary>One thread, over the first ten days, without the time to read and discretise the mesh.</summary>
    private static (int Nodes, double Value) TimePerNode(string[] settings)
    {
        var clock = new StepClock();
        RunResult result = Finished(
            Simulation.Run(DeckReader.Read(Repository.PathOf($"cases/{Infiltration}"), [.. settings, "time.end=10"]).Model, clock)
        );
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
