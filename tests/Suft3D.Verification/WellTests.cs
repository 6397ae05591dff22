using MathNet.Numerics;

namespace Suft3D.Verification;

public class WellTests
{
    private const string Radial = """
        version: 1
        mesh:
          axisymmetric: true
          box: {x: {from: 0.1, to: 2000, cells: 80, growth: 1.13}, z: {from: 0, to: 10, cells: 10}}
        materials:
          aquifer: {conductivity: 1e-4, retention: {model: saturated, theta_s: 0.3}}
        flow:
          mode: steady
          boundaries: {far: {where: xmax, head: 20}}
        wells:
          pump: {at: [0, 0], screen: [0, 10], rate: -1e-3}
        time: {end: 1 d}
        output: {series: {every: 2 h}, points: {near: [20, 5]}}
        """;

    [Fact]
    [Verifies("Flow", "Drawdown in time", "Theis")]
    public void DrawdownFollowsTheis()
    {
        Trial run = Trial.Of(Radial, "flow.mode=transient", "flow.initial={water_table: 20}", "materials.aquifer.specific_storage=1e-4");
        IEnumerable<double> theis = run["time"]
            .Select(time => time == 0 ? 0 : SpecialFunctions.ExponentialIntegral(400 * 1e-3 / (4 * 1e-3 * time), 1) / (4 * Math.PI));
        Expect.SameCurve(theis, run["near.head"].Select(head => 20 - head), 0.01);
    }

    /// <summary>A square of side L held on its edge acts as a circle of radius 0.5394·L. The cells are 50 times the well's radius.</summary>
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    [Verifies("Flow", "The level in a well, on cells 50 times its radius", "Thiem")]
    public void TheLevelInTheBoreFollowsThiem(string elements)
    {
        Trial run = Trial.Of(
            Radial,
            "mesh.axisymmetric=false",
            $"mesh.box={{x: &side {{from: -50, to: 50, cells: 20}}, y: *side, z: [0, 5, 10], elements: {elements}}}",
            "flow.boundaries.far.where=sides",
            "wells.pump.radius=0.1",
            "output.points=null"
        );
        Expect.Near(Math.Log(53.94 / 0.1) / (2 * Math.PI), 20 - run["pump.head"][^1], 0.015);
    }

    /// <summary>Only the upper layer is salty, so the pumped concentration is its share of the transmissivity.</summary>
    [Fact]
    public void LayersGiveWaterInProportionToTheirTransmissivity()
    {
        Trial run = Trial.Of(
            Radial,
            "materials.seal={where: {z: [4, 5]}, conductivity: 1e-14, retention: {model: saturated, theta_s: 0.3}}",
            "materials.gravel={where: {z: [5, 10]}, conductivity: 7.2e-4, retention: {model: saturated, theta_s: 0.3}}",
            "solutes.salt={initial: {gravel: 1, seal: 1}}",
            "mesh.box.z.cells=40"
        );
        Assert.Equal(0.9, run["pump.salt"][^1], 0.005);
    }

    /// <summary>With the level at its foot, Dupuit's discharge πK·H²/ln(R/r) is exact, seepage face included (Charny's proof).</summary>
    [Fact]
    [Verifies("Flow", "A well pumped dry", "Dupuit and Charny")]
    public void ADryWellGivesDupuitsDischargeAndSaysSo()
    {
        Trial run = Trial.Of(
            Radial,
            "mesh.box={x: {from: 0.1, to: 50, cells: 40, growth: 1.17}, z: {from: 0, to: 10, cells: 50}}",
            "wells.pump.rate=-1",
            "materials.aquifer={preset: sand}",
            "flow.boundaries.far={where: xmax, water_level: 8}"
        );
        Expect.Near(-Math.PI * 8.25e-5 * 64 / Math.Log(500), run["pump.flow"][^1], 0.04);
        Assert.Contains("'pump' has run dry", Assert.Single(run.Notices));
    }

    /// <summary>A slug in a mixed bore of volume V is flushed out as exp(-Q·t/V).</summary>
    [Fact]
    public void AFlushEmptiesTheBoreExponentially()
    {
        Trial run = Trial.Of(
            Radial,
            "wells.pump.rate=1e-4",
            "wells.pump.radius=0.1",
            "solutes.dye={releases: [{well: pump, mass: 1}]}",
            "time.end=8 h",
            "output.series.every=0.5 h",
            "output.fields=none"
        );
        double volume = Math.PI * 0.01 * run["pump.head"][0];
        double[] inBore = [.. Trial.Of(run.Model with { FieldTimes = [3600 * 2], EndTime = 3600 * 2 }).Fields["dye"]];
        Expect.Near(Math.Exp(-1e-4 * 7200 / volume) / volume, inBore[Array.FindIndex(run.Ground.Mesh.Nodes, node => node is { X: 0.1, Z: 5 })], 0.03);
    }
}
