using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Benchmarks;

/// <summary>Runs a peer between runs of Suft3D on the same problem, each on one thread.</summary>
internal static class Peers
{
    public static void Compare(Bench bench, string? parflow, string? modflow)
    {
        foreach (int cells in (int[])[40, 80])
        {
            Compare(bench, "infiltration-3d", Scaling.Cube(cells), $"ParFlow, {cells} cells a side", parflow, program =>
            {
                bench.Scratch.Write(
                    $"{cells}/r.pfidb",
                    File.ReadAllBytes(Path.Combine(bench.Shared, $"peers/parflow-infiltration-3d/{cells}/r.pfidb"))
                );
                return Bench.Time(bench.Scratch.PathOf($"{cells}"), program, "r").Seconds;
            });
        }

        Compare(bench, "converging-tracer", [], "MODFLOW 6", modflow, program =>
        {
            using var archive = new GZipStream(
                File.OpenRead(Path.Combine(bench.Shared, "peers/modflow6-converging-tracer.tar.gz")),
                CompressionMode.Decompress
            );
            TarFile.ExtractToDirectory(archive, bench.Scratch.PathOf(""), overwriteFiles: true);
            return ((string[])["flow", "tr"]).Sum(model =>
                Bench.Time(Directory.GetDirectories(bench.Scratch.PathOf(""), model, SearchOption.AllDirectories).Single(), program).Seconds
            );
        });
    }

    /// <summary>OM-MADE's own example. Suft3D has its cells, its inlet and its 6,000 output times.</summary>
    public static void Furfooz(Bench bench, string? omMade)
    {
        const string Deck = "furfooz/sulforhodamine.yaml";
        string[] settings = ["conduit.cell_size=2.5"];
        double ours = Enumerable.Range(0, 3).Select(_ => bench.Run(Deck, 1, settings).Seconds).Order().ElementAt(1);
        double? theirs = omMade is null
            ? null
            : Bench.Time(Path.GetDirectoryName(Path.GetFullPath(omMade))!, "python3", Path.GetFullPath(omMade)).Seconds;
        Model model = DeckReader.Read(Repository.PathOf($"cases/{Deck}"), settings).Model;
        double warm = Enumerable
            .Range(0, 15)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                Simulation.Run(model);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });
        Console.WriteLine(
            $"furfooz: {ours:F2} s as a process, {warm:F3} s as a warm call. OM-MADE: {(theirs is null ? "no script given" : $"{theirs:F1} s, ratios {theirs / ours:F0} and {theirs / warm:F0}")}"
        );
    }

    private static void Compare(Bench bench, string name, string[] settings, string peer, string? program, Func<string, double> timePeer)
    {
        double before = Ours();
        double? theirs = program is null ? null : timePeer(File.Exists(program) ? Path.GetFullPath(program) : program);
        double ours = ((double[])[before, Ours(), Ours()]).Order().ElementAt(1);
        List<string> misses = ExpectedValues.Misses(Repository.PathOf($"cases/acceptance/{name}/expected.csv"), bench.Results);
        Console.WriteLine(
            $"{name}: {ours:F2} s (median of 3), {(misses.Count == 0 ? "answer holds" : $"WRONG: {string.Join("; ", misses)}")}. {peer}: {(theirs is null ? "no program given" : $"{theirs:F1} s, ratio {theirs / ours:F1}")}"
        );

        double Ours() => bench.Run($"acceptance/{name}/deck.yaml", 1, settings).Seconds;
    }
}
