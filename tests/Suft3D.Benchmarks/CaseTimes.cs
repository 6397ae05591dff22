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

    /// <summary>The blind test of Bodin (2020), from six channels, on 250 readings.</summary>
    public static void Fits(Bench bench)
    {
        bench.Run("channels/three-channels.yaml", 1);
        foreach (string model in (string[])["advection-dispersion", "mobile-immobile"])
        {
            Cost cost = Bench.Time(
                bench.Scratch.PathOf(""),
                bench.Program,
                "fit",
                Path.Combine(bench.Results, "series.csv"),
                "--flow",
                "10m3/h",
                "--model",
                model,
                "--max-channels",
                "6",
                "-o",
                "fit",
                "--threads",
                "2"
            );
            Console.WriteLine(
                $"{model}: {cost.Seconds:F1} s on two threads, {System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(bench.Scratch.PathOf("fit/fit.json")))!["recommended"]} channels recommended"
            );
        }
    }
}
