using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Benchmarks;

/// <summary>Runs a peer between runs of Suft3D on the same problem, each on one thread.</summary>
internal static class Peers
{
    public static void Compare(Bench bench, string? parflow, string? modflow, string? hydrus)
    {
        Compare(bench, "acceptance/rain-on-blocks", "ParFlow", parflow, program => Bench.Time(Copy(bench, "parflow-rain-on-blocks"), program, "r").Seconds);
        Compare(bench, "acceptance/infiltration-3d", "ParFlow", parflow, program => Bench.Time(Copy(bench, "parflow-infiltration-3d/40"), program, "r").Seconds);
        Compare(bench, "peers/kwb-sand", "HYDRUS-1D", hydrus, program => Bench.Time(Copy(bench, "kwb-sand/hydrus"), program, ".", "-1").Seconds);
        Compare(bench, "acceptance/converging-tracer", "MODFLOW 6", modflow, program =>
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

    /// <summary>A peer writes beside its input, so it gets a copy.</summary>
    private static string Copy(Bench bench, string folder)
    {
        foreach (string file in Directory.GetFiles(Path.Combine(bench.Shared, "peers", folder)))
        {
            bench.Scratch.Write($"{folder}/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        return bench.Scratch.PathOf(folder);
    }

    private static void Compare(Bench bench, string folder, string peer, string? program, Func<string, double> timePeer)
    {
        double[] before = [Ours(), Ours()];
        double? theirs = program is null ? null : timePeer(File.Exists(program) ? Path.GetFullPath(program) : program);
        double[] ours = [.. before.Concat([Ours(), Ours(), Ours()]).Order()];
        double median = ours[ours.Length / 2];
        List<string> misses = ExpectedValues.Misses(Path.Combine(bench.Shared, folder, "expected.csv"), bench.Results);
        Console.WriteLine($"{folder}: {median:F2} s ({ours[0]:F2} to {ours[^1]:F2}), {(misses.Count == 0 ? "answer holds" : $"WRONG: {string.Join("; ", misses)}")}");
        Console.WriteLine($"  {peer}: {(theirs is null ? "no program given" : $"{theirs:F1} s, ratio {theirs / median:F1}")}");

        double Ours() => bench.Run(Path.Combine(bench.Shared, folder, "deck.yaml"), 1).Seconds;
    }
}
