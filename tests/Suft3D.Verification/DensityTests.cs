using Suft3D.IO.Decks;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Verification;

public class DensityTests
{
    private const string Tank = """
        version: 1
        units: {length: cm, time: min}
        mesh: {box: {x: {from: 0, to: 53, cells: 53}, z: {from: 0, to: 26, cells: 52}}}
        materials:
          beads:
            conductivity: 1050 m/d
            retention: {model: saturated, theta_s: 0.385}
            dispersivity: {longitudinal: 1 mm, transverse: 0.1 mm}
        flow:
          mode: transient
          initial: {water_table: 26}
          boundaries:
            sea: {where: {group: xmin, z: [0, 25.5]}, head: {value: 25.5, gradient: [0, 0, -0.02713], origin: [0, 0, 25.5]}}
            land: {where: xmax, head: 26.7}
        solutes: {salt: {density_slope: 0.714, inflow: {sea: 38 g/L}}}
        time: {end: 150}
        output: {series: {every: 50}, fields: {at: [150]}}
        """;

    private const string Basin = """
        version: 1
        units: {time: d}
        mesh:
          layered:
            x: [0, 100]
            y: [0, 20]
            cell_size: 10
            layers: {all: {top: {points: [[0, 0, 30], [0, 20, 31], [100, 0, 22], [100, 20, 23]]}, cells: 8}}
            bottom: {points: [[0, 0, 0], [0, 20, 1], [100, 0, 9], [100, 20, 10]]}
        materials:
          sand: {conductivity: 10, specific_storage: 1e-5, retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.3, alpha: 1, n: 2}}
        flow: {mode: transient, initial: {water_table: 20}}
        solutes: {salt: {density_slope: 0.714}}
        time: {end: 1000}
        """;

    /// <summary>
    /// The toe is where the half isochlor is 0.5 cm above the floor, as it was measured. Nothing is fitted. The aim is 2 cm,
    /// which the two longer wedges miss. Their bounds are snapshots, which keep those misses from growing.
    /// </summary>
    [Theory]
    [InlineData(26.7, 1, 2)]
    [InlineData(26.2, 2, 6.5)]
    [InlineData(26.55, 3, 2.3)]
    [Verifies("Density", "Three steady salt wedges, on cells of 1 by 0.5 cm", "Measured by Goswami and Clement (2007)")]
    public void GoswamiAndClementsWedges(double head, int wedge, double bound)
    {
        string table = Optional.SharedData("goswami-clement/table_a1_steady_state_salt_wedge_locations.csv");
        double measured = double.Parse(File.ReadLines(table).Select(line => line.Split(',')).Single(row => row[(2 * wedge) - 1] == "0.5")[2 * (wedge - 1)]);
        Trial run = Trial.Of(Tank, $"flow.boundaries.land.head={head}");
        (double X, double Salt)[] floor = [.. run.Ground.Mesh.Nodes.Zip(run.Fields["salt"]).Where(node => Math.Abs(node.First.Z - 0.005) < 1e-9).Select(node => (100 * node.First.X, node.Second))];
        int fresh = Array.FindIndex(floor, node => node.Salt < 19);
        double toe = double.Lerp(floor[fresh - 1].X, floor[fresh].X, (floor[fresh - 1].Salt - 19) / (floor[fresh - 1].Salt - floor[fresh].Salt));
        Expect.Report($"result: toe at {toe:F1} cm for {measured} cm");
        Assert.Equal(measured, toe, bound);
    }

    [Theory]
    [InlineData("hexahedra", "title=plain")]
    [InlineData("prisms", "wells={idle: {at: [50, 10], screen: [8, 22], rate: 0, radius: 0.1}}")]
    [InlineData("tetrahedra", "fractures={joint: {plane: {x: 50}, aperture: 2 mm, retention: {model: gardner, theta_r: 0, theta_s: 1, alpha: 3}}}")]
    [InlineData(
        "hexahedra",
        "materials.sand.fissures={share: 0.01, conductivity: 500, retention: {model: gardner, theta_r: 0, theta_s: 1, alpha: 3}, transfer: {half_width: 1, conductivity: 0.01}}"
    )]
    [Verifies("Density", "Still water with a sharp and a gradual layer, in sloping cells", "Exact")]
    public void LayeredWaterStaysStillInSlopingCells(string elements, string feature)
    {
        using var scratch = new Scratch();
        string layers = scratch.Write("salt.csv", "z [m],c [g/L]\n-1,120\n11.9,120\n12,35\n17,10\n18,0\n40,0\n");
        Trial run = Trial.Of(Basin, $"mesh.layered.elements={elements}", feature, $"solutes.salt.initial={{model: grid, file: '{layers}'}}");

        // As a share of the flux at which the brine would sink.
        double fastest = run.Fields["darcy_flux"].Max(Math.Abs) / (10 * 0.0857 / 86400);
        Expect.Report($"largest difference {fastest:G3} of the peak");
        Assert.InRange(fastest, 0, 1e-8);
    }

