namespace Suft3D.Verification;

/// <summary>Bores that are not pumped: passing groundwater flushes them, and they join the layers that they cross.</summary>
public class IdleBoreTests
{
    private const double Day = 86400;

    /// <summary>The Darcy flux is 0.1 m/d, and the water moves at 5 m/d.</summary>
    private const string Passing = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: -10, to: 10, cells: 20}, y: {from: -4, to: 4, cells: 8}, z: [0, 10, 20]}}
        materials:
          chalk: {conductivity: 20, retention: {model: saturated, theta_s: 0.02}, dispersivity: {longitudinal: 0.05, transverse: 0.005}}
        flow: {mode: steady, boundaries: {up: {where: xmin, head: 20.1}, down: {where: xmax, head: 20}}}
        wells: {hole: {at: [0, 0], screen: [0, 20], rate: 0, radius: 0.075}}
        solutes: {salt: {releases: [{well: hole, mass: 1}]}}
        time: {end: 1}
        output: {series: {every: 0.25}, fields: none}
        """;

    private const string TwoAquifers = """
        version: 1
        units: {time: d}
        mesh: {box: {x: &side {from: -100, to: 100, cells: 10}, y: *side, z: {from: 0, to: 30, cells: 6}}}
        materials:
          sand: &sand {conductivity: 10, specific_storage: 1e-4, retention: {model: saturated, theta_s: 0.2}, dispersivity: {longitudinal: 10}}
          clay: {where: {z: [10, 20]}, conductivity: 1e-6, retention: {model: saturated, theta_s: 0.4}}
        flow:
          mode: transient
          initial: steady
          boundaries: {upper: {where: {group: sides, z: [20, 30]}, head: 45}, deep: {where: {group: sides, z: [0, 10]}, head: 40}}
        wells: {w: {at: [0, 0], screen: [0, 30], rate: 0, radius: 0.1}}
        solutes: {c: {inflow: {upper: 1}}}
        time: {end: 300}
        output: {series: {at: [100, 200, 300]}, fields: none, points: {p: [20, 0, 5]}}
        """;

    /// <summary>The bore's volume π·r²·L is flushed by 4·r·q·L.</summary>
    private static double FlushingRate => 4 * 0.1 / (Math.PI * 0.075) / Day;

    [Theory]
    [InlineData("mesh.box.elements=hexahedra")]
    [InlineData("mesh.box.elements=prisms")]
    [InlineData("mesh.box.elements=tetrahedra")]
    [InlineData("wells.hole.at=[0.3, 0.1]")]
    [InlineData("particles={count: 40000}")]
    [InlineData("flow={mode: transient, initial: steady, boundaries: {up: {where: xmin, head: 20.1}, down: {where: xmax, head: 20}}}")]
    [Verifies("Wells", "Point dilution, on the grid and on particles", "Exact")]
    public void ASlugIsFlushedByTwiceTheBoresWidth(string setting)
    {
        Trial run = Trial.Of(Passing, setting);
        IEnumerable<double> exact = run["time"].Select(time => Math.Exp(-FlushingRate * time) / (Math.PI * 0.075 * 0.075 * 20));
        Expect.SameCurve(exact.Skip(1), run["hole.salt"].Skip(1), 0.03);
    }

    /// <summary>The flow is at 30° to the cells. A bore exactly midway between nodes joins them, which flattens the gradient there.</summary>
    [Theory]
    [InlineData("hexahedra", "[0, 0]", 0.02)]
    [InlineData("prisms", "[0, 0]", 0.02)]
    [InlineData("hexahedra", "[0.5, 0]", 0.07)]
    [InlineData("hexahedra", "[0.5, 0.5]", 0.07)]
    [InlineData("prisms", "[0.5, 0.5]", 0.07)]
    [Verifies("Wells", "The rate of dilution in oblique flow, on a node and midway between nodes", "Exact")]
    public void TheFlowMayBeObliqueToTheCells(string elements, string place, double tolerance)
    {
        Trial run = Trial.Of(
            Passing,
            "flow.boundaries={edge: {where: sides, head: {value: 20.05, gradient: [-0.00433, -0.0025, 0]}}}",
            $"mesh.box.elements={elements}",
            $"wells.hole.at={place}"
        );
        Expect.Near(FlushingRate * 0.5 * Day, Math.Log(run["hole.salt"][2] / run["hole.salt"][4]), tolerance);
    }

    /// <summary>A sharp front arrives after two days, and the bore then fills at its flushing rate.</summary>
    [Theory]
    [InlineData("particles=null")]
    [InlineData("particles={count: 200000}")]
    public void AMonitoringWellSeesAPlume(string setting)
    {
        Trial run = Trial.Of(Passing, "solutes.salt={inflow: {up: 1}}", "time.end=5", "output.series={at: [1, 3, 4, 5]}", setting);
        IEnumerable<double> exact = run["time"].Select(time => 1 - Math.Exp(-FlushingRate * Math.Max(time - (2 * Day), 0)));
        Expect.SameCurve(exact, run["hole.salt"], 0.1);
    }

    /// <summary>Each aquifer takes half of the 5 m between them, so Thiem gives 2π·T·2.5/ln(107.9/0.1).</summary>
    [Fact]
    [Verifies("Wells", "The flow down an idle bore between two aquifers", "Thiem")]
    public void TheFlowAlongAnIdleBoreIsReported()
    {
        Trial run = Trial.Of(TwoAquifers);
        Expect.Near(2 * Math.PI * 100 * 2.5 / Math.Log(1078.8) / Day, run["w.through_flow"][^1], 0.02);
        Assert.Contains("water passes along the idle bore of the well 'w'", Assert.Single(run.Notices));
    }

    [Fact]
    public void ABoreExistsOnlyFromItsDrillingToItsSealing()
    {
        Trial run = Trial.Of(TwoAquifers, "wells.w.drilled=100", "wells.w.sealed=200");
        Trial without = Trial.Of(TwoAquifers, "wells=null");
        Trial open = Trial.Of(TwoAquifers);
        double[] heads = without["p.head"];
        Expect.SameCurve([heads[0], heads[1], open["p.head"][2], heads[3]], run["p.head"], 1e-5);
        Expect.SameCurve([0, 0, open["w.through_flow"][2], 0], run["w.through_flow"], 1e-3);
        Assert.Equal(without["p.c"][1], run["p.c"][1], 1e-9);
    }
}
