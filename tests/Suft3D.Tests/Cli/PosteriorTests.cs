using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Workers;

namespace Suft3D.Tests.Cli;

/// <summary>Priors, starts and the smoother, and the ensembles that draw on what they find.</summary>
public sealed class PosteriorTests : IDisposable
{
    /// <summary>The flow is the head at the top less 2. With the prior 3 ± 0.3 and a flow of 1.5 ± 0.15, that head is exactly 3.4 ± 0.134. The porosity does nothing.</summary>
    private const string Column = """
        version: 1
        variables: {level: 3}
        mesh: {box: {z: [0, 0.5, 1]}}
        materials: {sand: {conductivity: 1, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {in: {where: top, head: $level}, out: {where: bottom, head: 2}}}
        time: {end: 10}
        output: {series: {every: 5}, fields: none}
        observed: {in.flow: {peak: 1.5, feature_error: 0.1}}
        calibration:
          smoother: {members: 200, iterations: 2}
          parameters:
            variables.level: {prior: {model: normal, mean: 300 cm, std: 0.3}}
            materials.sand.retention.theta_s: {prior: {model: uniform, min: 0.1, max: 0.4}}
        ensemble: {posterior: out, limits: {in.flow: 1.534}}
        """;

    private const string Fewer = "calibration.smoother.members=20";
    private const string LeastSquares = "calibration.smoother=null";
    private const double Deviation = 0.134;

    private static readonly string[] WithField =
    [
        "mesh.box={x: {from: 0, to: 1, cells: 3}, z: {from: 0, to: 1, cells: 4}}",
        "materials.sand.heterogeneity={model: exponential, variance: 0.5, length: 0.3, upscale: 2}",
        "calibration.smoother.fields=[materials.sand.heterogeneity]",
    ];

    private readonly Scratch scratch = new();

    public PosteriorTests() => scratch.Write("deck.yaml", Column);

    public void Dispose() => scratch.Dispose();

    /// <summary>The limit is one standard deviation above the posterior's mean, so the chance is 16 %. Under the prior it is 4 %.</summary>
    [Theory]
    [InlineData("title=smoother")]
    [InlineData(LeastSquares)]
    public void EitherMethodFindsTheExactPosteriorAndAnEnsembleDrawsFromIt(string method)
    {
        Assert.Contains("did not inform materials.sand.retention.theta_s.", Calibrate(method).Output);
        JsonNode level = Summary()["parameters"]!["variables.level"]!;
        Assert.Equal(3.4, (double)level["value"]!, 0.2 * Deviation);
        Expect.Near(Deviation, (double)level["std_error"]!, 0.15);
        Expect.Near(0.385, (double)Summary()["posterior"]!["materials.sand.retention.theta_s"]!["p95"]!, 0.05);

        Terminal.Succeed("ensemble", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("risk"), "--members", "200");
        Assert.Equal(0.159, (double)ExpectedValues.ReadSummary(scratch.PathOf("risk"))["limits"]!["in.flow"]!["probability"]!, 0.07);
        Assert.Contains("variables.level [m]", File.ReadLines(scratch.PathOf("risk/members.csv")).First());
        Assert.All((string[])["out", "risk"], folder => Assert.Contains("Prior and posterior", File.ReadAllText(scratch.PathOf($"{folder}/report.html"))));
    }

    [Fact]
    public void FailedMembersAreDroppedAndTheForecastSaysSo()
    {
        Outcome outcome = Calibrate(Fewer, "calibration.parameters={variables.level: {min: 2.5, max: 4}, materials.sand.retention.theta_s: {min: 0.1, max: 1.2, log: false}}");
        Assert.Matches(@"warning: \d+ of 20 members failed.*theta_s", outcome.Output);
        string messages = Terminal.Succeed("ensemble", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("risk"), "--members", "20").Messages;
        Assert.Matches(@"warning: in the calibration, \d+ of 20 members failed", messages);
        Assert.Contains("members repeat them", messages);
    }

    [Fact]
    public void ASmootherWithNoMembersLeftFails()
    {
        Outcome outcome = TryToCalibrate(Fewer, "calibration.parameters={materials.sand.retention.theta_s: {start: 2, min: 1.5, max: 3}}");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("only 0 of 20 members are left", outcome.Messages);
    }

