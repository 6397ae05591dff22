using CsCheck;
using Suft3D.Materials;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Tests.Transport;

public class TransportSolverTests
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 4, cells: 80}}}
        materials:
          upper: &chalk {preset: hesbaye-chalk, specific_storage: 1e-4, dispersivity: {longitudinal: 0.1}}
          lower: {<<: *chalk, where: {z: [0, 2]}}
        flow:
          mode: transient
          initial: {water_table: 4}
          boundaries:
            rain: {where: top, flux: {steps: [[0, 0], [5, 0.5], [7, 0]]}}
            base: {where: bottom, head: {linear: [[0, 4], [1, -30], [6, -30], [8, 5]]}}
        solutes: {salt: {initial: 1, inflow: {rain: 1, base: 1}}}
        time: {end: 10}
        output: {points: {p: [1.5]}}
        """;

    private static readonly string[] Pulse =
    [
        "materials={upper: &rock {conductivity: 1, retention: {model: saturated, theta_s: 0.3}, dispersivity: {longitudinal: 0.1}}, lower: {<<: *rock, where: {z: [0, 2]}}}",
        "flow={mode: steady, boundaries: {rain: {where: top, flux: 0.1}, base: {where: bottom, head: 10}}}",
        "solutes.salt={inflow: {rain: {steps: [[0, 1], [1, 0]]}}}",
        "solver.max_step=0.01",
    ];

    [Theory]
    [InlineData("null")]
    [InlineData("{model: constant, mobile: 0.01, immobile: 0.08, exchange: 0.02}")]
    [InlineData("{model: constant, mobile: 0.02, immobile: 0.39, exchange: 0}")]
    [InlineData("{model: fraction, ratio: 0.9, exchange: 0.02}")]
    [InlineData("{model: dynamic, ratio: 0.02, exchange: 0.008}")]
    [InlineData("{model: slabs, mobile: 0.01, immobile: 0.3, spacing: 0.1, diffusion: 1e-5}")]
    public void AUniformConcentrationSurvivesDrainingAndRewetting(string partition)
    {
        Trial run = Trial.Of(Column, partition == "null" ? [] : [$"materials.upper.partition={partition}", $"materials.lower.partition={partition}"]);
        Assert.True(run["p.water_content"].Min() < 0.4 && run["p.water_content"][^1] == 0.42);
        Assert.All([run.Result.Solutes[0].Lowest, run.Result.Solutes[0].Highest, .. run["p.salt.immobile"]], concentration =>
            Assert.Equal(1, concentration, 1e-8)
        );
    }

    /// <summary>The other material has no immobile water. The reference is one porosity: the mobile one, or at equilibrium the sum.</summary>
    [Theory]
    [InlineData("mobile: 0.07, immobile: 0, exchange: 5", 0.07)]
    [InlineData("mobile: 0.07, immobile: 0.19, exchange: 0", 0.07)]
    [InlineData("mobile: 0.07, immobile: 0.19, exchange: 1e6 1/s", 0.26)]
    public void TheLimitsOfExchangeAreSinglePorosities(string water, double porosity) =>
        Expect.SameCurve(
            Trial.Of(Column, [.. Pulse, $"materials.upper.retention.theta_s={porosity}"])["p.salt"],
            Trial.Of(Column, [.. Pulse, $"materials.upper.partition={{model: constant, {water}}}"])["p.salt"],
            1e-5
        );

    [Fact]
    public void ATraceMassGivesTheSameCurveScaled()
    {
        string[] block =
        [
            .. Pulse[..2],
            "mesh.box={x: &side {from: 0, to: 4, cells: 8}, y: *side, z: {from: 0, to: 4, cells: 20}}",
            "output.points.p=[2, 2, 1]",
        ];
        Expect.SameCurve(Curve(1), Curve(1e-9).Select(value => 1e9 * value), 1e-9);

        double[] Curve(double mass) => Trial.Of(Column, [.. block, $"solutes.salt={{releases: [{{at: [2, 2, 3], mass: {mass}}}]}}"])["p.salt"];
    }

    [Theory]
    [InlineData("Hexahedron")]
    [InlineData("Prism")]
    [InlineData("Tetrahedron")]
    public void BrineInDryLayersOnSkewedCellsStaysWithinItsRange(string shape)
    {
        GroundModel model = Trial.ReadGround(
            Column,
            $"mesh.box={{x: &side {{from: 0, to: 4, cells: 6}}, y: *side, z: {{from: 0, to: 4, cells: 12}}, elements: {(shape == "Prism" ? "prisms" : $"{shape[..^2].ToLowerInvariant()}a")}}}",
            "materials={upper: &soil {preset: sandy-loam, dispersivity: {longitudinal: 1, transverse: 0.01}}, lower: {<<: *soil, preset: sand, where: {z: [0, 2]}}}",
            "flow.initial={water_table: 1}",
            "flow.boundaries={rain: {where: {group: top, x: [0, 2], y: [0, 2]}, flux: 0.5}, base: {where: xmax, water_level: 1}}",
            "wells.pump={at: [2, 2], screen: [0, 1], rate: -1}",
            "solutes.salt={initial: 2, inflow: {rain: 300, base: 2}}",
            "output=null"
        );
        Vector3D[] nodes = model.Mesh.Nodes;
        Array.ConvertAll(nodes, p => p + new Vector3D((0.6 * p.Z) + (0.3 * p.Y), -0.4 * p.Z, 0)).CopyTo(nodes, 0);
        Trial run = Trial.Of(model);
        Assert.True(run.Result.NegativeCouplings > 0 && run["pump.salt"][^1] > 10);
        Assert.InRange(run.Result.Solutes[0].Lowest, 2 - 1e-9, 2);
        Assert.InRange(run.Result.Solutes[0].Highest, 200, 300 + 1e-9);
        Assert.Equal(0, run.Total("salt.pump.in"));
    }

    [Fact]
    public void AnyStepIsBoundedAndConservesMass()
    {
        GroundModel model = Trial.ReadGround(Column, Pulse[..3]) with { SeriesTimes = [], FieldTimes = [] };
        Gen.Select(Gen.Double[-4, 1], Gen.Double[-9, 0], Gen.Double[0, 0.95], Gen.Double[-2, 3])
            .Sample(
                (dispersivity, exchange, ratio, tolerance) =>
                {
                    Material[] materials =
                    [
                        .. model.Materials.Select(rock =>
                            rock with
                            {
                                LongitudinalDispersivity = Math.Pow(10, dispersivity),
                                Partition = new FractionPartition(ratio, Math.Pow(10, exchange)),
                            }
                        ),
                    ];
                    SoluteSummary salt = Simulation
                        .Run(
                            model with
                            {
                                Materials = materials,
                                TransportSettings = new() { Tolerance = Math.Pow(10, tolerance) },
                            }
                        )
                        .Solutes[0];
                    Assert.True(salt is { BalanceError: < 1e-12, Lowest: >= 0, Highest: > 0 and <= 1 + 1e-8 }, $"{salt}");
                },
                seed: "0000ZzZzZzZ1",
                iter: 40,
                threads: 1
            );
    }

    /// <summary>With no dispersion the exact pulse is a square wave, a third of a metre long.</summary>
    [Fact]
    public void PureAdvectionKeepsAPulseSharp()
    {
        Trial run = Trial.Of(
            Column,
            [.. Pulse[..3], "materials.upper.dispersivity=null", "materials.lower.dispersivity=null", "mesh.box.z.cells=400"]
        );
        double[] curve = run["p.salt"];
        Assert.All([.. curve[..72], .. curve[89..]], early => Assert.InRange(early, 0, 0.02));
        Assert.InRange(curve[80], 0.99, 1);
    }
}
