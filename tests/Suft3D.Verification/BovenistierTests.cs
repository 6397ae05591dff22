using System.Collections.Concurrent;
using Suft3D.IO.Results;
using Suft3D.Materials;
using Suft3D.Tracers;

namespace Suft3D.Verification;

/// <summary>The findings of Brouyère (2006), on the decks as they are shipped.</summary>
public class BovenistierTests
{
    private const double Hour = 3600,
        Year = 365.25 * 24 * Hour;

    private static readonly ConcurrentDictionary<string, Trial> Runs = [];

    /// <summary>The site was inferred from these times, so this holds the decks to the field and predicts nothing.</summary>
    [Theory]
    [InlineData("naphthionate", 0.25, 0.5)]
    [InlineData("eosin", 0.58, 1.42)]
    [InlineData("kcl", 5.25, 11.5)]
    public void TheShortTestsAreWithinAFactorOfOneAndAHalfOfTheField(string deck, double firstArrival, double peak) =>
        Assert.All(Times(deck).Zip([firstArrival * Hour, peak * Hour]), times => Assert.InRange(times.First / times.Second, 1 / 1.5, 1.5));

    /// <summary>The paper's model holds the water table still, and is late: the field has 341 d, and a doubtful peak at 638 d.</summary>
    [Fact]
    public void TheIodideIsLateUnlessTheWaterTableRises()
    {
        const double Observed = 341 * 24 * Hour;
        Assert.InRange(Times("iodide")[0] / Observed, 1, 2);
        Assert.InRange(Times("iodide-rising")[0] / Observed, 1 / 1.5, 1.5);
    }

    /// <summary>Their error must stay near the 15 % that the inference allows each time.</summary>
    [Theory]
    [InlineData("naphthionate")]
    [InlineData("eosin")]
    [InlineData("kcl")]
    [InlineData("iodide")]
    public void TheInferencesCoarseDecksStandForTheShippedOnes(string deck) =>
        Assert.All(Times(deck).Zip(Times($"{deck}-coarse")), times => Expect.Near(times.First, times.Second, 0.2));

    [Fact]
    public void ARunSaysThatItsSiteWasInferred()
    {
        using var scratch = new Scratch();
        string output = Terminal.Succeed("run", Repository.PathOf("cases/bovenistier/eosin-coarse.yaml"), "-o", scratch.PathOf("out")).Output;
        Assert.All((string[])[output, File.ReadAllText(scratch.PathOf("out/report.html"))], text => Assert.Contains("inferred from the observed times", text));
    }

    [Fact]
    public void OneSetOfDynamicParametersGivesHoursOrYears()
    {
        Assert.Single(
            ((string[])["kcl-dynamic", "iodide-dynamic", "iodide-rising"])
                .Select(deck => Run(deck).Ground.Materials[^1])
                .Select(chalk => (chalk.Split(chalk.Table.At(-1)), chalk.Partition.Zones[0], chalk.LongitudinalDispersivity))
                .Distinct()
        );
        Assert.InRange(Curve(Run("kcl-dynamic")).PeakTime!.Value, Hour, 24 * Hour);
        Assert.InRange(Curve(Run("iodide-dynamic")).PeakTime!.Value, Year, 20 * Year);
    }

    /// <summary>The fissures hold water at suctions under the junction's 0.4 m. The point is halfway down the tracer's path.</summary>
    [Fact]
    public void TheFissuresConductOnlyUnderForcedRecharge()
    {
        Assert.InRange(Run("kcl-dynamic")["halfway.pressure_head"][0], -0.4, 0);
        Assert.InRange(Run("iodide-dynamic")["halfway.pressure_head"][0], -10, -1);
        LawTable chalk = Run("kcl-dynamic").Ground.Materials[^1].Table;
        Assert.True(chalk.At(Run("kcl-dynamic")["halfway.pressure_head"][0]).RelativeConductivity > 20 * chalk.At(-0.4).RelativeConductivity);
    }

    [Fact]
    public void TheMatrixCurveAloneDoesNotGiveTheFastArrival()
    {
        Trial matrix = Trial.OfCase(
            "bovenistier/kcl-dynamic.yaml",
            "materials.chalk.retention={model: van-genuchten, theta_r: 0.01, theta_s: 0.40, alpha: 0.05, n: 1.1}",
            "output={series: {every: 4}, fields: none}"
        );
        double early = Curve(matrix).At(12 * Hour) / Curve(Run("kcl-dynamic")).Peak;
        Expect.Report($"{early:G3} of the bimodal peak at 12 h; peak time {Curve(matrix).PeakTime / Hour}");
        Assert.InRange(early, 0, 0.05);
        Assert.True(Curve(matrix).PeakTime is null or > 24 * Hour);
    }

    [Fact]
    public void ARisingWaterTableBringsTheIodideEarlier()
    {
        (BreakthroughCurve rising, BreakthroughCurve control) = (Curve(Run("iodide-rising")), Curve(Run("iodide-dynamic")));
        Assert.True(rising.FirstArrival(0.01 * control.Peak / rising.Peak) < 0.6 * control.FirstArrival(0.01));
        Assert.True(rising.At(2 * Year) > 10 * control.At(2 * Year));
    }

    /// <summary>Below the water table a step's Courant number is in the thousands, where a careless limiter holds the front back or lets it burst.</summary>
    [Fact]
    public void TheIodideCurveRisesSmoothly()
    {
        BreakthroughCurve curve = Curve(Run("iodide"));
        double[] rise = [.. curve.Values.Where((_, row) => curve.Times[row] > curve.FirstArrival(0.005) && curve.Times[row] < curve.PeakTime)];
        Assert.All(rise.Zip(rise.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 0.02 * curve.Peak));
    }

