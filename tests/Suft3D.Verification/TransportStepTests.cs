using Suft3D.IO.Decks;

namespace Suft3D.Verification;

public class TransportStepTests
{
    [Theory]
    [InlineData(0.2)]
    [InlineData(0.01)]
    [InlineData(0)]
    [Verifies("Order in time", "Transport at cell Péclet numbers of 1, 20 and ∞", "Halved steps")]
    public void TransportIsOfSecondOrderWhetherLimitedOrNot(double dispersivity) =>
        AssertSecondOrder(0.042, step =>
        {
            Trial run = Trial.OfFault(
                "transport/first-order-when-limited.yaml",
                $"solver.max_step={step}",
                $"materials.rock.dispersivity.longitudinal={dispersivity}"
            );
            return [.. run["p.a"], .. run["q.a"], .. run["r.a"]];
        });

    [Theory]
    [InlineData("{r: {model: bimolecular, reactants: [a, b], product: c, rate: 0.5}}")]
    [InlineData("{r: {model: bimolecular, reactants: [a, b], product: c, rate: 0.5}, s: {model: bimolecular, reactants: [c, b], product: d, rate: 1}}")]
    [Verifies("Order in time", "Splitting, with one reaction and with two", "Halved steps")]
    public void SplittingIsOfSecondOrder(string reactions) =>
        AssertSecondOrder(0.04, step =>
        {
            Trial run = Trial.OfFault(
                "transport/first-order-when-limited.yaml",
                $"solver={{max_step: {step}, transport_tolerance: 0.5}}",
                "solutes={a: {inflow: {inlet: {linear: [[0, 0], [2, 1], [4, 0]]}}}, b: {initial: 1, inflow: {inlet: 1}}, c: {}, d: {}}",
                $"reactions={reactions}"
            );
            return [.. run["p.c"], .. run["q.c"], .. run["r.c"]];
        });

    /// <summary>The solute is gone after a month, which takes some 300 steps. Each of the 100 rows takes one more.</summary>
    [Fact]
    public void ASoluteThatHasGoneSetsNoStep() =>
        Assert.InRange(Trial.OfFault("transport/steps-chase-a-vanished-solute.yaml").Result.Counts.TransportSteps, 100, 500);

    [Theory]
    [InlineData(0.0252)]
    [InlineData(0.03)]
    [InlineData(0.3)]
    public void ADaughterTakesAboutAsManyStepsAsItsParent(double decay)
    {
        const string Deck = "transport/daughter-collapses-the-step.yaml";
        Trial run = Trial.OfFault(Deck, $"solutes.a.decay={decay}");
        Assert.InRange(run.Result.Counts.TransportSteps, 1, 250);
        Assert.All(run.Result.Solutes, solute => Assert.Equal(0, solute.Lowest));
    }

    /// <summary>The well draws on an adit, where the Courant number is in the thousands.</summary>
    [Fact]
    public void ASpillOnSteadyFlowBreaksThroughSmoothly()
    {
        string deck = Optional.Shared("faults/transport/jagged-breakthrough.yaml");
        double[] curve = Trial.Of(DeckReader.Read(deck, []).Model)["w2.spill"];
        int peak = Array.IndexOf(curve, curve.Max());
        Assert.All(Enumerable.Range(1, peak), row => Assert.True(curve[row] >= curve[row - 1]));
        Assert.All(Enumerable.Range(peak + 1, curve.Length - peak - 1), row => Assert.True(curve[row] <= curve[row - 1] + (1e-4 * curve[peak])));
    }

    /// <summary>Seepage dilutes the water fortyfold. The exact front is a step to 1, at A·L·ln(40)/(3.9 m³/s).</summary>
    [Fact]
    [Verifies("Conduits", "A front with no dispersion, diluted fortyfold in 2,000 cells", "A step")]
    public void ADilutedFrontStaysSharp()
    {
        double travel = 50.27 * 9000 * Math.Log(40) / 3.9;
        double[] curve = Trial.Of(
            $$"""
            version: 1
            conduit:
              cell_size: 4.5
              flows: {main: 0.1}
              reaches: [{length: 9000, zones: {main: {area: 50.27, lateral_inflow: {{3.9 / 9000}} } } }]
            solutes: {dye: {inflow: {main: 40} } }
            time: {end: {{1.5 * travel}} }
            output: {series: {every: {{travel / 100}} }, points: {spring: 9000} }
            """
        )["spring.dye"];
        Expect.Report($"result: {100 * curve[95]:F2} % at 95 % of the travel time, and an overshoot of {100 * (curve.Max() - 1):F2} %");
        Assert.InRange(curve[95], 0, 0.01);
        Assert.InRange(curve.Max(), 0.999, 1.002);
        Assert.Equal(0.5, curve[100], 0.02);
    }

    private static void AssertSecondOrder(double longest, Func<double, double[]> solve)
    {
        double[][] results = [solve(longest), solve(longest / 2), solve(longest / 4)];
        double coarse = results[0].Zip(results[1], (a, b) => Math.Abs(a - b)).Max();
        double fine = results[1].Zip(results[2], (a, b) => Math.Abs(a - b)).Max();
        double order = Math.Log2(coarse / fine);
        Expect.Report($"order {order:F2}, from differences of {coarse:G2} and {fine:G2}");
        Assert.InRange(order, 1.8, 2.3);
    }
}
