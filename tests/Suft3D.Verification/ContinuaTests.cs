using Suft3D.Simulations;

namespace Suft3D.Verification;

/// <summary>Fissures, faults, pipes, a well and density in one deck.</summary>
public class ContinuaTests
{
    private const string Everything = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 60, cells: 6}, z: {from: 0, to: 12, cells: 6}}}
        materials:
          chalk:
            conductivity: 0.02
            specific_storage: 1e-5
            retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.35, alpha: 0.1, n: 1.6}
            dispersivity: {longitudinal: 2, transverse: 0.2}
            partition: {model: fraction, ratio: 0.3, exchange: 0.05}
            fissures:
              share: 0.02
              conductivity: 50
              retention: &open {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 4, n: 2.5}
              transfer: {half_width: 0.2, conductivity: 1e-4}
              exchange: 0.01
          sand: {where: {x: [50, 60]}, preset: loamy-sand}
        fractures:
          fault: {plane: {x: 20}, aperture: 0.05, conductivity: 30, conductivity_across: 0.001, retention: *open}
          bedding: {plane: {z: 4}, where: {x: [0, 40]}, aperture: 0.001, conductivity: 500, retention: *open}
        pipes:
          cave: {path: [[5, 11], [30, 5], [60, 3]], diameter: 0.05, leakance: 0.5, points: {p: 20}}
          adit: {path: [[33, 2], [40, 2]], diameter: 0.2}
        flow:
          mode: transient
          initial: {water_table: 6}
          boundaries:
            surface: {where: top, atmosphere: {rain: {steps: [[0, 0.15], [1, 0.002]]}}}
            river: {where: xmax, leakage: {head: 6, leakance: 0.5}}
            sinkhole: {where: cave.start, rate: 3}
            spring: {where: cave.end, head: 6}
        wells: {shaft: {at: [40, 0], screen: [0, 8], rate: -1, radius: 0.3, adits: [adit]}}
        solutes:
          salt: {density_slope: 0.7, diffusion: 1e-4, inflow: {surface: 30}}
        time: {end: 3}
        output: {series: {every: 0.5}, points: {p: [25, 5]}}
        """;

    [Fact]
    [Verifies("Default settings", "A uniform concentration through fissures, faults, pipes, overflows and an adit", "Exact")]
    public void AUniformConcentrationStaysUniformThroughEveryConnection()
    {
        Trial run = Trial.Of(Everything, "solutes.u={initial: 1, diffusion: 1e-4, inflow: {surface: 1, river: 1, sinkhole: 1, spring: 1}}");
        SoluteSummary uniform = run.Result.Solutes[1];
        Expect.SameCurve([1, 1], [uniform.Lowest, uniform.Highest], 1e-9);

        // No bound could hide an imbalance from this: all the solute that is held equals all the water.
        double water = ((string[])["pores", "elastic", "open"]).Sum(store => run.Total($"water.storage.{store}"));
        Expect.Near(water, run.Total("u.storage.mobile") + run.Total("u.storage.immobile"), 1e-7);
    }

    [Fact]
    public void ParticlesLeaveWhereTheGridsSoluteDoes()
    {
        string[] pulse = ["solutes.salt={inflow: {surface: 1, sinkhole: 1}}", "materials.chalk.dispersivity=null"];
        Trial grid = Trial.Of(Everything, pulse);
        Trial walk = Trial.Of(Everything, [.. pulse, "particles.count=5000"]);
        string[] lines = ["salt.spring.out", "salt.storage.mobile", "salt.shaft.out", "salt.river.out"];
        Expect.SameCurve(lines.Select(grid.Total), lines.Select(walk.Total), 0.1);
    }

    [Theory]
    [InlineData("title=dense")]
    [InlineData("solutes.salt.density_slope=0")]
    public void AResumedRunRepeatsAnUnbrokenOne(string setting)
    {
        Model model = Trial.Read(Everything, setting, "time.end=1.5").Model;
        var saver = new StateSaver();
        RunResult whole = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        var halfway = new SavedState(saver.States[saver.States.Count / 2].Arrays);
        RunResult resumed = Simulation.Run(model, null, new RunOptions(2, halfway), TestContext.Current.CancellationToken);
        Assert.Equal(whole.Series.Values, resumed.Series.Values);
    }

    [Fact]
    public void TheFieldsAndTheReportShowEveryContinuum()
    {
        using var scratch = new Scratch();
        Terminal.Succeed("run", scratch.Write("deck.yaml", Everything), "-o", scratch.PathOf("out"), "--set", "time.end=0.5");
        Assert.Contains("fissures.salt", File.ReadAllText(scratch.PathOf("out/fields_00001.vtu")));
        Assert.All((string[])["fissures.salt", "p.fissures", "cave.p"], name => Assert.Contains(name, File.ReadAllText(scratch.PathOf("out/report.html"))));
    }

    [Fact]
    public void AnEnsembleMayMoveAFault()
    {
        using var scratch = new Scratch();
        string deck = scratch.Write("deck.yaml", Everything + "\nensemble: {parameters: {fractures.fault.plane.x: {model: uniform, min: 5, max: 55}}}\n");
        Outcome outcome = Terminal.Succeed("ensemble", deck, "--members", "3", "-o", scratch.PathOf("out"), "--set", "time.end=0.01");
        Assert.DoesNotContain("leave out", outcome.Messages);
        Assert.Contains("fissures.salt.mean", File.ReadAllText(scratch.PathOf("out/fields_00001.vtu")));
    }
}