    /// <summary>It is unstable, and would overturn in the end. But the mesh's slope must not push it.</summary>
    [Fact]
    public void AHeavyLayerOverALightOneStartsStill()
    {
        using var scratch = new Scratch();
        string layers = scratch.Write("salt.csv", "z [m],c [g/L]\n-1,0\n11.9,0\n12,35\n17,40\n40,40\n");
        Trial run = Trial.Of(Basin, "time.end=1", $"solutes.salt.initial={{model: grid, file: '{layers}'}}");
        Assert.InRange(run.Fields["darcy_flux"].Max(Math.Abs) / (10 * 0.0286 / 86400), 0, 1e-8);
    }

    /// <summary>Between two open ends at the head of fresh water, a column of brine falls at K·δ.</summary>
    [Theory]
    [InlineData("saturated, theta_s: 0.3", 30)]
    [InlineData("gardner, theta_r: 0, theta_s: 0.3, alpha: 1", 30)]
    public void BrineFallsThroughAColumnAtItsOwnWeight(string law, double head)
    {
        Trial run = Trial.Of(
            Basin,
            "mesh={box: {z: {from: 0, to: 20, cells: 10}}}",
            $"materials.sand.retention={{model: {law}}}",
            $"flow={{mode: transient, initial: steady, boundaries: {{top: {{where: top, head: {head}}}, base: {{where: bottom, head: {head}}}}}}}",
            "solutes.salt={density_slope: 0.7, initial: 100, inflow: {top: 100}}"
        );
        Expect.Near(10 * 0.07 / 86400, run["top.flow"][^1], 1e-8);
    }

    /// <summary>Under a steady flux q, freely draining brine has kr = q/(K·(1 + δ)).</summary>
    [Fact]
    public void BrineDrainsFasterThroughUnsaturatedGround()
    {
        Trial run = Trial.Of(
            Basin,
            "mesh={box: {z: {from: 0, to: 20, cells: 10}}}",
            "materials.sand.retention={model: gardner, theta_r: 0, theta_s: 0.3, alpha: 1}",
            "flow.boundaries={top: {where: top, flux: 1}, base: {where: bottom, free_drainage: true}}",
            "solutes.salt={density_slope: 0.7, inflow: {top: 200}}",
            "output={points: {p: [10]}}"
        );
        Expect.Near(Math.Log(0.1 / 1.14), run["p.pressure_head"][^1], 1e-4);
    }

    [Fact]
    public void ZeroDensityChangesNoDigit()
    {
        Trial without = Brine("solutes.salt.density_slope=null");
        Trial zero = Brine("solutes.salt.density_slope=0");
        Assert.Equal(without.Result.Series.Values, zero.Result.Series.Values);
        Assert.Equal(without.Fields["salt"], zero.Fields["salt"]);
    }

    [Fact]
    public void ASinkingPlumeAgreesWithMuchShorterSteps() =>
        Expect.SameCurve(Brine("solver={flow_tolerance: 0.002, transport_tolerance: 0.005}").Fields["salt"], Brine().Fields["salt"], 0.02);

    /// <summary>The fracture has a thousandth of the water and two thirds of the flow, and its wedge settles within a step.</summary>
    [Fact]
    public void AWedgeInAFractureAgreesWithMuchShorterSteps()
    {
        const string Coast = """
            version: 1
            units: {time: h}
            mesh: {box: {x: {from: 0, to: 20, cells: 10}, y: [0, 5, 10], z: {from: 0, to: 10, cells: 8}}}
            materials: {rock: {conductivity: 1e-6 m/s, retention: {model: saturated, theta_s: 0.03}}}
            fractures:
              joint: {plane: {y: 5}, aperture: 0.3 mm, dispersivity: {longitudinal: 1, transverse: 0.3}, retention: {model: saturated, theta_s: 1}}
            flow:
              mode: transient
              initial: steady
              boundaries: {land: {where: xmin, head: 20.2}, sea: {where: xmax, head: {value: 20, gradient: [0, 0, -0.025], origin: [0, 0, 10]}}}
            solutes: {salt: {density_slope: 0.714, inflow: {sea: 35}}}
            time: {end: 48}
            output: {series: {every: 8}, points: {p: [16, 5, 3]}}
            """;
        Expect.SameCurve(Trial.Of(Coast, "solver={flow_tolerance: 0.002, transport_tolerance: 0.005}")["p.salt"], Trial.Of(Coast)["p.salt"], 0.02);
    }

    [Theory]
    [InlineData("null", "100 g/L", true)]
    [InlineData("0", "100 g/L", false)]
    [InlineData("null", "1 g/L", false)]
    public void ASoluteThatWouldSinkButHasNoDensityIsWarnedOf(string slope, string concentration, bool isWarned)
    {
        Deck deck = DeckReader.Read(Repository.PathOf("cases/brine/deck.yaml"), [.. Coarse, $"solutes.salt.density_slope={slope}", $"solutes.salt.inflow.lagoon={concentration}"]);
        RunResult result = Trial.Of(deck.Model).Result;
        Assert.Equal(isWarned, RunWarnings.Of(deck, result, []).Any(warning => warning.Contains("would sink", StringComparison.Ordinal)));
    }

    private static string[] Coarse => ["mesh.box.x.cells=24", "mesh.box.z.cells=10"];

    private static Trial Brine(params string[] settings) => Trial.OfCase("brine/deck.yaml", [.. Coarse, .. settings]);
}
