using System.Diagnostics;

namespace Suft3D.Benchmarks;

internal readonly record struct Cost(double Seconds, long PeakBytes);

/// <summary>Times whole processes.</summary>
internal sealed record Bench(string Program, string Shared, Scratch Scratch)
{
    /// <summary>Where the last run of Suft3D left its results.</summary>
    public string Results => Scratch.PathOf("results");

    public static Cost Time(string folder, string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        (Task<string> output, Task<string> messages, long peak) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            0
        );
        while (!process.WaitForExit(100))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        return process.ExitCode == 0
            ? new Cost(clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"{program} failed: {output.Result}{messages.Result}");
    }

    /// <summary>Runs a deck, by its full path or by that under <c>cases</c>.</summary>
    public Cost Run(string deck, int threads, params string[] settings) =>
        Time(
            Scratch.PathOf(""),
            Program,
            [
                "run",
                Repository.PathOf(Path.Combine("cases", deck)),
                "-o",
                Results,
                "--threads",
                $"{threads}",
                .. settings.SelectMany(setting => (string[])["--set", setting]),
            ]
        );

    /// <summary>Has Gmsh fill a box with tetrahedra, and returns the setting for that mesh.</summary>
    public string Tetrahedra(double width, double height, double size)
    {
        string geometry = Scratch.Write(
            "box.geo",
            $"SetFactory(\"OpenCASCADE\");\nBox(1) = {{0, 0, 0, {width}, {width}, {height}}};\nMesh.MeshSizeMin = {size};\nMesh.MeshSizeMax = {size};\n"
        );
        Time(Scratch.PathOf(""), "gmsh", geometry, "-3", "-algo", "hxt", "-bin", "-o", "box.msh");
        return $"mesh={{file: '{Scratch.PathOf("box.msh")}'}}";
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended since it was last waited for.
            return 0;
        }
    }
}
