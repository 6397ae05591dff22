using System.Diagnostics;
using Suft3D.Tracers.Channels;

namespace Suft3D.Benchmarks;

/// <summary>How soon the workbench answers, in a real browser.</summary>
internal static class WorkbenchTimes
{
    private const int Moves = 60;

    /// <summary>Moves a slider so many times. For each it gives the milliseconds until the frame after the chart has changed.</summary>
    private const string Slide = """
        async (slider, moves) => {
          const charts = document.querySelector(".plots");
          const times = [];
          for (let move = 0; move < moves; move++) {
            const redrawn = new Promise((done) => new MutationObserver((_, observer) => done(observer.disconnect())).observe(charts, { childList: true, subtree: true }));
            const start = performance.now();
            slider.value = 450 + 2 * move + 1;
            slider.dispatchEvent(new Event("input", { bubbles: true }));
            await redrawn;
            await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
            times.push(performance.now() - start);
          }
          return times;
        }
        """;

    public static async Task Measure(Bench bench)
    {
        if (Chromium.Program is null)
        {
            Console.WriteLine("Skipped: it needs Chromium.");
            return;
        }

        await using Chromium chromium = await Chromium.Start();
        foreach (int readings in (int[])[2000, 100_000])
        {
            Console.WriteLine($"{readings:N0} readings");
            var clock = Stopwatch.StartNew();
            using var workbench = new WorkbenchProcess(bench.Program, Directory.CreateDirectory(bench.Scratch.PathOf($"{readings}")).FullName);
            WorkbenchTab tab = await chromium.Open(workbench.Address);
            Console.WriteLine($"  from the command to its page: {clock.Elapsed.TotalSeconds:F2} s");
            string file = bench.Scratch.Write("curve.csv", Curve(readings));
            await Time("uploading and reading", () => tab.Upload(file));
            await Time("editing a reading", () => tab.Type("dye, line 3", "0"));
            await tab.Go("Clean");
            await Time("masking a stretch", () => tab.Type("Masks", "70..71"));
            await tab.Go("Model");
            for (int channel = 0; channel < 3; channel++)
            {
                await Time("adding a channel", () => tab.Click("Add a channel"));
            }

            await Time("fitting three from there", () => tab.Click("Fit from these values"));
            foreach (ChannelKind kind in ChannelKind.All)
            {
                await tab.Choose("Model", kind.Name);
                double[] times = await tab.Field("Channel 2 Transit time slider").EvaluateAsync<double[]>(Slide, Moves);
                Console.WriteLine($"  a slider of {kind.Name}: median {times.Order().ElementAt(Moves / 2):F0} ms, worst {times.Max():F0} ms");
            }
        }
    }

    private static async Task Time(string what, Func<Task> action)
    {
        var clock = Stopwatch.StartNew();
        await action();
        Console.WriteLine($"  {what}: {clock.Elapsed.TotalSeconds:F2} s");
    }

    /// <summary>Three skewed peaks in 100 h, with noise.</summary>
    private static string Curve(int readings)
    {
        var random = new Random(1);
        IEnumerable<string> rows =
            from row in Enumerable.Range(1, readings)
            let time = 100.0 * row / readings
            let value = ((double[])[10, 25, 50]).Sum(peak => 500 / peak * Math.Exp(-10 * Math.Pow(time - peak, 2) / (peak * time)))
            select $"{time:G7},{value + (0.2 * (random.NextDouble() - 0.5)):F4}\n";
        return $"time [h],dye [ug/L]\n{string.Concat(rows)}";
    }
}
