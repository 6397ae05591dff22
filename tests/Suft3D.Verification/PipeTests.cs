using MathNet.Numerics.RootFinding;
using Suft3D.Conduits;

namespace Suft3D.Verification;

public class PipeTests
{
    private const double Gravity = 9.80665;
    private const double Viscosity = 1.306e-6;

    private const string Sealed = """
        version: 1
        mesh: {box: {x: {from: 0, to: 1000, cells: 10}, y: [0, 10], z: [0, 20]}}
        materials: {rock: {conductivity: 1e-4, retention: {model: saturated, theta_s: 0.2}}}
        pipes: {cave: {path: [[0, 5, 5], [1000, 5, 5]], diameter: 0.5, leakance: 0, points: {p: 500}}}
        flow:
          mode: steady
          boundaries:
            rock: {where: bottom, head: 30}
            sinkhole: {where: cave.start, rate: 0.1}
            spring: {where: cave.end, head: 30}
        time: {end: 4000}
        output: {series: {every: 20}, fields: none}
        """;

    private static readonly double Area = Math.PI / 16;

    [Fact]
    [Verifies("Pipes", "Laminar flow", "Poiseuille")]
    public void ALaminarPipeGivesPoiseuillesFlow()
    {
        Trial run = Trial.Of(Sealed, "pipes.cave.diameter=0.02", "flow.boundaries.sinkhole={where: cave.start, head: 30.5}");
        Expect.Near(Math.PI * Gravity * Math.Pow(0.02, 4) * 5e-4 / (128 * Viscosity), run["cave.p.flow"][^1], 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [Verifies("Pipes", "Turbulent flow, smooth and rough", "Colebrook")]
    public void ATurbulentPipeFollowsColebrook(double roughness)
    {
        double velocity = 0.1 / Area;
        double factor = Brent.FindRoot(f => (1 / Math.Sqrt(f)) + (2 * Math.Log10((roughness / 1.85) + (2.51 * Viscosity / (0.5 * velocity * Math.Sqrt(f))))), 0.005, 1);
        Trial run = Trial.Of(Sealed, $"pipes.cave.roughness={roughness}");
        Expect.Near(factor * 500 / 0.5 * velocity * velocity / (2 * Gravity), run["cave.p.head"][^1] - 30, 1e-5);
    }

    /// <summary>The pipe starts dry, and ends in a free fall.</summary>
    [Theory]
    [InlineData(0.05, "steady")]
    [InlineData(0.25, "transient")]
    [InlineData(0.38, "transient")]
    [Verifies("Pipes", "A part-full pipe on a slope", "Normal depth")]
    public void APartFullPipeRunsAtItsNormalDepth(double depth, string mode)
    {
        double angle = 2 * Math.Acos(1 - (depth / 0.25));
        double wet = 0.25 * (angle - Math.Sin(angle)) / 8;
        double flow = wet * Math.Sqrt(8 * Gravity * (wet / (0.25 * angle)) * 0.01 / 0.08);
        Trial run = Trial.Of(
            Sealed,
            "pipes.cave.path=[[0, 5, 15], [999.95, 5, 5]]",
            "pipes.cave.friction={model: constant, factor: 0.08}",
            $"flow={{mode: {mode}, {(mode == "steady" ? "" : "initial: {water_table: 0}, ")}boundaries: "
                + $"{{rock: {{where: bottom, head: 0}}, sinkhole: {{where: cave.start, rate: {flow}}}, spring: {{where: cave.end, seepage: true}}}}}}"
        );
        Expect.Near(depth, run["cave.p.depth"][^1], 1e-3);
        Expect.Near(-flow, run["spring.flow"][^1], 1e-3);
    }

    /// <summary>With one f, the flows of two branches between the same heads go as √(D⁵/L).</summary>
    [Fact]
    public void ALoopSharesTheFlowByItsResistances()
    {
        Trial run = Trial.Of(
            Sealed,
            "pipes.cave.friction={model: constant, factor: 0.1}",
            "pipes.loop={path: [[230, 5, 5], [500, 9, 12], [770, 5, 5]], diameter: 0.3, leakance: 0, friction: {model: constant, factor: 0.1}, points: {p: 100}}"
        );
        double ratio = Math.Sqrt(Math.Pow(0.6, 5) * 270 / Math.Sqrt((270 * 270) + 65));
        Expect.Near(0.1 * ratio / (1 + ratio), run["loop.p.flow"][^1], 1e-6);
    }

    /// <summary>A line sink midway between two held planes a distance B apart draws 2π·K·ΔH/ln(2B/(π·r)) for each length.</summary>
    [Theory]
    [InlineData("hexahedra", 10, 0.02)]
    [InlineData("hexahedra", 4, 0.02)]
    [InlineData("tetrahedra", 10, 0.02)]
    [Verifies("Pipes", "Inflow to an unlined pipe, in cells 20 to 50 radii wide", "A line sink and its images")]
    public void AnUnlinedPipeDrawsWhatALineSinkDoes(string elements, int layers, double share)
    {
        Trial run = Trial.Of(
            Sealed,
            $"mesh.box={{x: [0, 10, 20], y: {{from: -60, to: 60, cells: {6 * layers}}}, z: {{from: 0, to: 20, cells: {layers}}}, elements: {elements}}}",
            "materials.rock.conductivity=1e-7",
            "pipes.cave={path: [[0, 0, 10], [20, 0, 10]], diameter: 0.2}",
            "flow.boundaries={rock: {where: [top, bottom], head: 31}, spring: {where: cave.end, head: 30}}"
        );
        Expect.Near(20 * 2 * Math.PI * 1e-7 / Math.Log(40 / (Math.PI * 0.1)), run["rock.flow"][^1], share);
    }

    [Theory]
    [InlineData("title=grid", 0.02)]
    [InlineData("particles.count=3000", 0.06)]
    [Verifies("Pipes", "A tracer pulse, on the grid and on particles", "The 1D conduit model")]
    public void APipesTracerAgreesWithTheConduitModel(string carrier, double share)
    {
        const string Pulse = "{steps: [[0, 1], [200, 0]]}";
        Trial conduit = Trial.Of(
            $$$"""
            version: 1
            conduit:
              cell_size: 1
              flows: {main: 0.1}
              reaches: [{length: 1000, zones: {main: {area: {{{Area}}}, dispersion: {{{5 * 0.1 / Area}}} } } }]
            solutes: {dye: {inflow: {main: {{{Pulse}}} } } }
            time: {end: 4000}
            output: {series: {every: 20}, points: {p: 1000}}
            """
        );
        Trial pipe = Trial.Of(Sealed, carrier, "pipes.cave.dispersivity={longitudinal: 5}", $"solutes={{dye: {{inflow: {{sinkhole: {Pulse}}}}}}}");
        double[] passed = [.. conduit["p.dye"].Select((value, row) => 0.1 * 20 * (conduit["p.dye"][..row].Sum() + (0.5 * value)))];
        Expect.SameCurve(passed, pipe["spring.dye.mass"].Select(mass => -mass), share / 2);
        if (pipe.Result.Particles is null)
        {
            Expect.SameCurve(conduit["p.dye"], pipe["spring.dye"], share);
        }
    }

    /// <summary>The rock's head is so far above the pipe's that the seepage is even: 2e-4 m²/s, which doubles the flow in 500 m.</summary>
    [Fact]
    [Verifies("Pipes", "Advection and dilution by seepage", "Li and Liu (2014)")]
    public void SeepageDilutesAsLiAndLiuFound()
    {
        Trial run = Trial.Of(
            Sealed,
            "mesh.box.x.cells=200",
            "materials.rock.conductivity=100",
            $"pipes.cave.leakance={2e-4 / (Math.PI * 0.5 * 5000)}",
            "flow.boundaries.rock.head=5030",
            "solutes={dye: {inflow: {sinkhole: {linear: [[0, 0], [1000, 5]]}}}}"
        );
        var exact = new AdvectionDilution(0.1 / Area, Area / 2e-4);
        Expect.SameCurve(run["time"].Select(time => exact.Concentration(500, time, _ => 0, when => Math.Min(0.005 * when, 5), (_, _) => 0)), run["cave.p.dye"], 0.01);
    }

    /// <summary>Its nearest nodes lie above it, with heads above its invert. But unsaturated ground gives an open cave nothing.</summary>
    [Fact]
    public void RechargePassesADryCaveBy()
    {
        Trial run = Trial.Of(
            Sealed,
            "mesh.box.z={from: 0, to: 20, cells: 5}",
            "materials.rock.retention={model: gardner, theta_r: 0, theta_s: 0.2, alpha: 5}",
            "pipes.cave={path: [[0, 5, 15], [1000, 5, 14.5]], diameter: 0.5}",
            "flow.boundaries={rock: {where: bottom, head: 0}, rain: {where: top, flux: 1e-5}, spring: {where: cave.end, seepage: true}}"
        );
        Assert.InRange(-run["spring.flow"][^1] / run["rain.flow"][^1], 0, 1e-6);
    }

    /// <summary>The rock has one head, and the screen's inflow is far less than the adit's, whose wall sets the drawdown.</summary>
    [Fact]
    public void AnAditFeedsItsWell()
    {
        Trial run = Trial.Of(
            Sealed,
            "mesh.box={x: [0, 50, 100, 101, 150, 200], y: [0, 5, 10], z: [0, 5, 10, 15, 20]}",
            "materials.rock.conductivity=1",
            "materials.clay={where: {x: [100, 200]}, conductivity: 1e-12, retention: {model: saturated, theta_s: 0.2}}",
            "pipes.cave={path: [[25, 5, 5], [150, 5, 5]], diameter: 2, leakance: 1e-5}",
            "flow.boundaries={rock: {where: xmin, head: 30}}",
            "wells={shaft: {at: [150, 5], screen: [0, 20], rate: -0.01, radius: 1, adits: [cave]}}"
        );
        Expect.Near(0.01 / (1e-5 * 2 * Math.PI * 75.5), 30 - run["shaft.head"][^1], 0.01);
    }

    [Fact]
    public void AGmshCurveIsAPipe()
    {
        Optional.Gmsh();
        using var scratch = new Scratch();
        string geometry = scratch.Write(
            "site.geo",
            """
            SetFactory("OpenCASCADE");
            Box(1) = {0, 0, 0, 100, 40, 20};
            Point(21) = {10, 10, 5}; Point(22) = {50, 30, 5}; Point(23) = {90, 10, 5};
            Line(21) = {21, 22}; Line(22) = {23, 22};
            Curve{21, 22} In Volume{1};
            Physical Volume("rock") = {1};
            Physical Curve("passage") = {21, 22};
            Mesh.MeshSizeMax = 10;

            """
        );
        Trial run = Trial.Of(
            Sealed,
            $"mesh={{file: '{geometry}'}}",
            "pipes.cave={path: passage, diameter: 0.5, leakance: 0, friction: {model: constant, factor: 0.1}, points: {p: 0}}",
            "flow.boundaries.rock.where={z: [0, 0]}"
        );
        Expect.Near(0.1 * 2 * double.Hypot(40, 20) / 0.5 * Math.Pow(0.1 / Area, 2) / (2 * Gravity), run["cave.p.head"][^1] - 30, 1e-6);
    }

    [Fact]
    public void TheStormWetsTheCaveAndFlushesTheDyeToTheSpring()
    {
        Trial run = Trial.OfCase("sinkhole/deck.yaml", "time.end=8", "output.fields=none", "output.series.every=0.5");
        Assert.Equal(0, run["cave.vadose.depth"][0], 1e-3);
        Assert.InRange(run["cave.vadose.depth"].Max(), 0.3, 0.9);
        Assert.InRange(-run["spring.dye.mass"][^1] / 0.5, 0.9, 1);
    }
}
