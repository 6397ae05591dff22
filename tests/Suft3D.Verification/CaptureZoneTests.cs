using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Suft3D.Simulations;

namespace Suft3D.Verification;

public class CaptureZoneTests
{
    private const double Day = 86400;
    private const double Recharge = 1e-3;

    /// <summary>Unconfined chalk under sloping ground, drained by a river that no side of a cell follows.</summary>
    private const string Catchment = """
        version: 1
        units: {time: d}
        mesh:
          layered:
            boundary: {polygon: [[0, 0], [3000, -200], [3300, 1500], [1500, 2200], [-100, 1800]]}
            cell_size: 250
            refine: {size: 30}
            layers: {chalk: {top: {points: [[-500, -500, 62], [-500, 2500, 62], [3500, -500, 110], [3500, 2500, 110]]}, cells: 4}}
            bottom: 0
        materials:
          chalk: {conductivity: [15, 15, 3], retention: {model: van-genuchten, theta_r: 0, theta_s: 0.02, alpha: 1, n: 2}}
        flow:
          mode: steady
          boundaries:
            rain: {where: top, recharge: 0.001}
            river: {river: {line: [[300, 1900], [200, 900], [350, -100]], stage: [52, 48], width: 8, leakance: 2, depth: 1}}
        wells: {supply: {at: [1500, 900], screen: [0, 40], rate: -1000}}
        capture: {whole: {well: supply}}
        time: {end: 1}
        """;

    /// <summary>With no recharge and no storage, a zone holds just the water that was pumped.</summary>
    private const string Confined = """
        version: 1
        units: {time: d}
        mesh: {layered: {x: [-2000, 2000], y: [-2000, 2000], cell_size: 500, refine: {size: 15}, layers: {chalk: {top: 20, cells: 1}}, bottom: 0}}
        materials: {chalk: {conductivity: 20, retention: {model: saturated, theta_s: 0.05}}}
        flow: {mode: steady, boundaries: {sides: {where: sides, head: {value: 100, gradient: [0.001, 0.0005]}}}}
        wells: {supply: {at: [0, 0], screen: [0, 20], rate: -1000}}
        capture: {inner: {well: supply, time: 100}}
        time: {end: 100}
        """;

    private const string Rectangle = "mesh.layered={x: [0, 3000], y: [0, 1800], cell_size: 300, refine: {size: 50}, bottom: 0, layers: {chalk: {top: 70, cells: 4}}, elements: ";
    private const string Changing = "wells.supply.rate={steps: [[0, -2000], [30, 0], [60, -500]]}";

    [Theory]
    [InlineData]
    [InlineData("wells.supply.radius=0.2")]
    [InlineData("wells.supply.screen=[0, 12]")]
    [InlineData(Rectangle + "hexahedra}")]
    [InlineData(Rectangle + "tetrahedra}")]
    [InlineData("materials.chalk.heterogeneity={model: exponential, variance: 1, length: [500, 500, 30]}")]
    [InlineData("materials.chalk.conductivity=0.01", "materials.chalk.fissures={share: 0.01, conductivity: 1500, retention: {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 2, n: 2}, transfer: {half_width: 1, conductivity: 0.01}}")]
    [Verifies("Capture zones", "A well's whole catchment, on three shapes of cell, with a bore, a random field or fissures", "Its rate over the recharge")]
    public void AWholeCatchmentsRechargeIsTheWellsRate(params string[] settings) => Expect.Near(1000 / Recharge, Outline(Trial.Of(Catchment, settings)).Area, 0.03);

    /// <summary>A known limit. Water mixes in each node of a fault, and the zone takes in the ground that sends only a part of its water to the well.</summary>
    [Fact]
    [Verifies("Capture zones", "A well's whole catchment across a conductive fault, which is too large", "Its rate over the recharge")]
    public void AFaultWidensTheCatchment()
    {
        const string Fault = "fractures={fault: {plane: {x: 1800}, aperture: 0.01, conductivity: 5000, retention: {model: van-genuchten, theta_r: 0, theta_s: 1, alpha: 2, n: 2}}}";
        double area = Outline(Trial.Of(Catchment, Fault, Rectangle + "hexahedra}")).Area;
        Expect.Near(1000 / Recharge, area, 0.25);
        Assert.True(area > 1000 / Recharge);
    }

