using System.Numerics;
using Suft3D.Conduits;

namespace Suft3D.Verification;

public class ConduitTests
{
    private const string Pipe = """
        version: 1
        conduit:
          cell_size: 1
          flows: {main: 0.1}
          reaches: [{length: 600, zones: {main: {area: 1, dispersion: 0.2}}}]
        solutes: {dye: {releases: [{at: 100.3, mass: 2}]}}
        time: {end: 4000}
        output: {series: {every: 50}, points: {p: 300}}
        """;

    [Fact]
    public void AnInstantaneousMassIsAGaussianCloud()
    {
        Trial run = Trial.Of(Pipe);
        Assert.Equal(2, run.Result.Budget["dye.storage.water"][0], 1e-14);
        Expect.SameCurve(run["time"].Select(time => Cloud(0.1 * time)), run["p.dye"], 0.005);
    }

    /// <summary>With D = α·u, the cloud depends only on the volume that has passed.</summary>
    [Fact]
    public void AFloodCarriesTheCloudByItsVolume()
    {
        Trial run = Trial.Of(Pipe, "conduit.flows.main={linear: [[0, 0], [4000, 0.2]]}", "conduit.reaches[0].zones.main={area: 1, dispersivity: 2}");
        Expect.SameCurve(run["time"].Select(time => Cloud(2.5e-5 * time * time)), run["p.dye"], 0.005);
        Expect.SameCurve(run["time"].Select(time => 5e-5 * time), run["p.flow"], 1e-12);
        Assert.Equal(400, run.Total("water.main.inlet.in"), 1e-9);
    }

    /// <summary>OTIS's kinetic sorption, from its solution in the Laplace domain.</summary>
    [Fact]
    public void SedimentSorbsAtItsRate()
    {
        Trial run = Trial.Of(
            Pipe,
            "solutes.dye={fixed: {main: 1}}",
            "output.points.p=100",
            "conduit.reaches[0].zones.main={area: 1, dispersion: 0.2, decay: 1e-4, sediment: {solids: 40, kd: 0.05, rate: 1e-3}}"
        );
        Expect.SameCurve(run["time"].Select(time => Laplace.Invert(Water, time)), run["p.dye"], 0.005);
        Expect.SameCurve(run["time"].Select(time => Laplace.Invert(s => 0.05 * 1e-3 / (s + 1e-3) * Water(s), time)), run["p.main.dye.sorbed"], 0.005);

        static Complex Water(Complex s) => Complex.Exp(25 * (1 - Complex.Sqrt(1 + (80 * (s + 1e-4 + (2 * s * 1e-3 / (s + 1e-3))))))) / s;
    }

    /// <summary>A pulse splits between a short and a long passage, which rejoin with a clean tributary. Mean times add up as volume over discharge.</summary>
    [Fact]
    public void ABranchTakesTheRestOfAFlow()
    {
        const string Deck = """
            version: 1
            conduit:
              cell_size: 5
              branches:
                sink: {flows: {a: 0.1}, reaches: [{length: 50, zones: {a: {area: 1}}}]}
                short: {flows: {b: {from: {a: 0.6}}}, reaches: [{length: 60, zones: {b: {area: 1}}}]}
                long: {flows: {c: {from: {a: rest}}}, reaches: [{length: 150, zones: {c: {area: 1}}}]}
            solutes: {dye: {inflow: {a: 1}}}
            time: {end: 10}
            output: {points: {spring: {branch: long, at: 150}}}
            """;
        Expect.Near(0.04, Trial.Of(Deck)["spring.flow"][^1], 1e-12);
        Assert.Contains("leave nothing of it", Assert.Throws<IO.InputException>(() => Trial.Of(Deck.Replace("0.6", "1"))).Message);
    }

    /// <summary>Li and Liu's (2014) equations 15 and 18: Z = 9.99·528·3600/(π·8.54²·ln 1000).</summary>
    [Fact]
    public void TheDilutionModelGivesALength() =>
        Assert.Contains("length: 11998 m", Terminal.Succeed("dilution --radius 8.54m --travel-time 528h --spring 10m3/s --concentration-ratio 0.001".Split(' ')).Output);