    /// <summary>A known limit. The flux limiter's effect depends on the length of a step, and by default that varies as rows are passed.</summary>
    [Fact]
    public void OnDefaultStepsTheIodideCurveRipples()
    {
        BreakthroughCurve even = Curve(Run("iodide"));
        BreakthroughCurve uneven = Curve(Trial.OfCase("bovenistier/iodide.yaml", "output.fields=none", "solver=null", "time.end=2200 d"));
        Expect.SameCurve(uneven.Times.Select(even.At), uneven.Values, 0.03);
    }

    /// <summary>The deck's layers are 0.25 m thick. On the published 1 m layers the times miss the 5 % that is aimed at.</summary>
    [Theory(Explicit = true)]
    [InlineData(48, 0.05)]
    [InlineData(12, 0.2)]
    [Verifies("Coarse meshes", "`iodide-rising`'s times on 0.25 m and 1 m layers", "Itself, with its layers halved")]
    public void ARisingWaterTableFlushesTheIodideSmoothly(int layers, double change)
    {
        BreakthroughCurve given = Rising(layers);
        BreakthroughCurve halved = Rising(2 * layers);
        Expect.Near(halved.FirstArrival(0.01)!.Value, given.FirstArrival(0.01)!.Value, change);
        Expect.Near(halved.FirstArrival(0.5)!.Value, given.FirstArrival(0.5)!.Value, change);
        Expect.Near(halved.PeakTime!.Value, given.PeakTime!.Value, change);

        // A water table that rose node by node would flush the tracer in bursts.
        double[] rise = [.. given.Values.Where((_, row) => given.Times[row] <= given.PeakTime)];
        Assert.All(rise.Index(), row => Assert.InRange(rise[..(row.Index + 1)].Max() - row.Item, 0, 0.05 * given.Peak));

        static BreakthroughCurve Rising(int layers) =>
            Curve(
                Trial.OfCase(
                    "bovenistier/iodide-rising.yaml",
                    "output.fields=none",
                    "time.end=2.6 yr",
                    "mesh.layered.refine.size=2",
                    $"mesh.layered.layers.chalk.cells={layers}"
                )
            );
    }

    /// <summary>Both models have the same gradient, so their heads differ by little more than a constant.</summary>
    [Fact]
    public void TheLocalModelTakesItsHeadsFromTheRegionalOne()
    {
        using var scratch = new Scratch();
        Terminal.Succeed("run", Repository.PathOf("cases/bovenistier/regional.yaml"), "-o", scratch.PathOf("regional"));
        Trial nested = Trial.OfCase(
            "bovenistier/naphthionate.yaml",
            $"flow.boundaries.sides.head={{run: '{scratch.PathOf("regional")}'}}",
            "time.end=2 min"
        );

        // Thiem's drawdown between squares of 80 m and 320 m, with T = 16 m·(2.5e-4 + 7.5e-5) m/s.
        // Recharge raises the middle of a square of side L by 0.0737·R·L²/T.
        Expect.Near(
            ((6 / Hour * Math.Log(4) / (2 * Math.PI)) - (0.0737 * 9.5e-9 * ((320 * 320) - (80 * 80)))) / 5.2e-3,
            Run("naphthionate")["pump.head"][0] - nested["pump.head"][0],
            0.03
        );
    }

    /// <summary>A snapshot of Suft3D's own curves, which catches drift and proves nothing else. SUFT3D_RENEW_SNAPSHOTS=1 writes them anew.</summary>
    [Theory]
    [InlineData("eosin")]
    [InlineData("naphthionate")]
    [InlineData("kcl")]
    [InlineData("kcl-dynamic")]
    [InlineData("iodide")]
    [InlineData("iodide-dynamic")]
    [InlineData("iodide-rising")]
    public void SnapshotOfTheCurveAtThePump(string deck)
    {
        (string path, BreakthroughCurve curve) = (Repository.PathOf($"tests/Suft3D.Verification/Snapshots/{deck}.csv"), Curve(Run(deck)));
        if (Environment.GetEnvironmentVariable("SUFT3D_RENEW_SNAPSHOTS") == "1")
        {
            File.WriteAllLines(
                path,
                [
                    "# A snapshot of Suft3D's own output, not a reference.",
                    "time [s],pump [kg/m3]",
                    .. Enumerable
                        .Range(1, 40)
                        .Select(k => curve.Times[^1] * k * k / 1600)
                        .Select(time => $"{CsvWriter.Number(time)},{curve.At(time):G5}"),
                ]
            );
        }

        Dictionary<string, double[]> snapshot = ExpectedValues.ReadColumns(path);
        Expect.SameCurve(snapshot["pump"], snapshot["time"].Select(curve.At), 0.01);
    }

    private static Trial Run(string deck) => Runs.GetOrAdd(deck, name => Trial.OfCase($"bovenistier/{name}.yaml", "output.fields=none"));

    /// <summary>The first arrival at the deck's own threshold, and the peak time.</summary>
    private static double[] Times(string deck)
    {
        double threshold = IO.Decks.DeckReader.Read(Repository.PathOf($"cases/bovenistier/{deck}.yaml")).Observations[0].Threshold;
        BreakthroughCurve curve = Curve(Run(deck));
        return [curve.FirstArrival(threshold) ?? double.NaN, curve.PeakTime ?? double.NaN];
    }

    private static BreakthroughCurve Curve(Trial run) => new(run["time"], run[$"pump.{run.Model.Solutes[0].Name}"]);
}
