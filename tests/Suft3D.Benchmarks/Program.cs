using System.CommandLine;
using Suft3D.Benchmarks;

var parflow = new Option<string?>("--parflow") { Description = "The path of ParFlow's program." };
var modflow = new Option<string?>("--modflow") { Description = "The path of MODFLOW 6's program." };
var hydrus = new Option<string?>("--hydrus") { Description = "The path of HYDRUS-1D's program." };
var omMade = new Option<string?>("--om-made") { Description = "The path of a Python script that runs OM-MADE's Furfooz example." };
var mpiexec = new Option<string>("--mpiexec") { Description = "MPI's launcher.", DefaultValueFactory = _ => "mpiexec" };
var shared = new Option<string>("--shared")
{
    Description = "The folder with the peers' input and the public data.",
    DefaultValueFactory = _ => Repository.PathOf("../shared"),
};
var program = new Option<string>("--suft3d") { Description = "The build of suft3d to time.", DefaultValueFactory = _ => Repository.Program };
var earlier = new Option<string?>("--earlier") { Description = "An earlier build of suft3d, to compare with." };
var decks = new Option<int>("--decks") { Description = "How many decks the sweep has.", DefaultValueFactory = _ => 2000 };
var firstSeed = new Option<int>("--seed") { Description = "That of the sweep's first deck." };
var topics = new Option<string[]>("--topic") { Description = "A table of the verification page to renew. By default, all." };
var parts = new OrderedDictionary<string, Action<Bench, ParseResult>>
{
    ["peers"] = (bench, given) => Peers.Compare(bench, given.GetValue(parflow), given.GetValue(modflow), given.GetValue(hydrus)),
    ["furfooz"] = (bench, given) => Peers.Furfooz(bench, given.GetValue(omMade)),
    ["cases"] = (bench, _) => CaseTimes.Measure(bench),
    ["catchment"] = (bench, _) => CatchmentJob.Measure(bench),
    ["fitting"] = (bench, _) => CaseTimes.Fits(bench),
    ["workbench"] = (bench, _) => WorkbenchTimes.Measure(bench).GetAwaiter().GetResult(),
    ["fissures"] = (bench, _) => ContinuumCosts.Fissures(bench),
    ["start"] = (bench, given) => AgainstEarlier(bench, given, EarlierRelease.SmallColumn),
    ["earlier"] = (bench, given) => AgainstEarlier(bench, given, EarlierRelease.AllActive),
    ["earlier-tetrahedra"] = (bench, given) => AgainstEarlier(bench, given, EarlierRelease.AllActiveOnTetrahedra),
    ["threads"] = (bench, _) => Scaling.Threads(bench),
    ["hexahedra"] = (bench, _) => Scaling.Hexahedra(bench),
    ["tetrahedra"] = (bench, _) => Scaling.Tetrahedra(bench),
    ["lognormal"] = (bench, _) => Scaling.LogNormal(bench),
    ["memory"] = (bench, _) => Scaling.Memory(bench),
    ["bandwidth"] = (_, _) => Bandwidth.Measure(),
    ["workers"] = (bench, given) => EnsembleScaling.Workers(bench, given.GetRequiredValue(mpiexec)),
    ["members"] = (bench, _) => EnsembleScaling.Memory(bench),
    ["particles"] = (bench, _) => EnsembleScaling.Particles(bench),
    ["largest"] = (bench, _) => Scaling.Largest(bench),
    ["ranks"] = (bench, given) => RankScaling.Measure(bench, given.GetRequiredValue(mpiexec)),
    ["sweep"] = (_, given) => DeckSweep.Run(given.GetValue(firstSeed), given.GetValue(decks)),
    ["tight"] = (_, given) => DeckSweep.CompareWithTight(given.GetValue(firstSeed), given.GetValue(decks)),
    ["sweep-ranks"] = (_, given) => DeckSweep.CompareOnRanks(given.GetValue(firstSeed), given.GetValue(decks)),
    ["verification"] = (bench, given) => VerificationTable.Write(bench, given.GetValue(topics) ?? []),
    ["bovenistier"] = (_, _) => BovenistierStudy.Run(),
};
var chosen = new Argument<string[]>("parts")
{
    Description = "What to measure. By default, all but the two that rewrite the manual: verification and bovenistier.",
};
chosen.AcceptOnlyFromAmong([.. parts.Keys]);
var root = new RootCommand("Measures Suft3D's speed, as ratios where there is something to compare with.")
{
    chosen,
    parflow,
    modflow,
    hydrus,
    omMade,
    mpiexec,
    shared,
    program,
    earlier,
    decks,
    firstSeed,
    topics,
};
root.SetAction(given =>
{
    foreach (string part in given.GetValue(chosen) is { Length: > 0 } names ? names : parts.Keys.Except(["verification", "bovenistier"]))
    {
        using var scratch = new Scratch();
        Console.WriteLine($"\n## {part}");
        parts[part](new Bench(Path.GetFullPath(given.GetRequiredValue(program)), Path.GetFullPath(given.GetRequiredValue(shared)), scratch), given);
    }
});
return root.Parse(args).Invoke();

void AgainstEarlier(Bench bench, ParseResult given, Action<Bench, Bench> compare)
{
    if (given.GetValue(earlier) is { } path)
    {
        compare(bench, bench with { Program = Path.GetFullPath(path) });
    }
    else
    {
        Console.WriteLine("Skipped: give --earlier.");
    }
}