    [Theory]
    [InlineData("capture={whole: {boundary: river}}", "river")]
    [InlineData("capture={whole: {boundary: spring}}", "spring", "flow.boundaries.spring={where: {polygon: [[1900, 1200], [2300, 1200], [2300, 1600], [1900, 1600]], group: bottom}, rating: {model: table, rates: [[45, 0], [55, 1000]]}}")]
    [InlineData("capture={whole: {pipe: adit}}", "mouth", "pipes={adit: {path: [[2000, 1400, 30], [2500, 1500, 30]], diameter: 1.5}}", "flow.boundaries.mouth={where: adit.start, head: 53}")]
    [Verifies("Capture zones", "The whole catchments of a river, a spring and an adit", "Their flows over the recharge")]
    public void AnOutletsCatchmentGivesItsFlow(string capture, string outlet, params string[] settings)
    {
        Trial trial = Trial.Of(Catchment, [capture, .. settings]);
        Expect.Near(-trial[$"{outlet}.flow"][^1] * Day / Recharge, Outline(trial).Area, 0.03);
    }

    [Theory]
    [InlineData(100 * 1000)]
    [InlineData(100 * 1000 / 4.0, "capture.inner.retardation=4")]
    [InlineData((30 * 2000) + (40 * 500), "flow.mode=transient", "flow.initial=steady", Changing)]
    [InlineData((10 * 2000) + (20 * 500), "flow.mode=transient", "flow.initial=steady", Changing, "capture.inner={well: supply, time: 60, at: 80}")]
    [Verifies("Capture zones", "Timed zones under steady and changing pumping, and with retardation", "The water pumped, over porosity and thickness")]
    public void ATimedZoneHoldsTheWaterPumped(double volume, params string[] settings) => Expect.Near(volume / (0.05 * 20), Outline(Trial.Of(Confined, settings)).Area, 0.02);

    /// <summary>The matrix has thirty times their water, and would give a zone that protects nothing.</summary>
    [Fact]
    public void AZoneInFissuredRockHasTheFissuresSpeed()
    {
        Trial trial = Trial.Of(
            Confined,
            "materials.chalk={conductivity: 1e-4, retention: {model: saturated, theta_s: 0.3}, fissures: {share: 0.01, conductivity: 2000, retention: {model: saturated, theta_s: 1}, transfer: {half_width: 1, conductivity: 1e-6}}}",
            "capture.inner.time=20"
        );
        Expect.Near(20 * 1000 / (0.01 * 20), Outline(trial).Area, 0.02);
    }

    [Fact]
    public void AResumedRunFindsTheSameZone()
    {
        Model model = Trial.Read(Confined, "flow.mode=transient", "flow.initial=steady", Changing, "output.series={every: 10}").Model;
        var saver = new StateSaver();
        RunResult whole = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        RunResult resumed = Simulation.Run(
            model,
            options: new(1, new(saver.States[saver.States.Count / 2].Arrays)),
            cancellation: TestContext.Current.CancellationToken
        );
        Expect.Near(whole.Zones[0].Outline.Area, resumed.Zones[0].Outline.Area, 1e-4);
    }

    /// <summary>The zones are nested, so a place lies in half of them if it lies in the median one.</summary>
    [Fact]
    [Verifies("Capture zones", "The ground that half of an ensemble's zones cover", "The zone of the median rate")]
    public void HalfOfAnEnsembleCoversTheMedianZone()
    {
        using var scratch = new Scratch();
        string deck = scratch.Write("deck.yaml", $"{Confined}\nensemble: {{members: 7, parameters: {{wells.supply.rate: {{model: uniform, min: -1500, max: -500}}}}}}");
        Terminal.Succeed("ensemble", deck, "-o", scratch.PathOf("out"), "--threads", "1");
        string[][] members = [.. File.ReadLines(scratch.PathOf("out/members.csv")).Select(line => line.Split(','))];
        int column = Array.FindIndex(members[0], name => name.StartsWith("wells.supply.rate", StringComparison.Ordinal));
        double median = members.Skip(1).Select(member => double.Parse(member[column])).Order().ElementAt(3);
        JsonNode summary = ExpectedValues.ReadSummary(scratch.PathOf("out"));
        Expect.Near(-100 * median / (0.05 * 20), (double)summary["capture"]!["inner"]!["p50"]!["area"]!, 0.03);
        Assert.True(File.Exists(scratch.PathOf("out/capture_inner.tif")));
    }

    [Theory]
    [InlineData("is cut off by the mesh", "capture.inner={well: supply}")]
    [InlineData("its shape is doubtful", "capture.inner.time=0.1")]
    public void AZoneThatCannotBeTrustedIsWarnedOf(string words, string setting)
    {
        using var scratch = new Scratch();
        Assert.Contains(words, Terminal.Succeed("run", scratch.Write("deck.yaml", Confined), "-o", scratch.PathOf("out"), "--set", setting).Messages);
    }

    private static MultiPolygon Outline(Trial trial) => trial.Result.Zones.Single().Outline;
}
