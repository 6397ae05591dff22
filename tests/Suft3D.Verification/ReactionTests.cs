using MathNet.Numerics.RootFinding;

namespace Suft3D.Verification;

public class ReactionTests
{
    private const string Column = """
        version: 1
        units: {time: d}
        mesh: {box: {z: {from: 0, to: 10, cells: 200}}}
        materials: {rock: {conductivity: 1, retention: {model: saturated, theta_s: 0.25}, dispersivity: {longitudinal: 0.1}}}
        flow: {mode: steady, boundaries: {inlet: {where: top, flux: 0.25}, outlet: {where: bottom, head: 20}}}
        solutes: {a: {inflow: {inlet: 1}}, b: {initial: 1}, c: {}}
        time: {end: 5}
        output: {points: {low: [1]}}
        """;

    /// <summary>The porosity, with the trace of water that every node keeps.</summary>
    private const double Water = 0.25 + 1e-9;

    private const string Still = "flow.boundaries.inlet.flux=0",
        OnGrid = "title=grid";

    /// <summary>Bateman's solution, with two equal rates.</summary>
    [Theory]
    [InlineData(OnGrid, 1e-10)]
    [InlineData("particles.count=2000", 1e-10)]
    [InlineData("particles={count: 500, mixing: 0.5}", 1e-10)]
    [Verifies("Reactions", "A chain in still water, on the grid and on particles", "Bateman")]
    public void AChainInStillWaterIsExact(string graph, double share)
    {
        Trial run = Trial.Of(
            Column,
            Still,
            graph,
            "solutes={a: {initial: 1}, b: {}, c: {}}",
            "reactions.chain={model: chain, solutes: [a, b, c], rates: [0.4, 0.4], yields: [0.5, 1]}"
        );
        double a = Math.Exp(-2),
            b = 0.5 * 2 * a;
        Expect.SameCurve([a, b, (0.5 * (1 - a)) - b], "abc".Select(name => run.Total($"{name}.storage.mobile") / (10 * Water)), share);
    }

    /// <summary>In a steady column with a third-type inlet, far from the outlet, the share that leaves is 4s·exp(Pe·(1 - s)/2)/(1 + s)², with s = √(1 + 4λD/v²).</summary>
    [Theory]
    [InlineData(OnGrid, 0.005)]
    [InlineData("particles.count=10000", 0.02)]
    [Verifies("Reactions", "A chain in a column, on the grid and on particles", "Danckwerts")]
    public void ASplitChainMatchesDanckwertsReactor(string graph, double share)
    {
        Trial run = Trial.Of(
            Column,
            graph,
            "time.end=40",
            "output.series={at: [20, 40]}",
            "solutes={a: {inflow: {inlet: 1}}, b: {sorption: {rock: {model: retardation, factor: 1.1}}}}",
            "reactions.chain={model: chain, solutes: [a, b], rates: [0.1]}"
        );
        double s = Math.Sqrt(1.04),
            left = 4 * s * Math.Exp(50 * (1 - s)) / Math.Pow(1 + s, 2);
        Expect.SameCurve([left, 1 - left], "ab".Select(name => (run[$"outlet.{name}.mass"][^2] - run[$"outlet.{name}.mass"][^1]) / 5), share);
        Expect.Near(-run.Total("a.decayed"), run.Total("b.produced"), 1e-9);
        Expect.Near(run.Total("a.inlet.in") + run.Total("a.outlet.out") - run.Total("a.storage.mobile"), -run.Total("a.decayed"), 1e-9);
    }

    /// <summary>dA/dt = -k·A·B with B = B0 - 2·(A0 - A), and half of A on the solids, which halves its rate.</summary>
    [Fact]
    [Verifies("Reactions", "A + B → C in still water, with sorption", "Exact")]
    public void ABimolecularBatchIsExact()
    {
        Trial run = Trial.Of(
            Column,
            Still,
            "solutes={a: {initial: 1, sorption: {rock: {model: linear, kd: 1}}}, b: {initial: 5}, c: {}}",
            $"materials.rock.bulk_density={Water}",
            "reactions.r={model: bimolecular, reactants: [a, b], product: c, rate: 0.3, masses: [1, 2, 3]}"
        );
        double[] exact = [.. run["time"].Select(time => 1 / ((5 * Math.Exp(0.15 * time / 86400)) - 4))];
        Expect.SameCurve(exact, run["low.a"], 1e-9);
        Expect.SameCurve(exact.Select(a => 6 * (1 - a)), run["low.c"], 1e-9);
    }

