using System.Text.Json.Nodes;
using Suft3D.IO.Results;
using Suft3D.Tests.IO;

namespace Suft3D.Tests.Cli;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Results => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheSummaryAndTheBudgetTellOfTheRun()
    {
        Assert.Contains("Finished in", Run().Messages);
        JsonNode summary = ExpectedValues.ReadSummary(Results);
        Assert.Equal(("finished", 44), ((string?)summary["status"], (int)summary["nodes"]!));
        Assert.All((string[])["steps", "nonlinear_iterations", "linear_iterations", "wall_seconds"], key => Assert.True((double)summary[key]! > 0));
        Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(scratch.PathOf("deck.yaml")))),
            (string?)summary["inputs"]![scratch.PathOf("deck.yaml")]
        );
        Dictionary<string, double[]> budget = ExpectedValues.ReadColumns(Path.Combine(Results, "budget.csv"));
        Assert.Equal(0.015, budget["water.rain.in"][^1], 1e-12);
        Assert.Equal(0.015, budget["salt.storage.mobile"][^1] - budget["salt.base.out"][^1], 1e-12);
        Assert.Equal(0.015 + budget["water.base.out"][^1], budget["water.storage.pores"][^1] - budget["water.storage.pores"][0], 1e-8);
    }

    [Theory]
    [InlineData("flow.boundaries={rain: {where: top, flux: 1}}", "no boundary lets enough out")]
    [InlineData("flow.boundaries={rain: {where: top, flux: -1}}", "more water may be drawn out")]
    public void ARunWithNoSolutionStopsSaysWhyAndKeepsItsLastState(string boundaries, string advice)
    {
        Outcome outcome = Run("--set", boundaries);
        Assert.Equal(1, outcome.Code);
        Assert.All((string[])["failed at time 0.", "is worst at (", "material 'soil'", advice], words =>
            Assert.Contains(words, outcome.Messages, StringComparison.OrdinalIgnoreCase)
        );
        JsonNode summary = ExpectedValues.ReadSummary(Results);
        Assert.Equal("failed", (string?)summary["status"]);
        Assert.InRange((double)summary["time"]!, 1e-6, 0.5);
        Assert.All((string[])["run.checkpoint", "fields_00001.vtu", "series.csv"], name => Assert.True(File.Exists(Path.Combine(Results, name))));
    }

    [Fact]
    public void AClosedBoxHasNoSteadyState() =>
        Assert.Contains("no steady state was found", Run("--set", "flow={mode: steady, boundaries: {rain: {where: top, flux: 1}}}").Messages);

    [Fact]
    public void AUsersOwnFilesAreNeverOverwrittenSilently()
    {
        (string series, string notes) = (scratch.Write("out/series.csv", "mine"), scratch.Write("out/notes.txt", "mine"));
        Assert.Equal((2, "mine"), (Run().Code, File.ReadAllText(series)));
        Assert.Equal(0, Run("--force").Code);
        Assert.Contains("earlier results", Run("--set", "output.fields=none").Messages);
        Assert.Equal("mine", File.ReadAllText(notes));
        Assert.Empty(Directory.GetFiles(Results, "fields*"));
    }

    [Fact]
    public void TwoRunsCannotShareAFolder()
    {
        using var first = new ResultFolder(Results, _ => true, force: false);
        Assert.Contains("another run is writing", Run().Messages);
    }

    [Fact]
    public void AFullDiskIsSaidAndLeavesTheEarlierFileWhole()
    {
        Optional.Require(File.Exists("/dev/full"), "a device that is always full");
        using var folder = new ResultFolder(Results, _ => true, force: false);
        folder.Write("series.csv", stream => stream.Write("whole"u8));
        OutputException error = Assert.Throws<OutputException>(() => folder.Write("series.csv", stream =>
            {
                stream.Write("half"u8);
                using var full = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                full.Write("the rest"u8);
            }));
        Assert.Contains("the disk is full", error.Message);
        Assert.Equal("whole", File.ReadAllText(folder.PathOf("series.csv")));
    }

    [Fact]
    public void NamesStayTextInASpreadsheet()
    {
        Assert.Equal(0, Run("--set", "output.points={'=1+1, \"x\"': [0, 0, 1]}").Code);
        Assert.StartsWith("time [d],\"'=1+1, \"\"x\"\".pressure_head [m]\",", File.ReadAllText(Path.Combine(Results, "series.csv")));
    }

    /// <summary>The inflow's own concentration is the curve, so each feature is known exactly.</summary>
    [Fact]
    public void ObservationsAreComparedAsFeaturesAndAsACurve()
    {
        string measured = scratch.Write("measured.csv", "time [h],salt [g/L]\n0,0\n6,1\n12,2\n18,\n24,0.5\n");
        Outcome outcome = Run(
            "--set",
            "solutes.salt.inflow.rain={linear: [[0, 0], [0.5, 2], [1, 0]]}",
            "--set",
            $"observed={{rain.salt: {{file: '{measured}', first_arrival: 3 h, threshold: 0.1}}}}"
        );
        Assert.Matches(@"first arrival +0\.125 d +0\.05 d", outcome.Output);
        Assert.Matches(@"peak time +0\.5\d* d +0\.5 d", outcome.Output);
        Assert.Contains("rain.salt,rms_error,kg/m3,,0.25", File.ReadAllText(Path.Combine(Results, "comparison.csv")));
    }

    [Fact]
    public void CurvesTabulatesAndPlotsEachMaterial()
    {
        Outcome outcome = Terminal.Succeed("curves", Repository.PathOf("cases/acceptance/chalk-storm/deck.yaml"), "-o", Results);
        Assert.Contains("n = 4.570917 and theta_r = 0.399378", outcome.Output);
        Assert.Contains("\nchalk,0.1,0.41137", File.ReadAllText(Path.Combine(Results, "curves.csv")));
        Assert.Equal("PNG"u8, File.ReadAllBytes(Path.Combine(Results, "curves.png")).AsSpan(1, 3));
    }

    private Outcome Run(params string[] options) =>
        Terminal.Suft3D(["run", scratch.Write("deck.yaml", DeckErrorTests.Deck), "-o", Results, .. options]);
}
