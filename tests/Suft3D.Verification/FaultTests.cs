using System.Numerics;
using Suft3D.Flow;

namespace Suft3D.Verification;

/// <summary>Fractures whose head and solutes differ from those of the rock beside them.</summary>
public class FaultTests
{
    private const string Barrier = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 100, cells: 10}, y: [0, 5, 10], z: [0, 5, 10]}}
        materials: {rock: {conductivity: 10, retention: {model: saturated, theta_s: 0.2}}}
        fractures:
          fault: {plane: {x: 40}, aperture: 0.5, conductivity: 100, conductivity_across: 0.01, retention: {model: saturated, theta_s: 0.3}}
        flow: {mode: steady, boundaries: {west: {where: xmin, head: 24}, east: {where: xmax, head: 20}}}
        time: {end: 1}
        output: {points: {inside: [40, 5, 5]}}
        """;

    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    [Verifies("Fractures", "A barrier, under recharge", "Resistances in series")]
    public void ABarrierAddsItsResistanceUnderRecharge(string elements)
    {
        Trial run = Trial.Of(Barrier, $"mesh.box.elements={elements}", "materials.rock.conductivity=[10, 10, 1e5]", "flow.boundaries.rain={where: top, flux: 0.002}");

        // The flux is q0 + 0.0002·x, and the head falls by its integral over K, and by its value at the fault times 50 d.
        double first = (4 - (0.0001 * 1e4 / 10) - (50 * 0.0002 * 40)) / (10 + 50);
        Expect.Near(100 * first / 86400, run["west.flow"][^1], 1e-4);
        Expect.Near(24 - (4 * first) - (0.0001 * 160) - (25 * (first + 0.008)), run["inside.head"][^1], 1e-5);
    }

    /// <summary>The rock all but short-circuits, so the flow is the head over the resistance, times the plane's own area.</summary>
    [Fact]
    [Verifies("Fractures", "A barrier that is oblique to the grid", "Exact")]
    public void ASteppedBarrierHasItsTrueArea()
    {
        Trial run = Trial.Of(Barrier, "mesh.box.z={from: 0, to: 10, cells: 5}", "materials.rock.conductivity=1e7", "fractures.fault.plane={through: [30, 0, 0], normal: [1, 0, -4]}");
        Expect.Near(10 * double.Hypot(40, 10) * 4 / 50 / 86400, run["west.flow"][^1], 1e-3);
    }

    [Fact]
    public void AGroupThatEndsAtABarrierKeepsToItsSide()
    {
        Trial run = Trial.Of(
            Barrier,
            "mesh={layered: {x: [0, 10], y: [0, 10], cell_size: 5, layers: {upper: {top: 10, cells: 2}, lower: {top: 5, cells: 2}}, bottom: 0}}",
            "fractures.fault.plane={z: 5}",
            "flow.boundaries={west: {where: upper, head: 24}, east: {where: lower, head: 20}}",
            "output=null"
        );
        Expect.Near(100 * 4 / 50.0 / 86400, run["west.flow"][^1], 1e-6);
    }

    [Theory]
    [InlineData("title=grid")]
    [InlineData("particles.count=2000")]
    public void NoSoluteDispersesThroughATightFault(string carrier)
    {
        Trial run = Trial.Of(
            Barrier,
            carrier,
            "materials.rock.dispersivity={longitudinal: 5, transverse: 2}",
            "fractures.fault={plane: {y: 5}, aperture: 0.5, conductivity: 1e-7, retention: {model: saturated, theta_s: 0.3}}",
            "flow.boundaries={near: {where: {group: xmin, y: [0, 5]}, flux: 0.4}, far: {where: {group: xmin, y: [5, 10]}, flux: 0.4}, east: {where: xmax, head: 20}}",
            "solutes={dye: {inflow: {near: 1}}}",
            "time.end=40",
            "output.points={fed: [20, 2, 5], beyond: [20, 8, 5]}"
        );
        Assert.InRange(run["fed.dye"][^1], 0.7, 1.3);
        Assert.InRange(run["beyond.dye"][^1], 0, 1e-4);
    }

    /// <summary>
    /// Tang, Frind and Sudicky (1981), between closed walls a distance B away and in a fracture of finite length. The rock's retardation
    /// and its cells' width are varied, down to cells that the solute passes right through. The worst are a little wider than its first day's reach.
    /// </summary>
    [Theory]
    [InlineData(20, 1, 1)]
    [InlineData(2, 1, 5)]
    [InlineData(0.1, 1, 1)]
    [InlineData(0.1, 4, 1)]
    [InlineData(0.1, 32, 1)]
    [Verifies("Fractures", "Diffusion on the grid into cells from 3 mm to 20 m wide", "Tang et al. (1981)")]
    public void SoluteDiffusesIntoTheRockHoweverWideItsCells(double wall, int cells, double retardation)
    {
        Trial run = Trial.OfCase(
            "acceptance/fracture-diffusion/deck.yaml",
            $"mesh.box={{x: {{from: 0, to: 20, cells: 40}}, z: {{from: {2 - wall}, to: {2 + wall}, cells: {2 * cells}}}}}",
            $"materials.rock.retardation={retardation}",
            "solutes.dye.inflow.inlet=1",
            "output.series.at=[1, 2, 5, 10, 30, 100]"
        );
        Expect.SameCurve(run["time"].Select(time => Laplace.Invert(Outlet, time / 86400)), run["outlet.dye"], 0.025);

        Complex Outlet(Complex s)
        {
            const double Velocity = 40;
            const double Dispersion = 20;
            Complex depth = Complex.Sqrt(retardation * s / 1e-5);
            Complex uptake = s + (2 * 0.3 * 1e-5 / 1e-3 * depth * Complex.Tanh(depth * wall));
            Complex root = Complex.Sqrt(1 + (4 * Dispersion * uptake / (Velocity * Velocity)));
            double half = 0.5 * Velocity * 20 / Dispersion;
            return 4 * root * Complex.Exp(half * (1 - root)) / (((1 + root) * (1 + root)) - ((1 - root) * (1 - root) * Complex.Exp(-2 * half * root))) / s;
        }
    }

    /// <summary>
    /// None runs off. But by its sorptivity the matrix takes 6 mm through each metre of wall in the storm's 3 h, so the top 6 m of it
    /// hold all the rain, and a water table 20 m down stays where it is.
    /// </summary>
    [Theory]
    [InlineData("runoff-never-reaches-fissure")]
    [InlineData("fracture-plane-on-edge-refused")]
    public void RainRunsIntoAFractureOnTheEdgeOfTheMesh(string fault)
    {
        Trial run = Trial.OfFault($"flow/{fault}.yaml", "time.end=0.25", "output.fields=none", "output.points.upper=[0, 22]");
        Assert.Equal(0, run.Total("water.surface.runoff"));
        Assert.InRange(run["upper.pressure_head"][3], -0.3, 0);
        Assert.Equal(5, run["bh.head"][^1], 1e-3);
    }

    /// <summary>In these 3 h the water soaks about 0.15 m into the matrix.</summary>
    [Theory]
    [InlineData("cells: 12, growth: 1.6", false)]
    [InlineData("cells: 1", true)]
    public void AWallCellThatSoaksUpTheFracturesWaterTooSoonIsNoted(string cells, bool isNoted)
    {
        Trial run = Trial.OfFault("flow/runoff-never-reaches-fissure.yaml", $"mesh.box.x={{from: 0, to: 0.5, {cells}}}", "mesh.box.z.cells=25", "time.end=3 h", "output=null");
        Assert.Equal(isNoted, run.Result.ThickCells.Any(cell => cell.Fault == ThickCellFault.FractureWall));
    }

    /// <summary>Over a water table 5 m down the matrix has room for only a twentieth of the storm.</summary>
    [Fact]
    public void AWaterTableThatTheFractureReachesRisesWithinHours()
    {
        Trial run = Trial.OfFault("flow/runoff-never-reaches-fissure.yaml", "flow.initial.water_table=20", "time.end=2 h", "output.fields=none");
        Assert.InRange(run["bh.head"][^1], 21, 25.001);
    }

    /// <summary>The rock takes nothing, so the fracture gets the rain on the 30 m above it, and that on the 10 m below runs off.</summary>
    [Theory]
    [InlineData("title=steady")]
    [InlineData("flow.mode=transient", "flow.initial={water_table: 0}", "time.end=2")]
    public void RunoffFollowsTheSlopeToAnOutcrop(params string[] settings)
    {
        Trial run = Trial.Of(
            """
            version: 1
            units: {time: d}
            mesh: {layered: {x: [0, 40], y: [0, 4], cell_size: 2, layers: {all: {top: {points: [[0, 0, 14], [0, 4, 14], [40, 0, 10], [40, 4, 10]]}, cells: 5}}, bottom: 0}}
            materials: {rock: {conductivity: 1e-7, retention: {model: gardner, theta_r: 0, theta_s: 0.1, alpha: 0.1}}}
            fractures: {joint: {plane: {x: 30}, aperture: 0.01, conductivity: 1000, retention: {model: gardner, theta_r: 0, theta_s: 1, alpha: 2}}}
            flow: {mode: steady, boundaries: {surface: {where: top, atmosphere: {rain: 0.1}}, base: {where: bottom, free_drainage: true}}}
            solutes: {dye: {inflow: {surface: 1}}}
            time: {end: 1}
            """,
            settings
        );
        Expect.Near(31 * 4 * 0.1 / 86400, run["surface.flow"][^1], 1e-4);
        Expect.Near(1, run["base.dye"][^1], 1e-3);
    }
}
