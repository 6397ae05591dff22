using System.Text.Json.Nodes;

namespace Suft3D.Benchmarks;

/// <summary>A made-up catchment of 12 by 9 km, from its GIS files to the zones of two wells.</summary>
internal static class CatchmentJob
{
    private const double West = 440000;
    private const double South = 120000;
    private const int Pixel = 10;

    private const string Deck = """
        version: 1
        units: {time: d}
        mesh:
          layered:
            boundary: {file: site.geojson, with: {kind: catchment}}
            follow: [{file: site.geojson, with: {kind: river}, size: 40}, {file: site.geojson, with: {kind: wood}}]
            cell_size: 66
            refine: {size: 8}
            layers:
              clay: {top: {file: ground.asc}, cells: 1}
              chalk: {top: 125, cells: 9}
            bottom: -20
        materials:
          chalk: {conductivity: [12, 12, 1.2], retention: {model: van-genuchten, theta_r: 0, theta_s: 0.02, alpha: 1, n: 2}}
          clay: {where: clay, preset: clay-loam}
        flow:
          mode: steady
          boundaries:
            rain: {where: top, recharge: 0.0007}
            river: {river: {file: site.geojson, with: {kind: river}, stage: [62, 38], width: 8, leakance: 2, depth: 0.5}}
        wells:
          north: {at: [446500, 126500], screen: [0, 45], rate: -4000, radius: 0.3}
          south: {at: [444000, 122600], screen: [0, 40], rate: -2500, radius: 0.3}
        capture:
          north_inner: {well: north, time: 50}
          north_outer: {well: north, time: 400}
          north_whole: {well: north}
          south_inner: {well: south, time: 50}
          south_outer: {well: south, time: 400}
          south_whole: {well: south}
        time: {end: 1}
        """;

    public static void Measure(Bench bench)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 1000).Select(row => string.Join(' ', Enumerable.Range(0, 1300).Select(column => $"{Ground(Pixel * column, Pixel * (999 - row)):F2}")));
        bench.Scratch.Write("ground.asc", $"ncols 1300\nnrows 1000\nxllcenter {West}\nyllcenter {South}\ncellsize {Pixel}\n{string.Join('\n', rows)}");
        string river = $"{{\"type\": \"LineString\", \"coordinates\": {Points(Enumerable.Range(0, 476).Select(step => 9500.0 - (20 * step)).Select(x => (x, Valley(x))))}}}";
        string[] features = [Feature("catchment", Blot(6400, 5000, 5600, 4200)), Feature("wood", Blot(8000, 7000, 1200, 700)), Feature("river", river)];
        bench.Scratch.Write("site.geojson", $"{{\"type\": \"FeatureCollection\", \"crs\": {{\"type\": \"name\", \"properties\": {{\"name\": \"EPSG:27700\"}}}}, \"features\": [{string.Join(", ", features)}]}}");
        Cost cost = bench.Run(bench.Scratch.Write("deck.yaml", Deck), 2);
        JsonNode summary = ExpectedValues.ReadSummary(bench.Results);
        Console.WriteLine($"{summary["nodes"]} nodes, from GIS files to six zones: {cost.Seconds:F1} s on two threads, in {cost.PeakBytes >> 20} MB");
        Console.WriteLine($"Area times recharge, over the rate: {Ratio("north", 4000):F4} and {Ratio("south", 2500):F4}");

        double Ratio(string well, double rate) => 0.0007 * (double)summary["capture"]![$"{well}_whole"]!["area"]! / rate;
    }

    private static double Valley(double x) => 4600 + (350 * Math.Sin(x / 900)) + (60 * Math.Sin(x / 130));

    private static double Ground(double x, double y) => 42 + (0.003 * x) + (80 * (1 - Math.Exp(-Math.Abs(y - Valley(x)) / 1100)) * (1 + (0.15 * Math.Sin(x / 400) * Math.Sin(y / 550))));

    /// <summary>An ellipse with a ragged edge of 2,000 points.</summary>
    private static string Blot(double x, double y, double across, double along)
    {
        IEnumerable<(double, double)> ring =
            from step in Enumerable.Range(0, 2001)
            let angle = Math.Tau * (step % 2000) / 2000
            let reach = 1 + (0.06 * Math.Sin(5 * angle)) + (0.008 * Math.Sin(61 * angle))
            select (x + (across * reach * Math.Cos(angle)), y + (along * reach * Math.Sin(angle)));
        return $"{{\"type\": \"Polygon\", \"coordinates\": [{Points(ring)}]}}";
    }

    private static string Points(IEnumerable<(double X, double Y)> points) => $"[{string.Join(", ", points.Select(point => $"[{West + point.X:F1}, {South + point.Y:F1}]"))}]";

    private static string Feature(string kind, string geometry) => $"{{\"type\": \"Feature\", \"properties\": {{\"kind\": \"{kind}\"}}, \"geometry\": {geometry}}}";
}
