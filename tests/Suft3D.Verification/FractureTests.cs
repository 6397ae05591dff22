using MathNet.Numerics;
using Suft3D.Numerics;

namespace Suft3D.Verification;

public class FractureTests
{
    /// <summary>Table 2 of Zeqiraj (2022): 0.1 m/d along x, past a strip 0.5 m wide. Here the plane dips 36.87°, so s = 1.25·y along it.</summary>
    private const string Strip = """
        version: 1
        units: {length: m, time: d, mass: kg}
        mesh:
          layered:
            x: [0, 3]
            y: [-0.41, 2.01]
            cell_size: 0.02
            layers:
              above: {top: {points: [[0, 0, 0.1], [1, 0, 0.1], [0, 1, 0.85]]}, cells: 1}
              below: {top: {points: [[0, 0, 0], [1, 0, 0], [0, 1, 0.75]]}, cells: 1}
            bottom: {points: [[0, 0, -0.1], [1, 0, -0.1], [0, 1, 0.65]]}
        materials: {rock: {conductivity: 1e-18 m/s, retention: {model: saturated, theta_s: 1e-9}}}
        fractures:
          plate:
            plane: {through: [0, 0.8, 0.6], normal: [0, -0.6, 0.8]}
            aperture: 1 mm
            conductivity: 1
            retention: {model: saturated, theta_s: 0.43}
            dispersivity: {longitudinal: 0.1, transverse: 0.05}
        flow:
          mode: steady
          boundaries:
            rest: {where: xmin, head: 9.129}
            strip: {where: {group: xmin, y: [0.6, 1]}, head: 9.129}
            outlet: {where: xmax, head: 9}
        solutes: {dye: {fixed: {rest: 0, strip: 1}}}
        time: {end: 15}
        output: {series: {at: [15]}}
        """;

    private const string Crossing = """
        version: 1
        mesh: {box: {x: {from: 0, to: 10, cells: 10}, y: {from: 0, to: 3, cells: 3}, z: {from: 0, to: 8, cells: 8}}}
        materials: {rock: {conductivity: 1e-18 m/s, retention: {model: saturated, theta_s: 1e-9}}}
        fractures:
          level: {plane: {z: 3}, aperture: 1 mm, retention: {model: saturated, theta_s: 1}}
          upright: {plane: {x: 4}, aperture: 2 mm, conductivity: 0.5, retention: {model: saturated, theta_s: 1}}
        flow:
          mode: steady
          boundaries:
            west: {where: {x: [0, 0], z: [3, 3]}, head: 12}
            east: {where: {x: [10, 10], z: [3, 3]}, head: 9}
            up: {where: {x: [4, 4], z: [8, 8]}, head: 11}
            down: {where: {x: [4, 4], z: [0, 0]}, head: 9.5}
        time: {end: 3 h}
        """;

    /// <summary>Each arm is a conductance T·w/L, and the head where they meet is the mean that these weight. T = g·b³/(12ν) for the first.</summary>
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    [Verifies("Fractures", "Flow through two crossing fractures", "Exact")]
    public void CrossingFracturesShareTheFlowExactly(string elements)
    {
        Trial run = Trial.Of(Crossing, $"mesh.box.elements={elements}");
        (double level, double upright) = (9.80665 * 1e-9 / (12 * 1.306e-6), 1e-3);
        (string Name, double Conductance, double Head)[] arms =
        [
            ("west", 3 * level / 4, 12),
            ("east", 3 * level / 6, 9),
            ("up", 3 * upright / 5, 11),
            ("down", 3 * upright / 3, 9.5),
        ];
        double middle = arms.Sum(arm => arm.Conductance * arm.Head) / arms.Sum(arm => arm.Conductance);
        Expect.SameCurve(arms.Select(arm => arm.Conductance * (arm.Head - middle)), arms.Select(arm => run[$"{arm.Name}.flow"][^1]), 1e-8);
    }

    [Fact]
    public void ParticlesLeaveACrossingInProportionToItsFlows()
    {
        Trial run = Trial.Of(Crossing, "solutes={dye: {inflow: {west: {steps: [[0, 1], [10, 0]]}}}}", "particles.count=20000");
        double share = run["east.flow"][^1] / (run["east.flow"][^1] + run["down.flow"][^1]);
        Assert.Equal(share, -run["east.dye.mass"][^1] / run["west.dye.mass"][^1], 4 * Math.Sqrt(share * (1 - share) / 20000));
    }

