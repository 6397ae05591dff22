namespace Suft3D.Benchmarks;

/// <summary>The wall times of the cases that users wait for.</summary>
internal static class CaseTimes
{
    public static void Measure(Bench bench)
    {
        string weather = Path.Combine(bench.Shared, "data/weather/bavaria_daily.csv");
        Time("bovenistier/kcl.yaml");
        Time("bovenistier/iodide-rising.yaml");
        Time("nitrate/loess-over-chalk.yaml", $"flow.boundaries.surface.atmosphere.rain.file={weather}", $"flow.boundaries.surface.atmosphere.evaporation.file={weather}");

        void Time(string deck, params string[] settings) =>
            Console.WriteLine($"{deck}: {bench.Run(deck, 2, settings).Seconds:F1} s on two threads, {ExpectedValues.ReadSummary(bench.Results)["steps"]} steps");
    }
}
