using System.Text.Json.Nodes;

namespace Suft3D.Benchmarks;

/// <summary>The wall times of the cases that users wait for.</summary>
internal static class CaseTimes
{
    public static void Measure(Bench bench)
    {
        string weather = Path.Combine(bench.Shared, "data/weather/bavaria_daily.csv");
        Time("bovenistier/kcl.yaml");
        Time("bovenistier/iodide-rising.yaml");
        Time(
            "nitrate/loess-over-chalk.yaml",
            $"flow.boundaries.surface.atmosphere.rain.file={weather}",
            $"flow.boundaries.surface.atmosphere.evaporation.file={weather}"
        );

        void Time(string deck, params string[] settings) =>
            Console.WriteLine(
                $"{deck}: {bench.Run(deck, 2, settings).Seconds:F1} s on two threads, {ExpectedValues.ReadSummary(bench.Results)["steps"]} steps"
            );
    }

    /// <summary>The blind test of Bodin (2020), from six channels, on 250 readings: with an instant injection, and with one that lasts.</summary>
    public static void Fits(Bench bench)
    {
        const int Hours = 20;
        foreach (string model in (string[])["advection-dispersion", "mobile-immobile"])
        {
            bench.Run("channels/three-channels.yaml", 1);
            double instant = Fit(bench, model);
            bench.Run("channels/three-channels.yaml", 1, $"channels.injection={Hours} h");
            double lasting = Fit(bench, model, "--duration", $"{Hours}");
            Console.WriteLine($"{model}: an injection that lasts takes {lasting / instant:F2} times as long");
        }
    }

    private static double Fit(Bench bench, string model, params string[] injection)
    {
        string[] options = $"--flow 10m3/h --model {model} --max-channels 6 -o fit --threads 2".Split(' ');
        Cost cost = Bench.Time(bench.Scratch.PathOf(""), bench.Program, ["fit", Path.Combine(bench.Results, "series.csv"), .. options, .. injection]);
        JsonNode fit = JsonNode.Parse(File.ReadAllText(bench.Scratch.PathOf("fit/fit.json")))!;
        Console.WriteLine($"{string.Join(' ', [model, .. injection])}: {cost.Seconds:F1} s on two threads, {fit["recommended"]} channels recommended");
        return cost.Seconds;
    }
}
