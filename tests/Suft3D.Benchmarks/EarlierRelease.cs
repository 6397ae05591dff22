namespace Suft3D.Benchmarks;

/// <summary>Problems that have no peer, against an earlier build of Suft3D, on one thread.</summary>
internal static class EarlierRelease
{
    private const int StartRepeats = 15;

    /// <summary>A tenth of the default tolerances.</summary>
    private static readonly string[] Tight = ["solver.flow_tolerance=0.002", "solver.transport_tolerance=0.005"];

    /// <summary>A day's infiltration into 100 cells, where nearly all the time goes to starting, reading and writing.</summary>
    public static void SmallColumn(Bench bench, Bench earlier)
    {
        const string Deck = "acceptance/celia/deck.yaml";
        string[] column = ["mesh.box={z: {from: 0, to: 1, cells: 100}}", "output.points={p: [0.8]}"];
        (double Now, double Before)[] times = [.. Enumerable.Range(0, StartRepeats).Select(_ => (bench.Run(Deck, 1, column).Seconds, earlier.Run(Deck, 1, column).Seconds))];
        double now = times.Select(pair => pair.Now).Order().ElementAt(StartRepeats / 2);
        double before = times.Select(pair => pair.Before).Order().ElementAt(StartRepeats / 2);
        Console.WriteLine($"A small column: {now:F2} s against {before:F2} s, ratio {before / now:F1}");
    }

    public static void AllActive(Bench bench, Bench earlier) => Compare(bench, earlier, "all-active", []);

    /// <summary>The same ground, rain and well on a ninth of the area, in 17,000 nodes.</summary>
    public static void AllActiveOnTetrahedra(Bench bench, Bench earlier) =>
        Compare(
            bench,
            earlier,
            "all-active on tetrahedra",
            [
                bench.Tetrahedra(width: 42, height: 10, size: 0.95),
                "flow.boundaries.east.where={x: [42, 42]}",
                "wells.pump.at=[26, 21]",
                "output.points={soil: [21, 21, 9], aquifer: [21, 21, 4]}",
            ]
        );

    private static void Compare(Bench bench, Bench earlier, string name, string[] settings)
    {
        string deck = Path.Combine(bench.Shared, "peers/all-active.yaml");
        double before = earlier.Run(deck, 1, settings).Seconds;
        double now = bench.Run(deck, 1, settings).Seconds;
        Dictionary<string, double> totals = Totals(bench);
        bench.Run(deck, Environment.ProcessorCount, [.. settings, .. Tight]);
        (string column, double error) = Totals(bench).Select(tight => (tight.Key, Math.Abs((totals[tight.Key] / tight.Value) - 1))).MaxBy(entry => entry.Item2);
        Console.WriteLine($"{name}: {now:F1} s against {before:F1} s, ratio {before / now:F1}. The worst total is {column}, {error:P2} from a tight run's");
    }

    /// <summary>The volumes and masses that have crossed each boundary by the end.</summary>
    private static Dictionary<string, double> Totals(Bench bench) =>
        ExpectedValues
            .ReadColumns(Path.Combine(bench.Results, "series.csv"))
            .Where(column => column.Key.Split('.')[^1] is "volume" or "mass" && column.Value[^1] != 0)
            .ToDictionary(column => column.Key, column => column.Value[^1]);
}
