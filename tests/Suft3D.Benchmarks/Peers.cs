using System.Formats.Tar;
using System.IO.Compression;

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
                bench.Scratch.Write($"{cells}/r.pfidb", File.ReadAllBytes(Path.Combine(bench.Shared, $"peers/parflow-infiltration-3d/{cells}/r.pfidb")));
                return Bench.Time(bench.Scratch.PathOf($"{cells}"), program, "r").Seconds;
            });
        }

        Compare(bench, "converging-tracer", [], "MODFLOW 6", modflow, program =>
        {
            using var archive = new GZipStream(File.OpenRead(Path.Combine(bench.Shared, "peers/modflow6-converging-tracer.tar.gz")), CompressionMode.Decompress);
            TarFile.ExtractToDirectory(archive, bench.Scratch.PathOf(""), overwriteFiles: true);
            return ((string[])["flow", "tr"]).Sum(model => Bench.Time(Directory.GetDirectories(bench.Scratch.PathOf(""), model, SearchOption.AllDirectories).Single(), program).Seconds);
        });
    }

    private static void Compare(Bench bench, string name, string[] settings, string peer, string? program, Func<string, double> timePeer)
    {
        double before = Ours();
        double? theirs = program is null ? null : timePeer(File.Exists(program) ? Path.GetFullPath(program) : program);
        double ours = ((double[])[before, Ours(), Ours()]).Order().ElementAt(1);
        List<string> misses = ExpectedValues.Misses(Repository.PathOf($"cases/acceptance/{name}/expected.csv"), bench.Results);
        Console.WriteLine($"{name}: {ours:F2} s (median of 3), {(misses.Count == 0 ? "answer holds" : $"WRONG: {string.Join("; ", misses)}")}. {peer}: {(theirs is null ? "no program given" : $"{theirs:F1} s, ratio {theirs / ours:F1}")}");

        double Ours() => bench.Run($"acceptance/{name}/deck.yaml", 1, settings).Seconds;
    }
}
