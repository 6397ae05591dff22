namespace Suft3D.Verification;

/// <summary>Boundaries whose flow depends on the level or the suction: ratings, rivers and roots.</summary>
public class LevelBoundaryTests
{
    private const double Day = 86400;

    private const string Tank = """
        version: 1
        units: {time: d}
        mesh: {box: {x: [0, 50, 100], y: [0, 100], z: [0, 10]}}
        materials: {rock: {conductivity: 1e6, retention: {model: saturated, theta_s: 0.1}}}
        flow:
          mode: transient
          initial: {water_table: 30}
          boundaries: {spring: {where: xmin, rating: {model: table, rates: [[20, 0], [21, 50]]}}}
        time: {end: 6}
        """;

    [Fact]
    [Verifies("Flow", "The recession of a spring with a linear rating", "Maillet's exponential")]
    public void ALinearRatingRecedesExponentially()
    {
        Trial trial = Trial.Of(Tank, "materials.rock.specific_storage=1e-3");
        Expect.SameCurve(trial["time"].Select(time => -1000 * (1 - Math.Exp(-0.5 * time / Day))), trial["spring.volume"], 0.005);
    }

    [Fact]
    public void AnExponentialRatingSetsTheSteadyLevel()
    {
        Trial trial = Trial.Of(
            Tank,
            "flow={mode: steady, boundaries: {rain: {where: top, recharge: 0.001}, deep: {where: bottom, rating: {model: exponential, flux: 0.01, level: 40, length: 3}}}}",
            "output.points={p: [50, 50, 5]}"
        );
        Expect.Near(40 + (3 * Math.Log(0.1)), trial["p.head"][^1], 1e-6);
    }

    /// <summary>The river crosses the cells aslant, and is 130 m long within the mesh. Its mean stage is 10.5 m, over a bed at 10 m.</summary>
    [Theory]
    [InlineData(14, 10.5 - 14)]
    [InlineData(2, 0.5)]
    [Verifies("Flow", "A slanting river that gains, and one that is perched", "Its area, leakance and mean stage")]
    public void ARiverLeaksByItsLength(double head, double drop)
    {
        Trial trial = Trial.Of(
            Tank,
            "mesh.box={x: [0, 35, 50, 120], y: [0, 40, 100], z: [0, 10]}",
            $"flow={{mode: steady, boundaries: {{base: {{where: bottom, head: {head}}}}}}}",
            "flow.boundaries.river={river: {line: [[0, 20], [120, 70]], stage: [10.8, 10.2], width: 4, leakance: 0.1, depth: 0.5}}"
        );
        Expect.Near(130 * 4 * 0.1 * drop, trial["river.flow"][^1] * Day, 1e-4);
    }

    /// <summary>h3 runs from -8 m at 1 mm/d to -2 m at 5 mm/d, and the soil is at -20 m.</summary>
    [Theory]
    [InlineData(0.5, 8)]
    [InlineData(3, 5)]
    [InlineData(7, 2)]
    public void StressBeginsSoonerUnderAHighDemand(double demand, double suction)
    {
        Trial trial = Trial.Of(
            """
            version: 1
            mesh: {box: {z: {from: -1, to: 0, cells: 10}}}
            materials: {soil: {preset: loam}}
            flow:
              mode: transient
              initial: {pressure_head: -20}
              boundaries: {crop: {where: top, roots: {feddes: [-0.1, -0.25, -2, -80], low_demand: {h3: -8}, density: {depths: [[0, 1], [1, 1]]}}}}
            time: {end: 1}
            """,
            $"flow.boundaries.crop.roots.transpiration={demand} mm/d"
        );
        Expect.Near(-1e-3 * demand * (80 - 20) / (80 - suction), trial["crop.flow"][^1] * Day, 1e-4);
    }
}
