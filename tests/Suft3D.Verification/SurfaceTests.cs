using Suft3D.Numerics;
using Suft3D.Tracers;

namespace Suft3D.Verification;

/// <summary>Boundaries that switch: the ground surface, seepage faces and moving water levels.</summary>
public class SurfaceTests
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 2, cells: 100}}}
        materials: {soil: {preset: loam}}
        flow:
          mode: transient
          initial: {pressure_head: -4}
          boundaries:
            surface: {where: top, atmosphere: {rain: 1}}
            base: {where: bottom, free_drainage: true}
        time: {end: 0.5}
        """;

    [Theory]
    [InlineData("0.10, theta_s: 0.40, alpha: 1, n: 1.1", 0.1)]
    [InlineData("0.045, theta_s: 0.43, alpha: 15, n: 3", 10)]
    public void HeavyRainEntersOrRunsOff(string law, double conductivity)
    {
        Trial run = Trial.Of(Column, $"materials.soil={{conductivity: {conductivity}, retention: {{model: van-genuchten, theta_r: {law}}}}}");
        Assert.Equal(0.5, run.Total("water.surface.infiltration") + run.Total("water.surface.runoff"), 1e-9);
        Assert.Equal(conductivity < 1, run.Total("water.surface.runoff") > 0);
        Assert.InRange(run.Total("water.surface.infiltration"), Math.Min(0.5 * conductivity, 0.4999), 0.5001);
    }

    [Fact]
    public void APondedFrontsArrivalConvergesWithTheMesh()
    {
        double[] arrivals =
        [
            .. ((int[])[25, 50, 100, 200]).Select(cells =>
            {
                Trial run = Trial.Of(
                    Column,
                    $"mesh.box.z={{from: 0, to: 1, cells: {cells}}}",
                    "flow.initial.pressure_head=-1",
                    "flow.boundaries.surface={where: top, pressure_head: 1 cm}",
                    "time.end=0.6",
                    "output={series: {every: 0.002}, points: {deep: [0.4]}}"
                );
                return new BreakthroughCurve(run["time"], run["deep.water_content"]).FirstArrival(0.5)!.Value;
            }),
        ];
        double[] changes = [.. arrivals.Zip(arrivals.Skip(1), (coarse, fine) => Math.Abs(fine - coarse) / fine)];
        Expect.Report(string.Join(", ", changes));
        Assert.True(changes[1] < 0.7 * changes[0] && changes[2] < 0.7 * changes[1] && changes[2] < 0.02);
    }

    [Fact]
    public void OneSurfaceInfiltratesRunsOffExfiltratesAndLimitsEvaporation()
    {
        Trial run = Trial.Of(
            Column,
            "mesh={layered: {x: [0, 40], y: [0, 2], cell_size: 2, bottom: 0, layers: {soil: {cells: 8, top: {points: [[0, 0, 3], [40, 0, 1]]}}}}}",
            "materials.soil.preset=sandy-loam",
            "flow.initial={water_table: 0.5}",
            "flow.boundaries.base=null",
            "time.end=120",
            "flow.boundaries.surface.atmosphere={rain: {steps: [[0, 0.05], [20, 0]]}, evaporation: {steps: [[0, 0], [25, 0.02]]}, max_ponding: 2 mm}"
        );
        Assert.Equal(80 * 0.05 * 20, run.Total("water.surface.infiltration") + run.Total("water.surface.runoff"), 1e-6);
        Assert.InRange(run.Total("water.surface.runoff"), 10, 70);
        Assert.InRange(-run.Total("water.surface.exfiltration"), 0.1, 10);
        Assert.InRange(-run.Total("water.surface.evaporation"), 5, 0.5 * 80 * 0.02 * 95);
    }

    /// <summary>Above a water table at depth L, a Gardner soil can evaporate no more than K/(exp(αL) - 1).</summary>
    [Fact]
    [Verifies("Flow", "Evaporation from a water table", "Gardner")]
    public void EvaporationIsLimitedAsGardnerFoundAndLeavesItsSalt()
    {
        Trial run = Trial.Of(
            Column,
            "mesh.box.z={from: 0, to: 2, cells: 1500, growth: 0.995}",
            "materials.soil={conductivity: 0.1, retention: {model: gardner, theta_r: 0.1, theta_s: 0.4, alpha: 1}}",
            "flow={mode: steady, boundaries: {surface: {where: top, atmosphere: {evaporation: 1, min_pressure_head: -10}}, base: {where: bottom, head: 0}}}",
            "solutes.salt={initial: 1, inflow: {base: 1}}",
            "time.end=10"
        );
        Expect.Near(0.1 / (Math.Exp(2) - 1), -run["surface.flow"][^1] * 86400, 0.01);
        Assert.Equal(0, run["surface.salt.mass"][^1]);
        Expect.Near(run["base.volume"][^1], run.Total("salt.storage.mobile") - run.Result.Budget["salt.storage.mobile"][0], 1e-9);
    }

    [Fact]
    public void RootsTakeTheirPotentialUntilTheSoilDries()
    {
        Trial run = Trial.Of(
            Column,
            "flow.initial.pressure_head=-1",
            "time.end=200",
            "output.points={root: [1.8]}",
            "flow.boundaries={grass: {where: {z: [1.5, 2]}, roots: {transpiration: 4 mm/d, feddes: [-0.1, -0.25, -4, -80]}}}"
        );
        Expect.Near(-0.004 / 86400, run["grass.flow"][1], 1e-9);
        Assert.InRange(-run["grass.flow"][^1] * 86400, 0, 0.0004);
        Assert.Equal(-80, run["root.pressure_head"][^1], 0.01);
    }

    /// <summary>The bed and the column are two resistances in series.</summary>
    [Theory]
    [InlineData(12, 2.0 / (1 / 0.05 + 2 / 0.2496))]
    [InlineData(9, -1.0 / (1 / 0.05 + 2 / 0.2496))]
    public void ALeakyBedAddsItsResistance(double outside, double flux)
    {
        Trial run = Trial.Of(
            Column,
            $"flow={{mode: steady, boundaries: {{river: {{where: top, leakage: {{head: {outside}, leakance: 0.05}}}}, base: {{where: bottom, head: 10}}}}}}"
        );
        Expect.Near(flux / 86400, run["river.flow"][^1], 1e-9);
    }

    /// <summary>Charny showed that K(H1² - H2²)/2L is exact for a rectangular dam. The capillary fringe adds a little.</summary>
    [Fact]
    [Verifies("Flow", "A dam with a seepage face", "Dupuit and Charny")]
    public void ADamSeepsAtDupuitsRate()
    {
        Trial run = Trial.Of(
            Column,
            "mesh.box={x: {from: 0, to: 10, cells: 40}, z: {from: 0, to: 10, cells: 100}}",
            "materials.soil.preset=sand",
            "flow={mode: steady, boundaries: {lake: {where: xmin, water_level: 9}, face: {where: xmax, seepage: true}, tail: {where: xmax, water_level: 2}}}"
        );
        Expect.Near(8.25e-5 * (81 - 4) / 20, run["lake.flow"][^1], 0.03);
        (Vector3D Place, double Head)[] face =
        [
            .. run.Ground.Mesh.Nodes.Zip(run.Fields["pressure_head"]).Where(node => node.First is { X: 10, Z: > 2 }),
        ];
        Assert.All(face, node => Assert.True(node.Head <= 0));
        Assert.InRange(face.Where(node => node.Head == 0).Max(node => node.Place.Z), 2.5, 4.5);
        Assert.Equal(0, run.Total("water.face.in"));
        Assert.True(run.Total("water.face.out") < 0);
    }

    /// <summary>A level that falls leaves the side closed above it, and one that rises takes those nodes again.</summary>
    [Fact]
    public void AWaterLevelHoldsOnlyTheNodesUnderIt()
    {
        Trial run = Trial.Of(
            Column,
            "mesh.box={x: {from: 0, to: 2, cells: 8}, z: {from: 0, to: 4, cells: 40}}",
            "flow.initial={water_table: 3}",
            "time.end=20",
            "flow.boundaries={river: {where: xmin, water_level: {steps: [[0, 1], [10, 3.5]]}}}",
            "output={series: {at: [1, 20]}, points: {bank: [0, 2.5]}}"
        );
        Assert.InRange(run["bank.pressure_head"][1], -1.2, -0.01);
        Assert.Equal(1, run["bank.pressure_head"][2], 1e-12);
    }

    /// <summary>The water table under a recharge strip, as Vauclin, Khanji and Vachaud (1979) measured it.</summary>
    [Fact]
    [Verifies("Flow", "A water table under a recharge strip", "Measured by Vauclin et al. (1979), digitised by L. Shu")]
    public void VauclinsWaterTableIsWithinFourCentimetres()
    {
        Dictionary<string, double[]> measured = ExpectedValues.ReadColumns(Optional.SharedData("vauclin/vauclin_water_table.csv"));
        double[] errors =
        [
            .. measured["time_h"]
                .Index()
                .GroupBy(row => row.Item, row => row.Index)
                .SelectMany(rows =>
                {
                    Trial run = Trial.OfCase("vauclin/recharge.yaml", $"time.end={rows.Key} h", "output=null");
                    return rows.Select(row => WaterTable(run, measured["x_m"][row]) - measured["water_table_elevation_m"][row]);
                }),
        ];
        double error = Math.Sqrt(errors.Average(miss => miss * miss));
        Expect.Report($"result: {100 * error:F1} cm RMS over {errors.Length} points");
        Assert.InRange(error, 0, 0.04);

        static double WaterTable(Trial run, double x)
        {
            (double X, double Z)[] table =
            [
                .. run
                    .Ground.Mesh.Nodes.Zip(run.Fields["pressure_head"])
                    .GroupBy(node => node.First.X)
                    .OrderBy(line => line.Key)
                    .Select(line =>
                    {
                        var upward = line.OrderByDescending(node => node.Second).ToArray();
                        return (
                            line.Key,
                            new BreakthroughCurve([.. upward.Select(node => -node.Second)], [.. upward.Select(node => node.First.Z)]).At(0)
                        );
                    }),
            ];
            return new BreakthroughCurve([.. table.Select(point => point.X)], [.. table.Select(point => point.Z)]).At(Math.Clamp(x, 0, 3));
        }
    }
}