    /// <summary>With A = B, and only the dissolved third reacting, 1/A grows by k·t/3.</summary>
    [Fact]
    public void RetardedParcelsReactOnlyInTheirWater()
    {
        Trial run = Trial.Of(
            Column,
            Still,
            "solutes={a: {initial: 1}, b: {initial: 1}, c: {}}",
            "materials.rock.retardation=3",
            "particles={count: 1000, mixing: 0.5}",
            "reactions.r={model: bimolecular, reactants: [a, b], product: c, rate: 0.6}"
        );
        Expect.SameCurve(run["time"].Select(time => 1 / (1 + (0.2 * time / 86400))), run["low.a"], 1e-6);
    }

    /// <summary>Gramling, Harvey and Meigs (2002): where A displaces B and they react at once, the product's mass is θ·2·√(D·t/π).</summary>
    [Theory]
    [InlineData(OnGrid, 0.02)]
    [InlineData("particles={count: 6000, mixing: 1}", 0.04)]
    [Verifies("Reactions", "A + B → C at a front, on the grid and on particles", "Gramling et al. (2002)")]
    public void AnInstantReactionIsLimitedByMixing(string graph, double share)
    {
        Trial run = Trial.Of(Column, graph, "reactions.r={model: bimolecular, reactants: [a, b], product: c, rate: 1e9}");
        Expect.Near(0.25 * 2 * Math.Sqrt(0.1 * 5 / Math.PI), run.Total("c.produced"), share);
    }

    /// <summary>
    /// Behind the front the water is the inflow, and ahead of it that water at equilibrium with calcite. The front has dissolved all that has left or is in solution.
    /// </summary>
    [Theory]
    [InlineData(OnGrid)]
    [InlineData("particles={count: 500, mixing: 0.5}")]
    [Verifies("Reactions", "Calcium in a calcite column, through PhreeqcRM, on the grid and on particles", "A separate speciation")]
    public void CalciteDissolvesToEquilibrium(string graph)
    {
        using var scratch = new Scratch();
        Optional.WithPhreeqc(
            "run",
            Repository.PathOf("cases/calcite-column/deck.yaml"),
            "--set",
            graph,
            "--set",
            "mesh.box.z.cells=25",
            "-o",
            scratch.PathOf("out")
        );
        Dictionary<string, double[]> series = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        ((double calcium, double pH), (double first, double firstPH)) = (Equilibrium(2e-3), Equilibrium(0));
        Expect.Near(1000 * 40.08 * calcium, series["lower.Ca"][^1], 0.005);
        Expect.Near(1000 * 40.08 * first, series["lower.Ca"][0], 0.005);
        Assert.Equal(pH, series["lower.pH"][^1], 0.005);
        Assert.Equal(firstPH, series["lower.pH"][0], 0.005);
        Assert.Equal(0, series["upper.Calcite"][^1]);
        Assert.InRange((double)ExpectedValues.ReadSummary(scratch.PathOf("out"))["solutes"]!["Ca"]!["balance_error"]!, 0, 1e-10);
    }

    /// <summary>Calcite in water that held so much CO2, closed to the air, by the charge balance with Davies' activities (mol/kg).</summary>
    private static (double Calcium, double PH) Equilibrium(double carbon)
    {
        (double calcium, double pH, double strength) = (0, 0, 0);
        for (int pass = 0; pass < 30; pass++)
        {
            double single = Math.Pow(10, -0.5100 * ((Math.Sqrt(strength) / (1 + Math.Sqrt(strength))) - (0.3 * strength))),
                twofold = Math.Pow(single, 4);
            pH = Brent.FindRoot(trial => Species(trial).Sum(ion => ion.Charge * ion.Molality), 4, 11, 1e-14);
            (calcium, strength) = (Species(pH)[0].Molality, 0.5 * Species(pH).Sum(ion => ion.Charge * ion.Charge * ion.Molality));

            (int Charge, double Molality)[] Species(double trial)
            {
                double h = Math.Pow(10, -trial),
                    bicarbonate = Math.Pow(10, 10.329) * h / single;
                double perCarbonate = (1 / twofold) + bicarbonate + (Math.Pow(10, 16.681) * h * h);
                double dissolved = 0.5 * (Math.Sqrt((carbon * carbon) + (4 * Math.Pow(10, -8.48) * perCarbonate / twofold)) - carbon),
                    carbonate = (carbon + dissolved) / perCarbonate;
                return [(2, dissolved), (1, h / single), (-1, 1e-14 / h / single), (-1, bicarbonate * carbonate), (-2, carbonate / twofold)];
            }
        }

        return (calcium, pH);
    }
}
