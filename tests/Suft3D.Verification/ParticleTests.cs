using Suft3D.Discretization;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Verification;

public class ParticleTests
{
    /// <summary>θ is 0.1 below and 0.4 above. With <c>flux</c>, D is ten times larger below too.</summary>
    private const string Jump = """
        version: 1
        units: {time: d}
        mesh: {box: {x: [0, 0.5, 1], y: [0, 1], z: {from: 0, to: 2, cells: 8}}}
        materials:
          lower: {conductivity: 1, retention: {model: saturated, theta_s: 0.1}, dispersivity: {longitudinal: 0.5, transverse: 0.1}}
          upper: {where: {z: [1, 2]}, conductivity: 1, retention: {model: saturated, theta_s: 0.4}, dispersivity: {longitudinal: 0.2, transverse: 0.01}}
        flow: {mode: steady, boundaries: {inlet: {where: top, flux: 0.1}, outlet: {where: bottom, head: 3}}}
        solutes: {dye: {initial: 1, diffusion: 0.01, inflow: {inlet: 1}}}
        particles: {count: 60000}
        time: {end: 3}
        output: {series: {at: [3]}}
        """;

    /// <summary>Lenses, a well, immobile water and two crossing fractures, under a storm.</summary>
    private const string Site = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 6, cells: 6}, y: {from: 0, to: 4, cells: 4}, z: {from: 0, to: 4, cells: 4}}}
        materials:
          loam:
            preset: loam
            heterogeneity: {model: exponential, variance: 2, length: 2}
            dispersivity: {longitudinal: 0.3, transverse: 0.03}
            partition: {model: fraction, ratio: 0.3, exchange: 0.05}
        fractures:
          steep: &filled {plane: {through: [3, 2, 2], dip: 60, dip_direction: 70}, aperture: 0.05, conductivity: 10, dispersivity: {longitudinal: 0.1},
            retention: {model: van-genuchten, theta_r: 0.02, theta_s: 0.4, alpha: 2, n: 2}}
          flat: {<<: *filled, plane: {z: 1}}
        flow:
          mode: transient
          initial: steady
          boundaries:
            rain: {where: top, flux: {before: 0.002, steps: [[0, 0.06], [5, 0.002]]}}
            river: {where: xmin, water_level: 2}
        wells: {pump: {at: [5, 2], screen: [0, 2], rate: -0.3, radius: 0.1}}
        solutes: {dye: {initial: 1, inflow: {rain: 1, river: 1}}}
        particles: {count: 150000}
        time: {end: 10}
        output: {series: {every: 5}}
        """;

    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 10, cells: 50}}}
        materials: {rock: {conductivity: 1, retention: {model: saturated, theta_s: 0.25}, dispersivity: {longitudinal: 0.1}}}
        flow: {mode: steady, boundaries: {inlet: {where: top, flux: 0.25}, outlet: {where: bottom, head: 20}}}
        solutes: {dye: {inflow: {inlet: {steps: [[0, 1], [0.01, 0]]}}}}
        particles: {count: 10000}
        time: {end: 100}
        """;

    [Theory]
    [InlineData("hexahedra", 0.1)]
    [InlineData("tetrahedra", 0.1)]
    [InlineData("prisms", 0)]
    [Verifies("Particles", "A uniform cloud across a jump in θ and D", "Uniform")]
    public void AUniformCloudStaysUniformAcrossAJump(string elements, double flux)
    {
        Trial run = Trial.Of(Jump, $"mesh.box.elements={elements}", $"flow.boundaries.inlet.flux={flux}");
        AssertUniform(run, place => place.Z, 30_000);
    }

    [Fact]
    [Verifies("Particles", "A uniform cloud in a storm, with lenses, fractures and a well", "Uniform")]
    public void AUniformCloudStaysUniformThroughAStormOnAFracturedSite() =>
        AssertUniform(Trial.Of(Site), place => (place.Z, Math.Floor(place.X / 2.5)), 50_000);

    /// <summary>Whatever the dispersion and the exchange, the mean time in a closed reaction cell is its capacity over its flow.</summary>
    [Theory]
    [InlineData("materials.rock.dispersivity.longitudinal=1", 10)]
    [InlineData("materials.rock.retardation=2.5", 25)]
    [InlineData("materials.rock.partition={model: constant, mobile: 0.1, immobile: 0.1, exchange: 0.05}", 8)]
    [InlineData("materials.rock.partition={model: constant, mobile: 0.1, immobile: 0.1, exchange: 1e6 1/s}", 8)]
    [Verifies("Particles", "Mean travel time, with sorption or immobile water", "Capacity over flow")]
    public void TheMeanTravelTimeIsTheTurnoverTime(string setting, double days) =>
        Expect.Near(days * 86400, Trial.Of(Column, setting).Result.Particles!.TravelTimes.Single().Mean, 0.015);

    /// <summary>The acceptance cases' independent answers, for the mass that has left.</summary>
    [Theory]
    [InlineData("converging-tracer", "pump.dye.mass")]
    [InlineData("chalk-storm", "base.tracer.mass")]
    [Verifies("Particles", "Mass recovered in `converging-tracer` and `chalk-storm`", "Their `expected.csv`")]
    public void ParticlesRecoverTheMassOfAnAcceptanceCase(string name, string column)
    {
        string deck = Repository.PathOf($"cases/acceptance/{name}/deck.yaml");
        using var scratch = new Scratch();
        Terminal.Succeed("run", deck, "--set", "particles.count=10000", "-o", scratch.PathOf("out"));
        string[][] rows =
        [
            .. File.ReadLines(deck.Replace("deck.yaml", "expected.csv")).Select(line => line.Split(',')).Where(row => row[0] == column),
        ];
        Dictionary<string, double[]> series = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        Expect.SameCurve(
            rows.Select(row => double.Parse(row[2])),
            rows.Select(row => series[column][Array.IndexOf(series["time"], double.Parse(row[1]))]),
            0.025
        );
    }

    /// <summary>Far from the ends, a pulse's variance grows as 2·D·t. With a mixing of 1, mass transfer does it all.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 1)]
    [InlineData(1, 1)]
    [InlineData(0.5, 24)]
    [InlineData(1, 24)]
    [Verifies("Particles", "A pulse's centre and variance, with a mixing of 0, 0.5 and 1, and with R = 24", "v·t/R and 2·D·t/R")]
    public void WalkingAndMixingSpreadAPulseAlike(double mixing, double retardation)
    {
        Trial run = Trial.Of(
            Column,
            "solutes.dye={releases: [{at: [9], mass: 1}]}",
            $"time.end={4 * retardation}",
            $"materials.rock.retardation={retardation}",
            $"particles={{count: 10000, mixing: {mixing}}}"
        );
        (double Z, double Value)[] profile = [.. run.Ground.Mesh.Nodes.Select(node => node.Z).Zip(run.Fields["dye"])];
        double mass = profile.Sum(node => node.Value),
            centre = profile.Sum(node => node.Z * node.Value) / mass;
        Expect.Near(4, 9 - centre, 0.01);
        Expect.Near(2 * 0.1 * 4, profile.Sum(node => Math.Pow(node.Z - centre, 2) * node.Value) / mass, 0.04);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void MassTransferConservesMassAndMakesNoNewExtreme(int seed)
    {
        Trial run = Trial.Of(
            Site,
            $"seed={seed}",
            "particles={count: 3000, mixing: 0.8}",
            "solutes.dye={initial: {loam: 1, flat: 3}, diffusion: 0.01, inflow: {rain: 2}}"
        );
        Assert.InRange(run.Result.Solutes[0].BalanceError, 0, 1e-12);
        Assert.InRange(run.Result.Solutes[0].Lowest, 0, 3);
        Assert.InRange(run.Result.Solutes[0].Highest, 1, 3 * (1 + 1e-12));
    }

    /// <summary>At steady state both layers hold the inflow's concentration, whatever each one sorbs.</summary>
    [Fact]
    public void ParcelsKeepTheirConcentrationAcrossAJumpInRetardation()
    {
        Trial run = Trial.Of(
            Jump,
            "materials.lower.retardation=12",
            "particles={count: 1500, mixing: 0.5}",
            "solutes.dye={inflow: {inlet: 2}}",
            "time.end=150",
            "output=null"
        );
        Assert.All(run.Fields["dye"], value => Assert.Equal(2, value, 0.01));
        Expect.Near(2 * (0.4 + (12 * 0.1)), run.Total("dye.storage.mobile"), 0.03);
    }

    [Theory]
    [InlineData("particles={count: 16000}")]
    [InlineData("particles={count: 7000, mixing: 0.5}")]
    public void NeitherThreadsNorAResumeChangeADigit(string particles)
    {
        Model model = Trial.Read(Site, particles, "time.end=1", "solutes.dye.decay=0.1").Model;
        var saver = new OneStateSaver(model.EndTime / 2);
        RunResult whole = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        RunResult resumed = Simulation.Run(model, null, new(2, new SavedState(saver.State!.Arrays)), TestContext.Current.CancellationToken);
        Assert.Equal(whole.Series.Values, resumed.Series.Values);
        Assert.Equal(whole.Budget.Values, resumed.Budget.Values);
        Assert.Equal(whole.Particles!.Paths.SelectMany(path => path.Points), resumed.Particles!.Paths.SelectMany(path => path.Points));
    }

    /// <summary>A patch's share of the water sets how many of the first particles it holds, and so its standard error.</summary>
    private static void AssertUniform<TKey>(Trial run, Func<Vector3D, TKey> patchOf, int particles)
    {
        using var team = new WorkTeam(1);
        ControlVolumes graph = run.Ground.Discretize(team);
        double all = run.Total("water.storage.pores");
        double[] errors =
        [
            .. from node in graph.Mesh.Drawing.Nodes.Index()
            group (Water: graph.VolumeOf(node.Item) * run.Fields["mobile_water"][node.Index], Value: run.Fields["dye"][node.Index]) by patchOf(
                graph.Mesh.Nodes[node.Item]
            ) into patch
            let water = patch.Sum(node => node.Water)
            select Math.Abs((patch.Sum(node => node.Water * node.Value) / water) - 1) * Math.Sqrt(particles * water / all),
        ];
        Expect.Report($"result: within {errors.Max():F1} standard errors");
        Assert.InRange(errors.Max(), 0, 3.5);
    }

    private sealed class OneStateSaver(double after) : RunObserver
    {
        private double now;

        public SavedState? State { get; private set; }

        public override bool WantsCheckpoint => State is null && now > after;

        public override void OnProgress(double time) => now = time;

        public override void OnCheckpoint(SavedState state, RunResult soFar) => State = state;
    }
}
