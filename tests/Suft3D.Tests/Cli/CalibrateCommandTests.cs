using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Workers;

namespace Suft3D.Tests.Cli;

public sealed class CalibrateCommandTests : IDisposable
{
    private const string Deck = """
        version: 1
        channels:
          model: mobile-immobile
          flow: 2
          paths:
            - {mass: 3, transit_time: 10, peclet: 20, length: 100, mobile_fraction: 0.9, omega: 0.02}
            - {mass: 0, transit_time: 50, peclet: 5, length: 100, mobile_fraction: 0.5, omega: 0.02}
        time: {end: 40}
        observed: {outlet.concentration: {file: truth/series.csv}}
        calibration:
          parameters:
            channels.paths[0].transit_time: {start: 4}
            channels.paths[0].mobile_fraction: {start: 0.9999999}
            channels.paths[1].peclet:
        """;

    private readonly Scratch scratch = new();

    public CalibrateCommandTests() =>
        Terminal.Succeed("run", scratch.Write("deck.yaml", Deck), "-o", scratch.PathOf("truth"), "--set", "observed=null");

    public void Dispose() => scratch.Dispose();

    /// <summary>A mobile fraction above 1 is refused by the deck, and the search has no bound to keep it from there.</summary>
    [Fact]
    public void AnIdleParameterIsNamedAndFailedTrialsAreRejected()
    {
        Outcome outcome = Calibrate();
        Assert.Contains("channels.paths[1].peclet has no effect", outcome.Output);
        Assert.Contains("failed and were rejected", outcome.Messages);
        JsonNode parameters = Summary()["parameters"]!;
        Expect.Near(0.9, (double)parameters["channels.paths[0].mobile_fraction"]!["value"]!, 1e-4);
        Assert.Equal((5, null), ((double)parameters["channels.paths[1].peclet"]!["value"]!, parameters["channels.paths[1].peclet"]!["std_error"]));
    }

    [Fact]
    public void ParametersThatActOnlyTogetherAreNamed()
    {
        string output = Calibrate(
            "--set",
            "calibration.parameters={channels.flow: {start: 3}, channels.paths.0.mass: {}, channels.paths.0.length: {}, channels.paths.0.omega: {}, channels.paths.0.peclet: {}}"
        ).Output;
        Assert.Contains("cannot separate channels.flow and channels.paths[0].mass\n", output.ReplaceLineEndings("\n"));
        Assert.Contains("cannot separate channels.paths[0].length and channels.paths[0].omega", output);
        Assert.NotNull(Summary()["parameters"]!["channels.paths[0].peclet"]!["std_error"]);
    }

    [Fact]
    public void FeaturesAloneCanBeFitted()
    {
        Calibrate(
            "--set",
            "observed={outlet.concentration: {first_arrival: 6, peak_time: 12}}",
            "--set",
            "calibration.parameters={channels.paths.0.transit_time: {}, channels.paths.0.peclet: {}}"
        );
        JsonNode features = Summary()["decks"]![0]!["observed"]!["outlet.concentration"]!;
        Expect.SameCurve([6, 12], [(double)features["first_arrival"]!["simulated"]!, (double)features["peak_time"]!["simulated"]!], 1e-4);
    }

    [Fact]
    public void AResumedCalibrationEndsAsAnUnbrokenOne()
    {
        string unbroken = Calibrate().Output;
        var decks = new CalibrationDecks(scratch.PathOf("deck.yaml"), [], TestContext.Current.CancellationToken);
        using (var folder = new ResultFolder(scratch.PathOf("out"), CalibrationFiles.IsResultName, force: false))
        {
            using var pool = new WorkerPool([values => DeckSearch.Trial(decks, values)]);
            var problem = new DeckSearch(decks, pool, seed: 1);
            LevenbergMarquardt search = problem.Multistart.Search with { MostIterations = 2 };
            new SearchCheckpoint(problem, folder).Save(new([], search.Continue(search.Begin(problem.Problem.StartingPoint)!)));
        }

        Outcome resumed = Calibrate("--resume");
        Assert.DoesNotContain("iteration 1:", resumed.Messages);
        Assert.Equal(unbroken, resumed.Output);
    }

    [Theory]
    [InlineData("[1].peclet:", "[1].pecle:", 14, "The nearest is 'channels.paths[1].peclet'")]
    [InlineData("{start: 4}", "{start: 4 m}", 12, "wrong dimension")]
    [InlineData("{start: 4}", "{min: 11}", 12, "must lie from 'min' to 'max'")]
    [InlineData("{start: 4}", "{preferred: 4}", 12, "no effect without calibration.regularization")]
    [InlineData("observed:", "title:  x #", 10, "nothing is 'observed'")]
    public void ABadPlanIsRefusedWithItsLine(string good, string bad, int line, string cause)
    {
        Outcome outcome = Terminal.Suft3D("calibrate", scratch.Write("deck.yaml", Deck.Replace(good, bad)), "-o", scratch.PathOf("out"));
        Assert.Equal(2, outcome.Code);
        Assert.All((string[])[$"deck.yaml:{line}: ", cause], words => Assert.Contains(words, outcome.Messages));
    }

    private Outcome Calibrate(params string[] options) =>
        Terminal.Succeed(["calibrate", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("out"), .. options]);

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/calibration.json")))!;
}