    /// <summary>A plane at no angle of the grid, between heads that fall evenly along it, carries T·w·i whatever steps the faces take.</summary>
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("tetrahedra")]
    [Verifies("Fractures", "Flow along a plane that is oblique to the grid", "Exact")]
    public void ASteppedPlaneHasItsTrueLength(string elements)
    {
        Trial run = Trial.Of(
            Crossing,
            $"mesh.box.elements={elements}",
            "fractures.upright=null",
            "fractures.level.conductivity=1",
            "fractures.level.plane={through: [0, 0, 1], normal: [-3, 0, 5]}",
            "flow.boundaries={west: {where: xmin, head: 12}, east: {where: xmax, head: 9}}"
        );
        Expect.Near(1e-3 * 3 * 3 / double.Hypot(10, 6), run["west.flow"][^1], 1e-8);
    }

    [Fact]
    public void AFractureDrainsFreelyAtTheBase()
    {
        Trial run = Trial.Of(
            Crossing,
            "fractures.level=null",
            "flow.boundaries={top: {where: top, pressure_head: 0}, base: {where: bottom, free_drainage: true}}"
        );
        Expect.Near(-0.5 * 2e-3 * 3, run["base.flow"][^1], 1e-8);
    }

    [Fact]
    public void AGmshSurfaceIsAFracture()
    {
        Optional.Gmsh();
        using var scratch = new Scratch();
        string geometry = scratch.Write(
            "site.geo",
            """
            SetFactory("OpenCASCADE");
            Box(1) = {0, 0, 0, 10, 3, 8};
            Point(21) = {0, 0, 1}; Point(22) = {10, 0, 7}; Point(23) = {10, 3, 7}; Point(24) = {0, 3, 1};
            Line(21) = {21, 22}; Line(22) = {22, 23}; Line(23) = {23, 24}; Line(24) = {24, 21};
            Curve Loop(21) = {21:24}; Plane Surface(21) = {21};
            BooleanFragments{Volume{1}; Delete;}{Surface{21}; Delete;}
            Physical Volume("rock") = Volume{:};
            Physical Surface("fault") = Surface In BoundingBox{-1, -1, 0.5, 11, 4, 7.5};
            Mesh.MeshSizeMax = 1;
            """
        );
        Trial run = Trial.Of(
            Crossing,
            $"mesh={{file: '{geometry}'}}",
            "fractures={fault: {where: fault, aperture: 1 mm, conductivity: 1, retardation: 3, retention: {model: saturated, theta_s: 0.5}}}",
            "flow.boundaries={west: {where: {x: [0, 0]}, head: 12}, east: {where: {x: [10, 10]}, head: 9}}",
            "solutes={dye: {inflow: {west: {steps: [[0, 1], [10, 0]]}}}}",
            "particles.count=200"
        );
        double gradient = 3 / double.Hypot(10, 6);
        Expect.Near(1e-3 * 3 * gradient, run["west.flow"][^1], 1e-8);
        Expect.Near(3 * 0.5 * double.Hypot(10, 6) / gradient, run.Result.Particles!.TravelTimes.Single().Mean, 1e-3);
    }

    [Fact]
    [Verifies("Fractures", "A strip source on a tilted plane, beyond one dispersivity from it", "Wexler (1992)")]
    public void WexlersStripSourceOnATiltedPlane()
    {
        Trial run = Trial.Of(Strip);
        double worst = OnPlane(run).Max(node => Math.Abs(node.Found - node.Exact));
        Expect.Report($"largest difference {worst:G3} of the source");
        Assert.InRange(worst, 0, 0.02);
    }

    /// <summary>The particles in a patch are a Poisson count, so the sum of the squared misses, in standard errors, follows χ².</summary>
    [Fact]
    [Verifies("Particles", "A strip source on a tilted plane", "Wexler (1992)")]
    public void ParticlesGiveWexlersPlumeWithinTheirSamplingError()
    {
        Trial run = Trial.Of(Strip, "particles.count=300000");
        double ofOneParticle = run.Total("dye.strip.in") / run.Result.Particles!.Born / (0.02 * 0.025 * 1e-3 * 0.43);
        double[] misses =
        [
            .. from node in OnPlane(run)
            group node by (Math.Floor((node.Place.X + 0.01) / 0.2), Math.Floor(node.Place.Y / 0.2)) into patch
            let expected = patch.Sum(node => node.Exact) / ofOneParticle
            where expected > 20
            select ((patch.Sum(node => node.Found) / ofOneParticle) - expected) / Math.Sqrt(expected),
        ];
        double squares = misses.Sum(miss => miss * miss);
        Expect.Report($"result: χ² is {squares:F0} for {misses.Length} patches");
        Assert.InRange(misses.Length, 50, 200);
        Assert.InRange(squares, 0, MathNet.Numerics.Distributions.ChiSquared.InvCDF(misses.Length, 0.999));
    }

    /// <summary>Tang, Frind and Sudicky (1981), with no dispersion: erfc(θ·√(D·R)·t0/(b·√(t - t0))) of a pulse has arrived by t, for an aperture b.</summary>
    [Fact]
    [Verifies("Particles", "Diffusion from a fracture into 2 m cells, with `step: 0.1`", "Tang et al. (1981)")]
    public void ParticlesDiffuseFromAFractureIntoCellsFarWiderThanTheirReach()
    {
        Trial run = Trial.Of(
            """
            version: 1
            units: {time: d}
            mesh: {box: {x: {from: 0, to: 10, cells: 5}, z: [-2, 0, 2]}}
            materials: {chalk: {conductivity: 1e-18 m/s, retardation: 2, retention: {model: saturated, theta_s: 0.1}}}
            fractures: {fissure: {plane: {z: 0}, aperture: 1 mm, conductivity: 100, retention: {model: saturated, theta_s: 1}}}
            flow: {mode: steady, boundaries: {inlet: {where: xmin, head: 6}, outlet: {where: xmax, head: 5}}}
            solutes: {dye: {diffusion: 1e-4, inflow: {inlet: {steps: [[0, 1], [0.001, 0]]}}}}
            particles: {count: 20000, step: 0.1}
            time: {end: 40}
            output: {series: {at: [4, 8, 16, 40]}}
            """
        );
        Expect.SameCurve(
            run["time"].Skip(1).Select(time => SpecialFunctions.Erfc(0.1 * Math.Sqrt(2e-4) / (1e-3 * Math.Sqrt((time / 86400) - 1)))),
            run["outlet.dye.mass"].Skip(1).Select(mass => -mass / run["inlet.dye.mass"][^1]),
            0.03
        );
    }

    /// <summary>The plane's nodes, but for the rows within a dispersivity of the inlet, where the exact solution jumps within a cell.</summary>
    private static IEnumerable<(Vector3D Place, double Found, double Exact)> OnPlane(Trial run) =>
        from node in run.Ground.Mesh.Continua.Uncut.Nodes.Index()
        where IsOnPlane(node.Item) && node.Item.X is > 0.09 and < 2.5
        select (node.Item, run.Fields["dye"][node.Index], Wexler(node.Item.X, Across(node.Item)));

    private static double Across(Vector3D place) => (0.8 * place.Y) + (0.6 * place.Z);

    private static bool IsOnPlane(Vector3D place) => Math.Abs((0.8 * place.Z) - (0.6 * place.Y)) < 1e-6;

    /// <summary>Wexler (1992), as equation 27 of Zeqiraj (2022) should read, after 15 d.</summary>
    private static double Wexler(double x, double y)
    {
        const double Velocity = 0.1,
            Along = 0.01,
            Sideways = 0.005;
        return x
            / (4 * Math.Sqrt(Math.PI * Along))
            * MathNet.Numerics.Integrate.GaussLegendre(
                root =>
                    2
                    / (root * root)
                    * Math.Exp(-Math.Pow(x - (Velocity * root * root), 2) / (4 * Along * root * root))
                    * (
                        SpecialFunctions.Erfc((0.75 - y) / (2 * root * Math.Sqrt(Sideways)))
                        - SpecialFunctions.Erfc((1.25 - y) / (2 * root * Math.Sqrt(Sideways)))
                    ),
                0,
                Math.Sqrt(15),
                64
            );
    }
}
