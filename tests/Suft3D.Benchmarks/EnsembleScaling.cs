namespace Suft3D.Benchmarks;

/// <summary>How the cost of ensembles and particles grows.</summary>
internal static class EnsembleScaling
{
    private const string Karst = "karst-vadose/ensemble.yaml";
    private const int TimedMembers = 40;

    private static readonly string[] Coarse =
    [
        "mesh={box: {x: [0, 340, 420, 500], y: [0, 100, 110, 200], z: {from: 0, to: 100, cells: 10}}}",
        "fractures.joint=null",
        "fractures.bedding=null",
        "fractures.fault.where=null",
        "fractures.fault.plane={y: 100}",
        "particles.count=200",
    ];

    /// <summary>The order of the runs is mirrored, so that a drift in the machine's speed cancels.</summary>
    public static void Workers(Bench bench, string launcher)
    {
        (string Name, string[] Launch, int Threads)[] ways =
        [
            ("one worker", [], 1),
            ("two threads", [], 2),
            ("two MPI ranks", [launcher, "-n", "2"], 1),
        ];
        ILookup<string, double> seconds = ways.Concat(ways.Reverse())
            .ToLookup(way => way.Name, way => Ensemble(bench, way.Launch, Karst, TimedMembers, way.Threads, Coarse).Seconds);
        foreach (IGrouping<string, double> way in seconds)
        {
            Console.WriteLine($"{TimedMembers} coarse members on {way.Key}: {way.Average():F1} s, ratio {seconds[ways[0].Name].Average() / way.Average():F2}");
        }

        Console.WriteLine($"4 members on two threads: {Ensemble(bench, [], Karst, 4, 2).Seconds:F1} s");
    }

    public static void Memory(Bench bench)
    {
        foreach (int members in (int[])[20, 200])
        {
            Cost cost = Ensemble(bench, [], Karst, members, 2, Coarse);
            Console.WriteLine($"{members:N0} members: {cost.PeakBytes / 1e6:F0} MB at the peak");
        }
    }

    /// <summary>Two threads, without the time of a run with almost no particles. The mixing is in a column, where both counts give each parcel its full set of neighbours.</summary>
    public static void Particles(Bench bench)
    {
        (string Name, string Deck, string[] Settings)[] kinds =
        [
            ("Walking", "acceptance/converging-tracer/deck.yaml", []),
            (
                "Walking and mixing",
                "acceptance/mobile-immobile/deck.yaml",
                ["mesh.box={z: {from: 0, to: 10, cells: 20}}", "particles.mixing=0.5", "time.end=1", "output={series: {at: [1]}}"]
            ),
        ];
        foreach ((string name, string deck, string[] settings) in kinds)
        {
            double[] seconds =
            [
                .. ((int[])[100, 100_000, 1_000_000]).Select(count => bench.Run(deck, 2, [.. settings, $"particles.count={count}"]).Seconds),
            ];
            (double few, double many) = (seconds[1] - seconds[0], seconds[2] - seconds[0]);
            Console.WriteLine($"{name}: {few:F1} s for 100,000 particles, {many:F1} s for a million, ratio {many / few:F1}");
        }
    }

    private static Cost Ensemble(Bench bench, string[] launch, string deck, int members, int threads, params string[] settings)
    {
        string[] command =
        [
            .. launch,
            bench.Program,
            "ensemble",
            Repository.PathOf($"cases/{deck}"),
            "-o",
            bench.Results,
            "--members",
            $"{members}",
            "--threads",
            $"{threads}",
            .. settings.SelectMany(setting => (string[])["--set", setting]),
        ];
        return Bench.Time(bench.Scratch.PathOf(""), command[0], command[1..]);
    }
}
