using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.Verification;

/// <summary>The order in space, from the errors against an exact solution on a mesh and on one twice as fine.</summary>
public class ConvergenceTests
{
    private static readonly Material Rock = new("rock", SymmetricTensor.Isotropic(1), new NeverDrains(0.25));

    public static MatrixTheoryData<string, bool> Meshes => new(["Hexahedron", "Prism", "Tetrahedron"], [false, true]);

    [Theory]
    [MemberData(nameof(Meshes))]
    [Verifies("Order in space", "A linear head under a rotated tensor, on six meshes", "Exact")]
    public void ALinearHeadIsExactUnderARotatedTensor(string shape, bool isDistorted)
    {
        (SymmetricTensor tensor, Vector3D gradient) = (SymmetricTensor.Aligned(new Vector3D(2, 3, 6) / 7, 1e-3, 1e-5), new Vector3D(0.3, -0.2, 0.5));
        GroundModel model = UnitCube.Model(shape, isDistorted, 6, Rock with { Conductivity = tensor }, gradient.Dot);
        Trial run = Trial.Of(model);
        Expect.SameCurve(model.Mesh.Nodes.Select(gradient.Dot), run.Fields["head"], 1e-11);
        Expect.SameCurve(run.Fields["darcy_flux"].Select((_, index) => -(tensor * gradient)[index % 3]), run.Fields["darcy_flux"], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Meshes))]
    [Verifies("Order in space", "Saturated flow, 12 and 24 cells a side", "Exact")]
    public void SaturatedFlowIsSecondOrder(string shape, bool isDistorted)
    {
        AssertOrder(1.8, 12, cells => UnitCube.Error(UnitCube.Model(shape, isDistorted, cells, Rock, Harmonic), "head", Harmonic));

        static double Harmonic(Vector3D p) => Math.Sin(2 * p.X) * Math.Cos(1.5 * p.Y) * Math.Exp(2.5 * p.Z);
    }

    /// <summary>A Gaussian plume in uniform flow that is oblique to the grid stays Gaussian.</summary>
    [Theory]
    [MemberData(nameof(Meshes))]
    [Verifies("Order in space", "A Gaussian plume in oblique flow, 16 and 32", "Exact")]
    public void SmoothTransportIsSecondOrder(string shape, bool isDistorted)
    {
        const double Variance = 0.007,
            Along = 0.04,
            Across = 0.01,
            Travel = 0.06;
        (Vector3D direction, Vector3D start) = (new Vector3D(6, 3, 2) / 7, new Vector3D(0.47, 0.49, 0.49));
        Material rock = Rock with { LongitudinalDispersivity = Along, TransverseDispersivity = Across };
        AssertOrder(1.8, 16, cells => UnitCube.Error(
                UnitCube.Model(shape, isDistorted, cells, rock, p => -0.25 * Travel * direction.Dot(p)) with
                {
                    Solutes = [new Solute("dye") { Initial = (p, _) => Plume(p, 0) }],
                    TransportSettings = new() { LongestStep = 2.0 / cells },
                },
                "dye",
                p => Plume(p, Travel)
            ));

        double Plume(Vector3D point, double travelled)
        {
            Vector3D offset = point - start - (travelled * direction);
            (double along, double across, double ahead) = (
                Variance + (2 * Along * travelled),
                Variance + (2 * Across * travelled),
                offset.Dot(direction)
            );
            return Variance
                / across
                * Math.Sqrt(Variance / along)
                * Math.Exp(-0.5 * ((ahead * ahead / along) + ((offset.Dot(offset) - (ahead * ahead)) / across)));
        }
    }

    [Theory]
    [MemberData(nameof(Meshes))]
    [Verifies("Order in space", "A Gardner cube with αh = -0.6 on its dry faces, 12 and 24", "Tracy (2006)")]
    public void RichardsFlowIsSecondOrder(string shape, bool isDistorted) =>
        AssertOrder(1.8, 12, cells => TracyError(shape, isDistorted, cells, dry: -0.3));

    /// <summary>A drier cube has steep layers along its top edges. Each bound is the error of kr taken at the upstream node, on 24 cells.</summary>
    [Theory]
    [InlineData("Hexahedron", false, 0.00289)]
    [InlineData("Hexahedron", true, 0.00374)]
    [InlineData("Prism", false, 0.00289)]
    [InlineData("Prism", true, 0.00332)]
    [InlineData("Tetrahedron", false, 0.00289)]
    [InlineData("Tetrahedron", true, 0.00366)]
    [Verifies("Order in space", "A Gardner cube with αh = -2, 12 and 24", "Tracy (2006)")]
    public void ADrierCubeConverges(string shape, bool isDistorted, double upstreamError) =>
        Assert.InRange(AssertOrder(1.7, 12, cells => TracyError(shape, isDistorted, cells, dry: -1)), 0, upstreamError);

    /// <summary>Tracy's (2006) cube of Gardner soil, held at a dry pressure head on five faces and wetted from the top.</summary>
    private static double TracyError(string shape, bool isDistorted, int cells, double dry)
    {
        const double Alpha = 2;
        (double beta, double floor) = (Math.Sqrt((Alpha * Alpha / 4) + (2 * Math.PI * Math.PI)), Math.Exp(Alpha * dry));
        var soil = new Material("soil", SymmetricTensor.Isotropic(1e-5), new Gardner(0.15, 0.45, Alpha));
        return UnitCube.Error(UnitCube.Model(shape, isDistorted, cells, soil, p => Exact(p) + p.Z), "pressure_head", Exact);

        double Exact(Vector3D p) =>
            Math.Log(
                floor
                    + (
                        (1 - floor)
                        * double.SinPi(p.X)
                        * double.SinPi(p.Y)
                        * Math.Exp(Alpha * (1 - p.Z) / 2)
                        * Math.Sinh(beta * p.Z)
                        / Math.Sinh(beta)
                    )
            ) / Alpha;
    }

    /// <summary>Returns the error on the finer mesh.</summary>
    private static double AssertOrder(double least, int cells, Func<int, double> error)
    {
        (double coarse, double fine) = (error(cells), error(2 * cells));
        Expect.Report($"order {Math.Log2(coarse / fine):F2}, from {coarse:G3} to {fine:G3}");
        Assert.InRange(Math.Log2(coarse / fine), least, 2.5);
        return fine;
    }
}
