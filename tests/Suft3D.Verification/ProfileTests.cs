using System.Text.Json.Nodes;

namespace Suft3D.Verification;

/// <summary>Depth profiles as initial values, as results and as observations.</summary>
public sealed class ProfileTests : IDisposable
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 100, to: 110, cells: 50}}}
        materials:
          chalk: {preset: silt, dispersivity: {longitudinal: 0.3}, partition: {model: fixed-immobile, immobile: 0.1, exchange: 0.001}}
        flow:
          mode: transient
          initial: {water_content: 0.25}
          boundaries: {top: {where: top, recharge: 0.002}, base: {where: bottom, free_drainage: true}}
        solutes: {n: {initial: {model: profile, depths: [[0, 10], [10, 0]]}, initial_immobile: 2, inflow: {top: 5}}}
        time: {end: 400}
        solver: {flow_tolerance: 0.005}
        output: {series: {every: 50}, fields: {at: [200]}, points: {p: [107]}, profiles: {core: {times: {at: [0, 400]}}}}
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public void ACoreHoldsTheMobileAndTheImmobileWater()
    {
        Run("out");
        string[][] rows = [.. File.ReadLines(scratch.PathOf("out/profiles.csv")).Select(line => line.Split(','))];
        double At(string column) => double.Parse(Array.Find(rows, row => row[1] == "0" && row[2] == "3")![Array.IndexOf(rows[0], column)]);
        Expect.SameCurve([0.25, 7, ((0.15 * 7) + (0.1 * 2)) / 0.25], [At("water_content [-]"), At("n [kg/m3]"), At("n.bulk [kg/m3]")], 1e-4);
    }

    [Fact]
    public void ARunGoesOnFromAnother()
    {
        Dictionary<string, double[]> whole = Run("first");
        Dictionary<string, double[]> rest = Run(
            "second",
            $"flow.initial={{run: '{scratch.PathOf("first")}', time: 200}}",
            $"solutes.n={{initial: {{model: run, run: '{scratch.PathOf("first")}', time: 200}}, inflow: {{top: 5}}}}",
            "time.end=200",
            "output.profiles=null"
        );
        Assert.All((string[])["p.n", "p.n.immobile", "p.pressure_head"], column => Expect.SameCurve(whole[column].Skip(4), rest[column], 0.01));
    }

    [Fact]
    public void OneValueOfAPresetIsCalibratedToACore()
    {
        Run("truth", "materials.chalk.retention={n: 1.6}");
        string[][] rows = [.. File.ReadLines(scratch.PathOf("truth/profiles.csv")).Select(line => line.Split(','))];
        int bulk = Array.IndexOf(rows[0], "n.bulk [kg/m3]");
        scratch.Write("core.csv", $"depth [m],nitrate [kg/m3]\n{string.Concat(rows.Where(row => row[1] == "400").Select(row => $"{row[2]},{row[bulk]}\n"))}");
        string deck = scratch.Write(
            "fit.yaml",
            """
            include: deck.yaml
            observed: {core.n.bulk: {file: core.csv, sampled: 400}}
            calibration: {parameters: {materials.chalk.retention.n: {min: 1.2, max: 2}}}
            """
        );
        Terminal.Succeed("calibrate", deck, "-o", scratch.PathOf("fit"), "--threads", "1");
        JsonNode fit = JsonNode.Parse(File.ReadAllText(scratch.PathOf("fit/calibration.json")))!;
        Expect.Near(1.6, (double)fit["parameters"]!["materials.chalk.retention.n"]!["value"]!, 0.005);
    }

    public void Dispose() => scratch.Dispose();

    private Dictionary<string, double[]> Run(string folder, params string[] settings)
    {
        Terminal.Succeed(["run", scratch.Write("deck.yaml", Column), "-o", scratch.PathOf(folder), .. settings.SelectMany(setting => (string[])["--set", setting])]);
        return ExpectedValues.ReadColumns(scratch.PathOf($"{folder}/series.csv"));
    }
}