    [Theory]
    [InlineData(Fewer)]
    [InlineData(LeastSquares)]
    public void DataThatThePriorRulesOutGetAWarning(string method) =>
        Assert.Contains("times their stated errors", Calibrate(method, "observed={in.flow: {peak: 1.5, feature_error: 0.01}}", "calibration.parameters={variables.level: {prior: {model: uniform, min: 2.9, max: 3.1}}}").Output);

    [Fact]
    public void ASmootherStoppedWithinAnIterationResumesToTheSameBytes()
    {
        Calibrate(Fewer);
        string unbroken = Posterior("out");
        using (var stop = new CancellationTokenSource())
        using (var folder = new ResultFolder(scratch.PathOf("out"), CalibrationFiles.IsResultName, force: false))
        {
            var decks = new CalibrationDecks(scratch.PathOf("deck.yaml"), [Fewer], stop.Token);
            var problem = new DeckSmoother(decks, decks.Plan.Smoother!, seed: 1);
            using var pool = new WorkerPool([problem.Member]);
            SmootherState state = problem.Begin(null);
            EnsembleSmoother smoother = problem.On(pool, MemberOutputs.NoDeck) with { OnMember = member => StopIf(member == 7 && state.Iteration == 1) };
            Assert.ThrowsAny<OperationCanceledException>(() => smoother.Continue(state));
            folder.Delete(_ => true);
            new SmootherCheckpoint(problem, folder, MemberOutputs.NoDeck).Save(state);

            void StopIf(bool isTime)
            {
                if (isTime)
                {
                    stop.Cancel();
                }
            }
        }

        Assert.Contains("Give --seed 1", Terminal.Suft3D([.. Command("out", Fewer), "--resume", "--seed", "2"]).Messages);
        Assert.DoesNotContain("iteration 0:", Terminal.Succeed([.. Command("out", Fewer), "--resume", "--threads", "1"]).Messages);
        Assert.Equal(unbroken, Posterior("out"));
    }

    [Fact]
    public void AResumedMultistartKeepsItsEarlierStarts()
    {
        string[] command = Command("out", LeastSquares, "calibration.starts=3");
        string unbroken = Terminal.Succeed(command).Output;
        Assert.Contains("other values fit about as well", unbroken);
        Outcome resumed = Terminal.Succeed([.. command, "--resume"]);
        Assert.DoesNotContain("start 2,", resumed.Messages);
        Assert.Equal(unbroken, resumed.Output);
    }

    [Fact]
    public void TwoRanksGiveTheSameFieldsAsOneThread()
    {
        string[] settings = [Fewer, .. WithField];
        Terminal.Succeed([.. Command("out", settings), "--threads", "1"]);
        Outcome outcome = Terminal.OnTwoRanks(["mpiexec.mpich", "mpiexec"], Command("ranks", settings));
        Assert.True(outcome.Code == 0, outcome.Messages);
        Assert.Equal(File.ReadAllBytes(scratch.PathOf("out/posterior.samples")), File.ReadAllBytes(scratch.PathOf("ranks/posterior.samples")));
    }

    /// <summary>Its cells are upscaled, so the detail within them must come along too.</summary>
    [Fact]
    public void AnEstimatedFieldIsTheSameInItsDeckAndInAnEnsemble()
    {
        Calibrate([Fewer, .. WithField]);
        Terminal.Succeed("run", scratch.PathOf("out/calibrated.yaml"), "-o", scratch.PathOf("again"));
        Expect.Near((double)Summary()["decks"]![0]!["observed"]!["in.flow"]!["peak"]!["simulated"]!, Last("again/series.csv", "in.flow"), 1e-9);

        Terminal.Succeed(["ensemble", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("risk"), .. Sets(WithField)]);
        Expect.Near(double.Parse(Predictions()[0][11]), Last("risk/statistics.csv", "in.flow.p50"), 1e-9);

        double Last(string file, string column) => ExpectedValues.ReadColumns(scratch.PathOf(file))[column][^1];
    }

