namespace Suft3D.Verification;

/// <summary>No reaction's result depends on the length of the run. Water crosses this column in 6 hours, and a run lasts days or decades.</summary>
public class LongRunTests
{
    private const string Deck = "transport/particles-skip-decay.yaml";
    private const string OnGrid = "particles=null";
    private const string OnParticles = "particles.count=20000";

    /// <summary>The share that survives a first-order rate of 8 a day, for Pe = 100 (Danckwerts).</summary>
    private static readonly double Surviving = Danckwerts(8);

    [Theory]
    [InlineData(10)]
    [InlineData(10950)]
    [Verifies("Reactions", "Decay on particles that cross in 6 h, in runs of 10 days and 30 years", "Danckwerts")]
    public void ParticlesDecayForAsLongAsTheyAreInside(double days) => Expect.Near(Surviving, Run(days, OnParticles)["outlet.a"][^1], 0.01);

    [Theory]
    [InlineData(OnGrid, 10, 0.003)]
    [InlineData(OnGrid, 10950, 0.003)]
    [InlineData(OnParticles, 10, 0.015)]
    [InlineData(OnParticles, 10950, 0.015)]
    [Verifies("Reactions", "A chain whose daughter sorbs, in the same two runs, on the grid and on particles", "Danckwerts")]
    public void AChainDoesNotDependOnTheRun(string carrier, double days, double share)
    {
        // The daughter is written first, and decays on the solids too, so its rate counts three times.
        Trial run = Run(
            days,
            carrier,
            "solutes={b: {sorption: {rock: {model: retardation, factor: 3}}}, a: {inflow: {inlet: 1}}}",
            "reactions.r={model: chain, solutes: [a, b], rates: [8, 1]}"
        );
        Expect.SameCurve([Surviving, 8.0 / (8 - 3) * (Danckwerts(3) - Surviving)], [run["outlet.a"][^1], run["outlet.b"][^1]], share);
    }

    /// <summary>B is in such excess that A decays at a constant rate.</summary>
    [Theory]
    [InlineData(4, 0)]
    [InlineData(400, 0)]
    [InlineData(10950, 10946)]
    [Verifies("Reactions", "A + B → C in that column, in runs of 4 days to 30 years", "Danckwerts")]
    public void ASplitReactionDoesNotDependOnTheRun(double days, double start)
    {
        Trial run = Run(
            days,
            OnGrid,
            $"solutes={{a: {{inflow: {{inlet: {{before: 0, steps: [[{start}, 1]]}}}}}}, b: {{initial: 1e5, inflow: {{inlet: 1e5}}}}, c: {{}}}}",
            "reactions.r={model: bimolecular, reactants: [a, b], product: c, rate: 8e-5}"
        );
        Expect.Near(Surviving, run["outlet.a"][^1], 0.01);
    }

    /// <summary>Two reactions compete for A in still water, and share it as their rates do.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(10950)]
    public void CompetingReactionsDoNotDependOnTheRun(double days)
    {
        Trial run = Run(
            days,
            OnGrid,
            "flow.boundaries.inlet.flux=0",
            "solutes={a: {initial: 1}, b: {initial: 1e5}, c: {}, d: {}}",
            "reactions={r: {model: bimolecular, reactants: [a, b], product: c, rate: 2e-5}, s: {model: bimolecular, reactants: [a, b], product: d, rate: 6e-5}}"
        );
        Expect.Near(3, run.Total("d.produced") / run.Total("c.produced"), 0.003);
    }

    /// <summary>Chains that run in a circle reach the ratio of their rates.</summary>
    [Theory]
    [InlineData(OnGrid)]
    [InlineData("particles.count=100")]
    public void ReversibleChainsReachTheirEquilibrium(string carrier)
    {
        Trial run = Run(
            10950,
            carrier,
            "flow.boundaries.inlet.flux=0",
            "solutes={a: {initial: 1}, b: {}}",
            "reactions={on: {model: chain, solutes: [a, b], rates: [0.3]}, off: {model: chain, solutes: [b, a], rates: [0.1]}}"
        );
        Expect.Near(3, run.Total("b.storage.mobile") / run.Total("a.storage.mobile"), 0.003);
    }

    [Fact]
    public void ParcelsThatCrossTooQuicklyAreReported()
    {
        Trial run = Trial.OfFault(
            Deck,
            "particles={count: 2000, mixing: 0.5}",
            "time.end=10",
            "output=null",
            "mesh.box={x: {from: 0, to: 10, cells: 10}, z: {from: 0, to: 10, cells: 10}}",
            "flow.boundaries={inlet: {where: {group: top, x: [0, 1]}, flux: 0.4}, outlet: {where: {group: top, x: [2, 3]}, head: 20}}"
        );
        Assert.Contains(run.Notices, notice => notice.Contains("lower solver.max_step"));
    }

    private static Trial Run(double days, params string[] settings) =>
        Trial.OfFault(Deck, [$"time.end={days}", $"output.series={{at: [{days / 4}, {days}]}}", .. settings]);

    /// <summary>With a third-type inlet, the share that leaves is 4s·exp(Pe·(1 - s)/2)/(1 + s)², with s = √(1 + 4λα/v).</summary>
    private static double Danckwerts(double rate)
    {
        double s = Math.Sqrt(1 + (4 * rate * 0.1 / 40));
        return 4 * s * Math.Exp(50 * (1 - s)) / Math.Pow(1 + s, 2);
    }
}
