using System.Text.Json.Nodes;

namespace Suft3D.Verification;

/// <summary>Fits of known and of measured curves, through the commands.</summary>
public sealed class FittingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Bodin's (2020) Tables 3 and 4.</summary>
    [Fact]
    [Verifies("Fitting", "A blind fit from six channels", "The three of Bodin (2020)")]
    public void TheBlindTestRecoversItsThreeChannels()
    {
        Terminal.Succeed("run", Repository.PathOf("cases/channels/three-channels.yaml"), "-o", scratch.PathOf("curve"));
        JsonNode fit = Results("fit.json", "fit", scratch.PathOf("curve/series.csv"), "--flow", "10 m3/h", "--max-channels", "6");
        Assert.Equal((3, 6, "g"), ((int)fit["recommended"]!, fit["fits"]!.AsArray().Count, (string?)fit["units"]!["mass"]));
        double[] found = [.. fit["fits"]![2]!["paths"]!.AsArray().SelectMany(path => path!.AsObject().Select(entry => (double)entry.Value!))];
        Assert.Equal([10, 150, 20, 6, 250, 50, 4, 350, 100], found, (truth, value) => Math.Abs((value / truth) - 1) < 1e-3);

        // The deck that it writes gives the curve again.
        Terminal.Succeed("run", scratch.PathOf("out/deck.yaml"), "-o", scratch.PathOf("again"), "--set", "output.series.every=2.4");
        Expect.SameCurve(Outlet("curve"), Outlet("again"), 1e-5);

        double[] Outlet(string folder) => ExpectedValues.ReadColumns(scratch.PathOf($"{folder}/series.csv"))["outlet.concentration"];
    }

    [Theory]
    [InlineData("decaying", "decaying-injection", "gamma", 0.9)]
    [InlineData("diffusion", "matrix-diffusion", "beta", 0.04)]
    [InlineData("immobile", "mobile-immobile", "mobile_fraction", 0.7)]
    public void ComparingAllModelsFindsTheTrueOne(string deck, string model, string name, double value)
    {
        Terminal.Succeed(
            "run",
            Repository.PathOf($"cases/acceptance/channels-{deck}/deck.yaml"),
            "-o",
            scratch.PathOf("curve"),
            "--set",
            "output.series={every: 10}",
            "--set",
            $"title={deck}"
        );
        JsonNode fit = Results("fit.json", "fit", scratch.PathOf("curve/series.csv"), "--flow", "10m3/h", "--model", "all", "--max-channels", "1");
        Assert.Equal(model, (string?)fit["model"]);
        Expect.Near(value, (double)fit["fits"]![0]!["paths"]![0]![name]!, 0.01);
    }

    /// <summary>CXTFIT's D = 15.57 cm²/d, β = 0.8226 and ω = 0.871 (Tang et al. 2010). Time is in pore volumes, so T0 is β.</summary>
    [Fact(Explicit = true)]
    [Verifies("Fitting", "van Genuchten's tritium column", "CXTFIT's parameters")]
    public void TheTritiumColumnGivesCxtfitsParameters()
    {
        JsonNode found = Calibrate(
            $$"""
            version: 1
            channels:
              model: mobile-immobile
              flow: 1
              injection: 3.102
              paths: [{mass: 3.102, transit_time: 0.5, peclet: 20, length: 1, mobile_fraction: 0.5, omega: 0.2}]
            time: {end: 8}
            observed: {outlet.concentration: {file: '{{Optional.SharedData("cxtfit/glendale_tritium.csv")}}', error: 1} }
            calibration:
              parameters:
                channels.paths[0].peclet:
                channels.paths[0].omega:
                channels.paths.0.mobile_fraction: {max: 1}
                channels.paths[0].transit_time: {tied_to: channels.paths.0.mobile_fraction}
            """
        );
        Expect.Near(15.57, 37.5 * 30 / Value(found, "channels.paths[0].peclet"), 0.01);
        Expect.Near(0.8226, Value(found, "channels.paths[0].mobile_fraction"), 0.01);
        Expect.Near(0.871, Value(found, "channels.paths[0].omega"), 0.01);
        Expect.Near(0.00736, (double)found["phi"]!, 0.01);
    }

    /// <summary>Channels miss a real curve by a smooth amount, which a likelihood alone would take for noise while it let the mass go.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TooFewChannelsStillPassThroughAMeasuredCurveAndSaySo(int channels)
    {
        string[] command = ["fit", Optional.SharedData("ommade/Furfooz_TracerTest3/Tracage3_TQF.txt"), "--column", "3", "--flow", "1", "--resample", "0.1", "--channels", $"{channels}"];
        JsonNode fit = Results("fit.json", command);
        Assert.Contains("miss the curve by more than its noise", fit["warnings"]!.ToJsonString());
        Expect.Near((double)Results("fit.json", [.. command, "--least-squares"])["fits"]![0]!["phi"]!, (double)fit["fits"]![0]!["phi"]!, 0.1);
    }

    /// <summary>Every other value of Table 2 starts doubled, and the rest halved.</summary>
    [Fact(Explicit = true)]
    [Verifies("Fitting", "Furfooz, from a factor 2 off", "The published 0.971 and 0.991")]
    public void FurfoozCalibratesToThePublishedFit()
    {
        string data = Optional.SharedData("ommade/Furfooz_TracerTest3"),
            deck = Repository.PathOf("cases/furfooz/sulforhodamine.yaml");
        IEnumerable<string> parameters = IO
            .Decks.DeckReader.Read(deck)
            .Quantities.Where(number =>
                number.Path.StartsWith("conduit.reaches", StringComparison.Ordinal)
                && number.Value > 1e-9
                && !number.Path.EndsWith("length", StringComparison.Ordinal)
            )
            .Select(
                (number, index) =>
                    $"    {number.Path}: {{start: {number.Value * (index % 2 == 0 ? 2 : 0.5)} {IO.Units.UnitSystem.Si.Label(number.Dimension)}}}"
            );
        JsonNode observed = Calibrate(
            $$"""
            include: '{{deck}}'
            conduit: {cell_size: 2.5}
            observed:
              tqf.dye: {file: '{{data}}/Tracage3_TQF.txt', column: 3, unit: ppb, until: 10 h}
              gds.dye: {file: '{{data}}/Tracage3_GDS.txt', column: 3, unit: ppb}
            calibration:
              max_iterations: 15
              parameters:
            {{string.Join('\n', parameters)}}
            """
        )["decks"]![0]!["observed"]!;
        (double near, double far) = (
            (double)observed["tqf.dye"]!["nash_sutcliffe"]!["simulated"]!,
            (double)observed["gds.dye"]!["nash_sutcliffe"]!["simulated"]!
        );
        Expect.Report($"result: Nash-Sutcliffe {near:F4} and {far:F4}, with {parameters.Count()} parameters");
        Assert.True(near >= 0.971 && far >= 0.991);
    }

    /// <summary>The forecast must only beat the mean of the years that it did not see.</summary>
    [Fact(Explicit = true)]
    [Verifies("Inversion", "A column fitted to a Bavarian karst well until 2016, and its forecast for 2017 to 2021", "Measured daily heads")]
    public void AKarstWellIsForecast()
    {
        scratch.Write("weather.csv", File.ReadAllBytes(Optional.SharedData("weather/bavaria_daily.csv")));
        string heads = scratch.Write("heads.csv", File.ReadAllBytes(Optional.SharedData("malm-karst-well/heads_full.csv")));
        JsonNode fit = Calibrate(File.ReadAllText(Repository.PathOf("cases/malm-karst/well.yaml")))["decks"]![0]!;
        string[] later = ["--set", "time.end=2022-01-01", "--set", $"observed={{well.head: {{file: '{heads}', unit: m, from: 2017-01-01}}}}"];
        Terminal.Succeed(["run", scratch.PathOf("out/calibrated.yaml"), "-o", scratch.PathOf("forecast"), .. later]);
        JsonNode forecast = ExpectedValues.ReadSummary(scratch.PathOf("forecast"));
        Expect.Report($"result: Nash-Sutcliffe {Efficiency(fit):F2} in the fit, and {Efficiency(forecast):F2} in the forecast");
        Assert.True(Efficiency(forecast) > 0);

        static double Efficiency(JsonNode run) => (double)run["observed"]!["well.head"]!["nash_sutcliffe"]!["simulated"]!;
    }

    /// <summary>Two tests at different rates, the second in other units, share their parameters.</summary>
    [Fact]
    [Verifies("Fitting", "Two 3D decks at once, on their own curves", "Their parameters")]
    public void ThreeDimensionalDecksRecoverTheirOwnParameters()
    {
        WriteTwoTests();
        JsonNode found = Calibrate(
            """
            include: site.yaml
            observed: {pump.dye: {file: site/series.csv, column: pump.dye}}
            calibration:
              decks: [second.yaml]
              parameters:
                materials.chalk.partition.mobile: {start: 0.015}
                materials.chalk.partition.exchange: {start: 4e-6 1/s}
                materials.chalk.dispersivity.longitudinal: {start: 0.5}
            """
        );
        Expect.Near(0.01, Value(found, "materials.chalk.partition.mobile"), 0.005);
        Expect.Near(2e-6 * 3600, Value(found, "materials.chalk.partition.exchange"), 0.005);
        Expect.Near(1, Value(found, "materials.chalk.dispersivity.longitudinal"), 0.005);
        Assert.Matches(
            @"nash sutcliffe +- +1\b",
            Terminal.Succeed("run", scratch.PathOf("out/calibrated-2.yaml"), "-o", scratch.PathOf("again")).Output
        );
    }

    /// <summary>The first start leads to a minimum with twice the porosity and eight times the dispersivity.</summary>
    [Fact(Explicit = true)]
    [Verifies("Inversion", "Two 3D decks from four starts, the first of which finds a local minimum", "Their parameters")]
    public void MultistartEscapesALocalMinimum()
    {
        WriteTwoTests();
        JsonNode found = Calibrate(
            """
            include: site.yaml
            observed: {pump.dye: {file: site/series.csv, column: pump.dye}}
            calibration:
              decks: [second.yaml]
              starts: 4
              parameters:
                materials.chalk.partition.mobile: {start: 0.02}
                materials.chalk.partition.exchange: {start: 7e-7 1/s}
                materials.chalk.dispersivity.longitudinal: {start: 4}
            """
        );
        Expect.Report($"PHI by start: {string.Join(", ", found["starts"]!.AsArray().Select(start => start!["phi"]))}");
        Assert.True((double)found["starts"]![0]!["phi"]! > 100 * (double)found["phi"]!);
        Expect.Near(0.01, Value(found, "materials.chalk.partition.mobile"), 0.005);
        Expect.Near(2e-6 * 3600, Value(found, "materials.chalk.partition.exchange"), 0.005);
        Expect.Near(1, Value(found, "materials.chalk.dispersivity.longitudinal"), 0.005);
    }

    [Fact]
    public void TheChalksOwnPointsGiveItsBimodalLaw()
    {
        Materials.Laws.RetentionLaw chalk = Materials.Presets.Named("hesbaye-chalk").Retention;
        string points = scratch.Write(
            "points.csv",
            "suction [m],theta\n"
                + string.Concat(
                    Enumerable
                        .Range(-8, 25)
                        .Select(k => Math.Pow(10, k / 4.0))
                        .Select(suction => $"{suction},{0.01 + chalk.At(-suction).Drainable}\n")
                )
        );
        JsonNode found = Results("retention.json", "fit-retention", points, "--model", "bimodal");
        Assert.All(
            ((string, double)[])
                [("theta_s", 0.42), ("matrix.theta_s", 0.40), ("matrix.alpha", 0.05), ("matrix.n", 1.1), ("fissures.alpha", 10), ("junction", 0.4)],
            known => Expect.Near(known.Item2, Value(found, known.Item1), 0.02)
        );
    }

    [Theory]
    [InlineData("andisol")]
    [InlineData("gilat")]
    public void TwoPoreFamiliesFitABimodalSoilBetterThanOne(string soil)
    {
        double[] errors = Array.ConvertAll(["van-genuchten", "durner", "bimodal"], model =>
            (double)
                Results(
                    "retention.json",
                    "fit-retention",
                    Optional.SharedData($"retention/{soil}/swrc.csv"),
                    "--suction-unit",
                    "cm",
                    "--model",
                    model
                )["rms_error"]!
        );
        Expect.Report(string.Join(", ", errors));
        Assert.All(errors[1..], error => Assert.InRange(error, 0, 0.5 * errors[0]));
    }

    private static double Value(JsonNode results, string path) => (double)results["parameters"]![path]!["value"]!;

    /// <summary>Two tests of one site, and their curves.</summary>
    private void WriteTwoTests()
    {
        scratch.Write(
            "site.yaml",
            """
            version: 1
            units: {time: h}
            mesh: {box: {x: &side {from: 0, to: 20, cells: 14}, y: *side, z: {from: 0, to: 6, cells: 3}}}
            materials:
              chalk:
                conductivity: 1e-4 m/s
                retention: {model: saturated, theta_s: 0.4}
                dispersivity: {longitudinal: 1, transverse: 0.2}
                partition: {model: constant, mobile: 0.01, immobile: 0.05, exchange: 2e-6 1/s}
            flow: {mode: steady, boundaries: {edge: {where: sides, head: 10}}}
            wells: {pump: {at: [10, 10], screen: [0, 6], rate: -3 m3/h}}
            solutes: {dye: {releases: [{at: [15.7, 10, 4], mass: 1}]}}
            time: {end: 12 h}
            output: {series: {every: 0.5 h}, fields: none}
            """
        );
        scratch.Write("slow.yaml", "include: site.yaml\nunits: {time: d}\nwells: {pump: {rate: -1.5 m3/h}}");
        Array.ForEach(["site", "slow"], name => Terminal.Succeed("run", scratch.PathOf($"{name}.yaml"), "-o", scratch.PathOf(name)));
        scratch.Write("second.yaml", "include: slow.yaml\nobserved: {pump.dye: {file: slow/series.csv, column: pump.dye}}");
    }

    private JsonNode Calibrate(string deck) => Results("calibration.json", "calibrate", scratch.Write("deck.yaml", deck));

    private JsonNode Results(string file, params string[] command)
    {
        Terminal.Succeed([.. command, "-o", scratch.PathOf("out")]);
        return JsonNode.Parse(File.ReadAllText(scratch.PathOf($"out/{file}")))!;
    }
}
