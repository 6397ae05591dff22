using MathNet.Numerics.Distributions;

namespace Suft3D.Verification;

public class InitialPlumeTests
{
    /// <summary>
    /// Zeqiraj (2022), section 5.b: a plume in a level fracture meets an upright one. Its heads, aperture, conductivity, porosity, dispersivity
    /// and time are the paper's. The plume, the place of the crossing and a rock that takes no part are assumed.
    /// </summary>
    private const string Crossing = """
        version: 1
        units: {time: d}
        mesh:
          box:
            x: {from: 0, to: 2, cells: 200}
            y: [0, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 2]
            z: [-1, -0.001, 0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16, 0.18, 0.2, 0.23, 0.26, 0.3, 0.4, 1]
        materials: {rock: {conductivity: 1e-12, retention: {model: saturated, theta_s: 1e-8}}}
        fractures:
          level: &plate
            {plane: {z: 0}, aperture: 1 mm, conductivity: 1, retention: {model: saturated, theta_s: 0.43}, dispersivity: {longitudinal: 0.001, transverse: 0.001}}
          upright: {<<: *plate, plane: {x: 1}}
        flow:
          mode: steady
          boundaries:
            west: {where: {x: [0, 0], z: [0, 0]}, head: 9.1}
            east: {where: {x: [2, 2], z: [0, 0]}, head: 9}
            up: {where: {x: [1, 1], z: [1, 1]}, head: 9.01}
        solutes: {dye: {initial: {model: gaussian, at: [0.5, 1, 0], peak: 1, sigma: [0.1, 0.2, 1], materials: [level]}}}
        time: {end: 5}
        output: {series: {at: [5]}}
        """;

    private const string Column = """
        version: 1
        mesh: {box: {z: {from: 0, to: 10, cells: 20}}}
        materials: {rock: {conductivity: 1, retention: {model: saturated, theta_s: 0.25}}}
        flow: {mode: steady, boundaries: {base: {where: bottom, head: 20}}}
        solutes: {dye: {initial: {model: gaussian, at: [5], peak: 2, sigma: 1, background: 0.5}}}
        time: {end: 1}
        """;

    /// <summary>
    /// The plume passes the crossing as a Gaussian in time, and each arm then carries that at its own speed. A length s at the speed v adds
    /// 2·α·s/v² to its variance in time. On the grid the cell Péclet number is 10 to 20, and numerical dispersion lowers the peak.
    /// </summary>
    [Theory]
    [InlineData("title=grid", 0.1)]
    [InlineData("particles.count=200000", 0.05)]
    [Verifies("Fractures", "Zeqiraj's Gaussian plume in crossing fractures, on particles and at cell Péclet numbers to 20", "Gaussian in travel time")]
    public void APlumeSplitsWhereFracturesCross(string carrier, double share)
    {
        Trial run = Trial.Of(Crossing, carrier);
        double crossing = (9.1 + 9 + 9.01) / 3;
        double west = (9.1 - crossing) / 0.43;
        var arms = (
            from node in run.Ground.Mesh.Continua.Uncut.Nodes.Index()
            let isEast = node.Item is { X: > 1.015, Z: 0 }
            where isEast || (Math.Abs(node.Item.X - 1) < 1e-9 && node.Item.Z is > 0 and < 0.25)
            group run.Fields["dye"][node.Index] by (Length: isEast ? node.Item.X - 1 : node.Item.Z, Speed: (crossing - (isEast ? 9 : 9.01)) / 0.43)
        ).ToArray();

        // Summed across the flow, the plume's nodes give Σ exp(-k²/2) = √(2π) times its centre line's first height.
        Expect.SameCurve(arms.Select(arm => Exact(arm.Key.Length, arm.Key.Speed)), arms.Select(arm => arm.Sum() / Math.Sqrt(Math.Tau)), share);

        double Exact(double length, double speed)
        {
            double variance = (((0.1 * 0.1) + (2 * 0.001 * 0.5)) / (west * west)) + (2 * 0.001 * length / (speed * speed));
            return 0.1 * Math.Sqrt(Math.Tau) / west * Normal.PDF((0.5 / west) + (length / speed), Math.Sqrt(variance), 5);
        }
    }

    [Fact]
    public void AGaussianHasItsMass() => Expect.Near(0.25 * (5 + (2 * Math.Sqrt(Math.Tau))), Trial.Of(Column).Total("dye.storage.mobile"), 1e-5);

    [Fact]
    public void ATableIsLinearWithinAndTheBackgroundBeyond()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("plume.csv", "z [cm];x [m];c [g/L]\n200;0;1\n600;0;5\n200;4;3\n600;4;7\n");
        Trial run = Trial.Of(Column, "mesh.box.x=[0, 1, 2, 3, 4]", $"solutes.dye.initial={{model: grid, file: '{table}', background: 0.5}}");
        Expect.SameCurve(run.Ground.Mesh.Nodes.Select(node => node.Z is >= 2 and <= 6 ? node.Z - 1 + (node.X / 2) : 0.5), run.Fields["dye"], 1e-9);
    }

    [Theory]
    [InlineData("5", "0.1", "too narrow for the cells")]
    [InlineData("5.25", "0.1", "no node sees more than 4 % of its peak")]
    [InlineData("50", "1", "beyond the mesh")]
    public void APlumeThatTheMeshCannotHoldIsWarnedOf(string centre, string sigma, string warning) =>
        Assert.Contains(warning, Trial.Read(Column, $"solutes.dye.initial.at=[{centre}]", $"solutes.dye.initial.sigma={sigma}").Warnings.Single());
}
