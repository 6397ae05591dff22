using Suft3D.Materials;

namespace Suft3D.Verification;

/// <summary>Hard problems on default settings. A <see cref="Trial"/> must finish, with its balances within 1e-6.</summary>
public class RobustnessTests
{
    public static TheoryData<string> Soils => [.. Presets.All.Select(material => material.Name)];

    public static TheoryData<int> Columns => [.. Enumerable.Range(0, 200)];

    public static TheoryData<int> Blocks => [.. Enumerable.Range(1000, 20)];

    [Theory]
    [MemberData(nameof(Soils))]
    [Verifies("Default settings", "Each preset, from h = -100 m through ponding, drying and ponding", "Balances within 1e-6")]
    public void ADrySoilPondsDriesAndPondsAgain(string soil)
    {
        Trial run = Trial.Of(
            $$"""
            version: 1
            units: {time: d}
            mesh: {box: {z: {from: 0, to: 2, cells: 100} } }
            materials: {soil: {preset: {{soil}}, dispersivity: {longitudinal: 0.05} } }
            flow:
              mode: transient
              initial: {pressure_head: -100}
              boundaries:
                surface:
                  where: top
                  atmosphere: {rain: {steps: [[0, 20], [0.5, 0], [30, 20]]}, evaporation: {steps: [[0, 0], [0.5, 0.02], [30, 0]]}, max_ponding: 0.02}
                base: {where: bottom, free_drainage: true}
            solutes: {salt: {inflow: {surface: 1} } }
            time: {end: 31}
            output: {series: {at: [0.5, 30, 31]}, points: {top: [2]} }
            """
        );
        double[] heads = run["top.pressure_head"];
        Assert.Equal((0.02, true, 0.02), (heads[1], heads[2] < -1, heads[3]));
    }

    [Theory]
    [MemberData(nameof(Columns))]
    [Verifies("Default settings", "Seeded layered columns, with storms, droughts and solutes", "Balances within 1e-6")]
    public void ARandomLayeredColumnFinishes(int seed) => AssertBounded(RandomSite.Column(seed));

    [Theory]
    [MemberData(nameof(Blocks))]
    [Verifies("Default settings", "Seeded 3D blocks, with lenses and a well", "Balances within 1e-6")]
    public void ARandomBlockFinishes(int seed) => AssertBounded(RandomSite.Block(seed));

    [Theory]
    [MemberData(nameof(Blocks))]
    [Verifies("Default settings", "Seeded 3D hillsides, with a tilted tensor and an idle bore", "Balances within 1e-6")]
    public void ARandomHillsideFinishes(int seed) => AssertBounded(RandomSite.Block(seed), RandomSite.Hillside(seed));

    [Fact]
    public void ThirtyTwoYearsOfWeatherCloseTheirBalances()
    {
        string weather = Optional.SharedData("weather/bavaria_daily.csv");
        Trial run = Trial.OfCase(
            "nitrate/loess-over-chalk.yaml",
            $"flow.boundaries.surface.atmosphere.rain.file={weather}",
            $"flow.boundaries.surface.atmosphere.evaporation.file={weather}"
        );
        double rain = File.ReadLines(weather).Skip(1).Sum(line => double.Parse(line.Split(',')[1])) / 1000;
        Expect.Near(rain, run.Total("water.surface.infiltration") + run.Total("water.surface.runoff"), 1e-9);
        Assert.True(run.Result.Solutes[0].Lowest >= 0 && run.Total("nitrate.water_table.out") < 0);
    }

    private static void AssertBounded(string deck, params string[] settings)
    {
        Expect.Report(string.Join('\n', [deck, .. settings]));
        Trial run = Trial.Of(deck, settings);
        Expect.Report($"{run.Result.Counts}");
        Assert.InRange(run.Result.Solutes[0].Lowest, -1e-12, 1);
        Assert.InRange(run.Result.Solutes[0].Highest, 0, deck.Contains("evaporation") ? double.MaxValue : 1 + 1e-9);
    }
}