    /// <summary>The second deck is in other units, and its flow of 0.5 ± 0.15 puts the head at 2.6. With both decks it is 3.</summary>
    [Fact]
    public void EachDeckIsPredictedFromTheOther()
    {
        string second = scratch.Write("second.yaml", "include: deck.yaml\nunits: {time: min}\nmaterials: {sand: {conductivity: 60}}\nobserved: {in.flow: {peak: 30, feature_error: 0.3}}");
        Terminal.Succeed([.. Command("out", "calibration.smoother.members=60", $"calibration.decks=['{second}']"), "--leave-one-out"]);
        double[] medians = [.. Predictions().SelectMany(cells => (string[])[cells[11], cells[14]]).Select(double.Parse)];
        Assert.Equal([1, 0.6, 60, 60 * 1.4], medians, (exact, found) => Math.Abs((found / exact) - 1) < 0.08);
    }

    /// <summary>The volume rises evenly, so it reaches a share of its rise at that share of the time.</summary>
    [Fact]
    public void AThresholdCanBeEstimated()
    {
        Calibrate(
            LeastSquares,
            "variables={share: 0.2}",
            "flow.boundaries.in.head=3",
            "observed={in.volume: {first_arrival: 7, threshold: $share}}",
            "calibration.parameters={variables.share: {max: 1}}"
        );
        Expect.Near(0.7, (double)Summary()["parameters"]!["variables.share"]!["value"]!, 1e-3);
    }

    [Theory]
    [InlineData(", feature_error: 0.1", "", 9, "observed.in.flow in deck.yaml needs its 'feature_error'")]
    [InlineData("peak: 1.5", "peak: $level", 9, "only the threshold can be estimated")]
    [InlineData("head: $level", "head: $levl", 5, "The nearest is 'level'")]
    [InlineData("{level: 3}", "{level: high}", 2, "expected a number")]
    [InlineData("{level: 3}", "{level: 3 d}", 5, "wrong dimension")]
    [InlineData("mean: 300 cm", "mean: 3 d", 12, "wrong dimension")]
    [InlineData("{prior: {model: uniform, min: 0.1, max: 0.4}}", "{max: 1}", 13, "needs its 'prior', or its 'min' and 'max'")]
    [InlineData("{prior: {model: uniform", "{min: 0, prior: {model: uniform", 13, "the prior gives the bounds")]
    [InlineData("max: 0.4", "max: 0.2", 13, "which its prior rules out")]
    [InlineData("iterations: 2}", "fields: [materials.sand]}", 10, "there is no random field")]
    [InlineData("  smoother:", "  starts: 3\n  smoother:", 10, "a smoother makes no search")]
    public void ABadPlanIsRefusedWithItsLine(string good, string bad, int line, string cause)
    {
        scratch.Write("deck.yaml", Column.Replace(good, bad));
        Outcome outcome = TryToCalibrate();
        Assert.Equal(2, outcome.Code);
        Assert.All((string[])[$"deck.yaml:{line}: ", cause], words => Assert.Contains(words, outcome.Messages));
    }

    [Fact]
    public void APosteriorThatCannotBeUsedIsRefused()
    {
        Assert.Contains("deck.yaml:14: ensemble.posterior: ", Refusal());
        Calibrate(Fewer);
        Assert.Contains("it already gives variables.level", Refusal("ensemble.parameters={variables.level: {model: uniform, min: 3, max: 4}}"));
        string path = scratch.PathOf("out/posterior.samples");
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^100]);
        Assert.Contains("the file is damaged", Refusal());

        string Refusal(params string[] settings)
        {
            Outcome outcome = Terminal.Suft3D(["ensemble", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("risk"), .. Sets(settings)]);
            Assert.Equal(2, outcome.Code);
            return outcome.Messages;
        }
    }

    private static IEnumerable<string> Sets(string[] settings) => settings.SelectMany(setting => (string[])["--set", setting]);

    private string[] Command(string folder, params string[] settings) => ["calibrate", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf(folder), .. Sets(settings)];

    private Outcome Calibrate(params string[] settings) => Terminal.Succeed(Command("out", settings));

    private Outcome TryToCalibrate(params string[] settings) => Terminal.Suft3D(Command("out", settings));

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/calibration.json")))!;

    private string Posterior(string folder) => File.ReadAllText(scratch.PathOf($"{folder}/posterior.csv"));

    private string[][] Predictions() => [.. File.ReadLines(scratch.PathOf("out/predictions.csv")).Skip(1).Select(line => line.Split(','))];
}
