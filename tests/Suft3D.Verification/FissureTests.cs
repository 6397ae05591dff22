using Suft3D.Materials.Laws;

namespace Suft3D.Verification;

public class FissureTests
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 1, cells: 50}}}
        materials:
          rock:
            conductivity: 0.05
            retention: {model: van-genuchten, theta_r: 0.05, theta_s: 0.4, alpha: 0.8, n: 1.8}
            dispersivity: {longitudinal: 0.05}
            fissures:
              share: 0.05
              conductivity: 10
              retention: {model: van-genuchten, theta_r: 0, theta_s: 0.8, alpha: 6, n: 2.2}
              dispersivity: {longitudinal: 0.05}
              transfer: {half_width: 0.1, conductivity: 1e-4}
        flow:
          mode: transient
          initial: {water_table: 0}
          boundaries:
            top: {where: top, pressure_head: -0.1}
            base: {where: bottom, pressure_head: 0}
        solutes: {dye: {inflow: {top: 1}}}
        time: {end: 2}
        output: {series: {every: 0.1}, points: {p: [0, 0, 0.6]}}
        """;

    private const string Aquifer = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 100, cells: 10}, y: {from: 0, to: 60, cells: 6}, z: [0, 5, 10]}}
        materials:
          chalk:
            conductivity: 0.5
            retention: {model: saturated, theta_s: 0.3}
            dispersivity: {longitudinal: 5}
            fissures:
              share: 0.02
              conductivity: 400
              retention: {model: saturated, theta_s: 1}
              dispersivity: {longitudinal: 5}
              transfer: {half_width: 0.2, conductivity: 1e-3}
              exchange: 0.01
        flow: {mode: steady, boundaries: {west: {where: xmin, flux: 0.2}, east: {where: xmax, head: 20}}}
        solutes: {dye: {inflow: {west: {steps: [[0, 1], [1, 0]]}}}}
        time: {end: 3000}
        output: {series: {every: 3}, fields: none}
        """;

    /// <summary>The equilibrium medium has 0.95 of the matrix's curves and 0.05 of the fissures', as a table.</summary>
    [Fact]
    [Verifies("Fissures", "Fast transfer and exchange, in infiltration with a tracer", "One medium with both sets of pores")]
    public void FastTransferGivesTheEquilibriumMedium()
    {
        var matrix = new VanGenuchten(0.05, 0.4, 0.8, 1.8);
        var fissures = new VanGenuchten(0, 0.8, 6, 2.2);
        IEnumerable<string> rows =
            from suction in Enumerable.Range(0, 80).Select(row => 0.002 * Math.Pow(1.1, row)).Prepend(0)
            let water = (0.95 * (0.05 + matrix.At(-suction).Drainable)) + (0.05 * fissures.At(-suction).Drainable)
            let conductivity = (0.0475 * matrix.At(-suction).RelativeConductivity) + (0.5 * fissures.At(-suction).RelativeConductivity)
            select $"[{suction:R}, {water:R}, {conductivity / 0.5475:R}]";
        Trial single = Trial.Of(Column, "materials.rock.fissures=null", "materials.rock.conductivity=0.5475", $"materials.rock.retention={{model: table, rows: [{string.Join(", ", rows)}]}}");
        Trial dual = Trial.Of(Column, "materials.rock.fissures.transfer.conductivity=1000", "materials.rock.fissures.exchange=1e5");
        Assert.All((string[])["base.volume", "p.water_content", "p.pressure_head", "p.dye", "base.dye.mass"], column => Expect.SameCurve(single[column], dual[column], 0.01));
    }

    [Fact]
    [Verifies("Fissures", "No transfer, in infiltration with a tracer", "Two separate media")]
    public void NoTransferGivesTwoSeparateMedia()
    {
        string[] steps = ["solver={flow_tolerance: 0.002, transport_tolerance: 0.005}"];
        Trial dual = Trial.Of(Column, [.. steps, "materials.rock.fissures.transfer.conductivity=0"]);
        Trial matrix = Trial.Of(Column, [.. steps, "materials.rock.fissures=null"]);
        Trial fissures = Trial.Of(Column, [.. steps, "materials.rock.fissures=null", "materials.rock.conductivity=10", "materials.rock.retention={model: van-genuchten, theta_r: 0, theta_s: 0.8, alpha: 6, n: 2.2}"]);
        foreach (string quantity in (string[])["pressure_head", "dye"])
        {
            Expect.SameCurve(matrix[$"p.{quantity}"], dual[$"p.{quantity}"], 0.01);
            Expect.SameCurve(fissures[$"p.{quantity}"], dual[$"p.fissures.{quantity}"], 0.01);
        }

        foreach (string total in (string[])["p.water_content", "base.volume", "top.dye.mass"])
        {
            Expect.SameCurve(matrix[total].Zip(fissures[total], (first, second) => (0.95 * first) + (0.05 * second)), dual[total], 0.01);
        }
    }

    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    public void EveryMeshGivesTheColumn(string elements)
    {
        Trial column = Trial.Of(Column, "mesh.box.z.cells=20");
        Trial block = Trial.Of(Column, $"mesh.box={{x: [0, 1], y: [0, 1], z: {{from: 0, to: 1, cells: 20}}, elements: {elements}}}");
        Assert.All((string[])["base.volume", "p.fissures.pressure_head", "base.dye.mass"], name => Expect.SameCurve(column[name], block[name], 0.02));
    }

    /// <summary>Its mobile and immobile θs of 0.2 and 0.15 are here halves of 0.4 and 0.3.</summary>
    [Fact]
    [Verifies("Fissures", "A matrix that only stores: infiltration, water content and tracer in `Test9`", "HYDRUS-1D")]
    public void AMatrixThatOnlyStoresAgreesWithHydrus()
    {
        string folder = Optional.SharedData("hydrus/Test9");
        Trial run = Trial.Of(
            """
            version: 1
            units: {length: cm}
            mesh: {box: {z: {from: -60, to: 0, cells: 60}}}
            materials:
              soil:
                retention: {model: van-genuchten, theta_r: 0, theta_s: 0.3, alpha: 0.041, n: 1.964}
                fissures:
                  share: 0.5
                  conductivity: 0.001444
                  retention: {model: van-genuchten, theta_r: 0, theta_s: 0.4, alpha: 0.041, n: 1.964}
                  dispersivity: {longitudinal: 2}
                  transfer: {model: saturation, rate: 1e-5}
            flow:
              mode: transient
              initial: {pressure_head: -150}
              boundaries: {top: {where: top, pressure_head: 1}, base: {where: bottom, free_drainage: true}}
            solutes: {dye: {inflow: {top: 1 kg/m3}}}
            time: {end: 7200}
            output: {series: {at: [1800, 3600, 5400, 7200]}, points: {a: [-10], b: [-20]}}
            """
        );
        Expect.SameCurve(Printed("T_LEVEL.OUT", 8).Select(depth => -depth * 1e-6), run["top.volume"][1..], 0.02);
        Expect.SameCurve(Printed("OBS_NODE.OUT", 2), run["a.water_content"][1..], 0.02);
        Expect.SameCurve(Printed("OBS_NODE.OUT", 8), run["b.fissures.dye"][1..], 0.03);

        IEnumerable<double> Printed(string file, int column) =>
            from line in File.ReadLines(Path.Combine(folder, file))
            let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            where words is ["1800.0000" or "3600.0000" or "5400.0000" or "7200.0000", ..]
            select double.Parse(words[column]);
    }

    /// <summary>Whatever the two continua trade, the mean time in a steady flow is all that they hold over that flow.</summary>
    [Theory]
    [InlineData("title=grid", 0.01)]
    [InlineData("particles.count=4000", 0.04)]
    [Verifies("Fissures", "Mean travel time with sorption and a partition, on the grid and on particles", "Capacity over flow")]
    public void TheMeanTravelTimeIsTheCapacityOverTheFlow(string carrier, double share)
    {
        Trial run = Trial.Of(
            Aquifer,
            carrier,
            "materials.chalk.fissures.retardation=3",
            "materials.chalk.partition={model: fraction, ratio: 0.3, exchange: 0.05}"
        );
        double[] left = [.. run["east.dye.mass"].Select(mass => 1 + (mass / run["west.dye.mass"][^1]))];
        double mean = (3 * (left.Sum() - 0.5)) - 0.5;
        Expect.Near(100 * ((0.98 * 0.3) + (0.02 * 3)) / 0.2, mean, share);
    }

    /// <summary>Fissures that are just like their matrix change nothing, so each continuum must react as the one medium does.</summary>
    [Fact]
    public void BothContinuaReact()
    {
        string[] reacting =
        [
            "solutes={dye: {inflow: {west: 1}}, b: {initial: 1}, c: {}}",
            "reactions={meet: {model: bimolecular, reactants: [dye, b], product: c, rate: 0.1}}",
            "time.end=150",
            "output={series: {every: 15}, points: {p: [50, 30, 5]}}",
        ];
        Trial dual = Trial.Of(Aquifer, [.. reacting, "materials.chalk.fissures.conductivity=0.5", "materials.chalk.fissures.retention.theta_s=0.3", "flow.boundaries.west={where: xmin, head: 60}"]);
        Trial single = Trial.Of(Aquifer, [.. reacting, "materials.chalk.fissures=null", "flow.boundaries.west={where: xmin, head: 60}"]);
        Expect.SameCurve(single["p.c"], dual["p.c"], 1e-3);
        Expect.SameCurve(single["p.c"], dual["p.fissures.c"], 1e-3);
    }

    [Fact]
    public void AWellDrawsOnBothContinuaAsOnTheBulkRock()
    {
        string[] well = ["wells={w: {at: [50, 30], screen: [0, 10], rate: -50, radius: 0.1}}", "time.end=3"];
        Trial dual = Trial.Of(Aquifer, well);
        Trial bulk = Trial.Of(Aquifer, [.. well, "materials.chalk.fissures=null", "materials.chalk.conductivity=8.49"]);
        Expect.Near(bulk["w.head"][^1] - 20, dual["w.head"][^1] - 20, 1e-3);
    }

    /// <summary>Resistances in series, with the flux shared between two continua at the one end and passing from them to plain ground in the middle.</summary>
    [Fact]
    public void FissuresOpenIntoThePlainGroundBesideThem()
    {
        Trial run = Trial.Of(
            Aquifer,
            "materials.sand={where: {x: [50, 100]}, conductivity: 20, retention: {model: saturated, theta_s: 0.3}}",
            "output.points={p: [0, 30, 5]}",
            "time.end=3"
        );
        Expect.Near(0.2 * ((50 / 8.49) + (50 / 20.0)), run["p.fissures.head"][^1] - 20, 1e-3);
    }

    /// <summary>Under steady rain the saturated matrix takes its own conductivity, the fissures up to theirs, and the rest runs off.</summary>
    [Theory]
    [InlineData(0.03, 0.03, false)]
    [InlineData(0.3, 0.3, true)]
    [InlineData(1, 0.5475, true)]
    public void RainFillsTheMatrixAndThenTheFissuresBeforeAnyRunsOff(double rain, double taken, bool reachesFissures)
    {
        Trial run = Trial.Of(
            Column,
            $"flow={{mode: steady, boundaries: {{top: {{where: top, atmosphere: {{rain: {rain}}}}}, base: {{where: bottom, free_drainage: true}}}}}}",
            "materials.rock.fissures.transfer.conductivity=1e-9",
            "output.points.p=[0, 0, 1]"
        );
        Expect.Near(taken / 86400, run["top.flow"][^1], 1e-3);
        Assert.Equal(reachesFissures, run["p.pressure_head"][^1] >= 0);

        // The rain's dye reaches the fissures without passing through the matrix.
        Assert.True(!reachesFissures || run["p.fissures.dye"][1] > 0.9);
    }

    [Fact]
    public void RootsAndSeepageActOnTheContinuumThatTheyAreGiven()
    {
        Trial run = Trial.Of(
            Column,
            "materials.rock.fissures.transfer.conductivity=0",
            "flow.boundaries={top: {where: top, into: fissures, flux: 0.1}, base: {where: bottom, seepage: true}, "
                + "grass: {where: {z: [0.5, 1]}, roots: {transpiration: 0.002, feddes: [-0.1, -0.25, -4, -80]}}}"
        );
        Expect.Near(-0.1 / 86400, run["base.flow"][^1], 1e-3);
        Expect.Near(-0.004, run["grass.volume"][^1], 1e-6);
        Assert.True(run["p.pressure_head"][^1] < -0.6 && run["p.dye"][^1] < 1e-6);
    }

    [Fact]
    public void AStormRaisesTheWaterTableOnlyWhereTheFissuresFlowOnTheirOwn()
    {
        string[] coarse = ["mesh.box.z.cells=100", "time.end=1", "output.fields=none"];
        Assert.InRange(Trial.OfCase("chalk-storm/single.yaml", coarse)["borehole.water_table"][^1], 5, 5.01);
        Assert.InRange(Trial.OfCase("chalk-storm/dual.yaml", coarse)["borehole.fissures.water_table"][^1], 5.5, 7);
    }
}