    [Fact]
    public void BranchesSplitAndJoin()
    {
        Trial run = Trial.Of(
            """
            version: 1
            conduit:
              cell_size: 1
              branches:
                sink: {flows: {a: 0.1}, reaches: [{length: 50, zones: {a: {area: 1, dispersion: 0.1}}}]}
                short: {flows: {b: {from: {a: 0.6}}}, reaches: [{length: 60, zones: {b: {area: 1, dispersion: 0.1}}}]}
                long: {flows: {c: {from: {a: 0.3}}}, reaches: [{length: 150, zones: {c: {area: 1, dispersion: 0.03}}}]}
                tributary: {flows: {d: 0.11}, reaches: [{length: 10, zones: {d: {area: 1}}}]}
                trunk: {flows: {e: {from: {b: 1, c: 1, d: 1}}}, reaches: [{length: 200, zones: {e: {area: 2, dispersion: 0.1}}}]}
            solutes: {dye: {inflow: {a: {steps: [[0, 1], [100, 0]]}}}}
            time: {end: 16000}
            output: {series: {every: 20}, points: {spring: {branch: trunk, at: 200}}}
            """
        );
        Expect.Near(0.2, run["spring.flow"][^1], 1e-12);
        Expect.Near(-9, run.Total("dye.e.outlet.out"), 1e-6);
        Expect.Near(-1, run.Total("dye.a.outlet.out"), 1e-6);
        Expect.Near(
            50 + 500 + ((2 * 1000) + 5000) / 3.0 + 2000,
            run["time"].Zip(run["spring.dye"], (time, value) => time * value).Sum() / run["spring.dye"].Sum(),
            1e-3
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-4)]
    [InlineData(0.02)]
    public void AFrontNeverOscillates(double dispersion)
    {
        double[] profile = Trial.Of(Pipe, "solutes.dye={inflow: {main: 1}}", $"conduit.reaches[0].zones.main.dispersion={dispersion}").Fields["dye"];
        Assert.All(profile.Zip(profile.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First + 1e-6));
        Assert.Equal(0.5, profile[400], 0.1);
    }

    /// <summary>Outflow takes water at the resident concentration, so it slows a front and does not dilute it.</summary>
    [Fact]
    public void LateralOutflowLeavesTheConcentrationAlone()
    {
        Trial run = Trial.Of(
            Pipe,
            "solutes.dye={inflow: {main: 1}}",
            "conduit.reaches[0].zones.main={area: 1, lateral_outflow: 1e-4}",
            "time.end=6000"
        );
        Expect.Near(-1e4 * Math.Log(0.7), new Tracers.BreakthroughCurve(run["time"], run["p.dye"]).FirstArrival(0.5)!.Value, 0.005);
        Assert.Equal((1, 0.07), (Math.Round(run["p.dye"][^1], 6), Math.Round(run["p.flow"][^1], 12)));
    }

    [Fact]
    public void TheGridAgreesWithAllThreeTermsOfLiAndLiu()
    {
        Trial run = Trial.Of(
            Pipe,
            "conduit.reaches[0].zones.main={area: 1, lateral_inflow: 5e-4}",
            "conduit.cell_size=0.5",
            "output.points.p=500",
            "solutes.dye={initial: [[0, 0], [200, 8], [600, 2]], inflow: {main: {linear: [[0, 0], [1000, 5]]}}, lateral_concentration: {linear: [[0, 0], [4000, 2]]}}"
        );
        var exact = new AdvectionDilution(0.1, 2000);
        Expect.SameCurve(
            run["time"]
                .Select(time =>
                    exact.Concentration(
                        500,
                        time,
                        x => x < 200 ? 0.04 * x : 11 - (0.015 * x),
                        when => Math.Min(0.005 * when, 5),
                        (_, when) => when / 2000
                    )
                ),
            run["p.dye"],
            0.01
        );
    }

    [Fact]
    public void WakullaHasItsTravelTimeAndItsDilution()
    {
        Trial run = Trial.OfCase("wakulla/ames-sink.yaml");
        var curve = new Tracers.BreakthroughCurve(run["time"], run["spring.nitrate"]);
        Expect.Near(1e-5, curve.Peak, 1e-3);
        Expect.Near(528 * 3600, curve.FirstArrival(0.5)!.Value, 0.01);
    }

    [Theory]
    [InlineData("", "radius: 8.5392 m\nseepage: 0.015516 mm/s", "rules out ignoring dispersion for an injection shorter than")]
    [InlineData(
        "--radius-ratio 0.7 --injection 1h",
        "7.5446 m upstream, 10.778 m downstream\ntravel time upstream: 436.31 h\nseepage: 0.014463 mm/s",
        "rules out"
    )]
    [InlineData("--injection 1yr", "over about 113 h", "may be ignored")]
    public void TheEstimateIsLiAndLiusTable(string options, string figures, string verdict)
    {
        string output = Terminal
            .Succeed($"dilution --length 12km --travel-time 528h --sink 10L/s --spring 10m3/s {options}".Trim().Split(' '))
            .Output.ReplaceLineEndings("\n");
        Assert.Contains(figures, output);
        Assert.Contains(verdict, output);
    }

    private static double Cloud(double travelled) =>
        travelled == 0 ? 0 : 2 / Math.Sqrt(8 * Math.PI * travelled) * Math.Exp(-Math.Pow(199.7 - travelled, 2) / (8 * travelled));
}
