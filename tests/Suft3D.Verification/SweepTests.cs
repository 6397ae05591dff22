using MathNet.Numerics.Statistics;
using Suft3D.Testing.Sweep;

namespace Suft3D.Verification;

/// <summary>The quick part of the sweep of decks that combine features. The benchmarks run all of it.</summary>
public class SweepTests
{
    private const int QuickDecks = 40;
    private const double MostWork = 10;

    /// <summary>
    /// Newton's method circles at saturation in 167, 480, 511 and 542. A split reaction has a long tail in 461 and 947, the flux correction
    /// moves a steady plume in 166, and a curved isotherm meets a solute's last trace in 713.
    /// </summary>
    private static readonly int[] HardSeeds = [166, 167, 239, 296, 461, 480, 511, 542, 713, 947];

    /// <summary>These have fissures, faults, pipes or density.</summary>
    [Fact]
    public void NoDeckWithFurtherContinuaFails() =>
        Assert.All(Enumerable.Range(1000, 9).Concat([1022, 1032, 1087, 1172, 1232, 1347, 1677]).Select(Run), run => Assert.True(run.Fault is null, $"Seed {run.Seed}: {run.Fault}"));

    /// <summary>These have rivers, loading, kinetic sites, profiles or capture zones, and the last three a mesh from a map.</summary>
    [Fact]
    public void NoDeckWithFieldworkFails() =>
        Assert.All(Enumerable.Range(RandomDeck.FirstWithFieldwork + 2, 6).Concat([2031, 2033, 2071]).Select(Run), run => Assert.True(run.Fault is null, $"Seed {run.Seed}: {run.Fault}"));

    [Fact]
    [Verifies("Default settings", "Seeded decks that combine features, with the hardest of a thousand", "Balances within 1e-6, in ten times the median work")]
    public void NoDeckFailsOrTakesTenTimesTheUsualWork()
    {
        SweepRun[] runs = [.. Enumerable.Range(0, QuickDecks).Concat(HardSeeds).Select(Run)];
        double median = runs.Take(QuickDecks).Select(run => run.Work).Median();
        Assert.All(runs, run => Assert.True(run.Fault is null, $"Seed {run.Seed}: {run.Fault}"));
        Assert.All(runs, run => Assert.True(run.Work < MostWork * median, $"Seed {run.Seed} takes {run.Work / median:F1} times the median"));
    }

    /// <summary>Seed 20 is the worst of a hundred. One of its rows falls within a jump of the water table.</summary>
    [Theory]
    [InlineData(10, 0.03)]
    [InlineData(80, 0.03)]
    [InlineData(20, 0.11)]
    public void DefaultStepsAgreeWithMuchShorterOnes(int seed, double concentration)
    {
        SweepError error = Assert.NotNull(Run(seed).ErrorInTime(TestContext.Current.CancellationToken));
        Assert.InRange(Math.Max(error.Volume, error.Mass), 0, 0.02);
        Assert.InRange(error.Concentration, 0, concentration);
    }

    /// <summary>The spring's node holds little of what passes through it in a step, and trades nothing with the ground.</summary>
    [Fact]
    public void ASpringsConcentrationAccountsForTheMassThatLeavesThere()
    {
        Simulations.ResultTable series = Run(2018).Result.Series;
        double[] concentration = series["spring.a"];
        double[] volume = series["spring.volume"];
        double mass = Enumerable.Range(1, volume.Length - 1).Sum(row => 0.5 * (concentration[row - 1] + concentration[row]) * (volume[row] - volume[row - 1]));
        Expect.Near(series["spring.a.mass"][^1], mass, 0.01);
    }

    /// <summary>A bore between nodes draws on clay at its water table, where Newton's method circles.</summary>
    [Fact]
    public void ASteadyStateIsFoundWhereABoreDrawsOnBarelySaturatedClay() => Assert.Null(Run(387).Fault);

    /// <summary>This deck misses the bound on work: its water table never settles. The run must say so.</summary>
    [Fact]
    public void AWaterTableThatSwingsInThickCellsIsWarnedOf()
    {
        SweepRun run = Run(582);
        Assert.Null(run.Fault);
        Assert.Contains(run.Result.ThickCells, cell => cell.Fault == Flow.ThickCellFault.WaterTableJump);
    }

    private static SweepRun Run(int seed) => new(seed, TestContext.Current.CancellationToken);
}
