using Suft3D.IO.Charts;
using Suft3D.Tracers;

namespace Suft3D.Benchmarks;

/// <summary>Prints the figures of <c>docs/bovenistier.md</c>, and draws its plot.</summary>
internal static class BovenistierStudy
{
    private static readonly (string Title, string Column, string Unit, double FirstArrival, double Peak, string[] Decks)[] Tests =
    [
        ("Eosin Y (predicted)", "pump.eosin", "h", 0.58, 1.42, ["eosin"]),
        ("Naphthionate (distance chosen on its peak)", "pump.naphthionate", "h", 0.25, 0.5, ["naphthionate"]),
        ("KCl", "pump.chloride", "h", 5.25, 11.5, ["kcl", "kcl-dynamic"]),
        ("Iodide", "pump.iodide", "d", 341, 638, ["iodide", "iodide-dynamic", "iodide-rising"]),
    ];

    public static void Run(Bench bench)
    {
        Draw(bench);
        foreach (double distance in (double[])[3, 5])
        {
            Report(bench, "naphthionate", $"wells.injection.at=[{distance}, 0]");
            Report(bench, "eosin", $"wells.injection.at=[{distance}, 0]");
        }

        foreach (double distance in (double[])[3, 7])
        {
            Report(bench, "kcl", $"wells.injection.at=[{distance}, 0, 31]");
            Report(bench, "iodide", $"solutes.iodide.releases[0].at=[{distance}, 0, 31]", $"mesh.layered.refine.at=[[{distance}, 0]]");
        }

        Report(bench, "kcl", "wells.injection.rate=0.1");
        Report(bench, "kcl-dynamic", "wells.injection.rate=0.1");
        Report(
            bench,
            "kcl-dynamic",
            "materials.chalk.retention={model: van-genuchten, theta_r: 0.01, theta_s: 0.40, alpha: 0.05, n: 1.1}",
            "time.end=2000",
            "output={series: {every: 4}}"
        );
        Report(bench, "iodide", "materials.chalk.partition={model: constant, mobile: 0.35, immobile: 0, exchange: 0}", "time.end=20 yr");
        Report(bench, "iodide-rising", "time.end=2.2 yr");
        bench.Run("bovenistier/regional.yaml", 2);
        Directory.Move(bench.Results, bench.Scratch.PathOf("regional"));
        Report(bench, "naphthionate", "flow.boundaries.sides.head={run: regional}");

        string[] fineAquifer = ["mesh.layered.cell_size=4", "mesh.layered.refine={size: 0.125, growth: 1.162}", "mesh.layered.layers.chalk.cells=20"];
        string[] fineSite =
        [
            "mesh.layered.cell_size=0.5",
            "mesh.layered.refine.size=0.25",
            "mesh.layered.refine.growth=1.225",
            "mesh.layered.layers.chalk.cells=66",
            "mesh.layered.layers.loess.cells=26",
            "mesh.layered.layers.conglomerate.cells=8",
        ];
        Report(bench, "naphthionate", [.. fineAquifer, "time.end=1"]);
        Report(bench, "eosin", [.. fineAquifer, "time.end=3"]);
        Report(bench, "kcl", [.. fineSite, "time.end=8", "output.fields=none"]);
        foreach (int layers in (int[])[11, 22, 88])
        {
            Report(bench, "iodide-rising", $"mesh.layered.layers.chalk.cells={layers}", "time.end=2.2 yr");
        }

        Report(bench, "iodide", [.. fineSite, "time.end=7 yr", "output={series: {every: 20}, fields: none}"]);
    }

    private static void Draw(Bench bench)
    {
        Chart[] charts = Array.ConvertAll(Tests, test => new Chart(
            $"time ({test.Unit})",
            "at the pump (g/m³)",
            [
                .. from deck in test.Decks let curve = Report(bench, deck) select new Trace(deck, curve.Times, curve.Values),
                Trace.At("observed first arrival", test.FirstArrival),
                Trace.At("observed peak time", test.Peak, 6),
            ]
        )
        {
            Title = test.Title,
        });
        using FileStream picture = File.Create(Repository.PathOf("docs/images/bovenistier.png"));
        Figure.Write(picture, 2, charts);
    }

    private static BreakthroughCurve Report(Bench bench, string deck, params string[] settings)
    {
        var test = Tests.Single(test => test.Decks.Contains(deck));
        double seconds = bench.Run($"bovenistier/{deck}.yaml", 2, settings).Seconds;
        Dictionary<string, double[]> series = ExpectedValues.ReadColumns(Path.Combine(bench.Results, "series.csv"));
        var curve = new BreakthroughCurve(series["time"], series[test.Column]);
        Console.WriteLine(
            $"{deck} {string.Join(' ', settings)}: first arrival {curve.FirstArrival(0.01):G4} {test.Unit}, peak {curve.Peak:G3} g/m3 at {curve.PeakTime:G4} {test.Unit} ({seconds:F0} s)"
        );
        return curve;
    }
}
