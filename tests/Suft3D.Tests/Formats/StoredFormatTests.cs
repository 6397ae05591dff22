namespace Suft3D.Tests.Formats;

/// <summary>Each folder here has a deck and a checkpoint as a release wrote it. They must open in every later release.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("checkpoint-1", "time p.pressure_head p.salt p.dye river.volume")]
    [InlineData("conduit-checkpoint-1", "time p.flow p.dye p.pool.dye.sorbed")]
    public void AStoredRunResumes(string format, string columns)
    {
        string deck = Store(format, "run.checkpoint");
        Assert.DoesNotContain("no checkpoint", Terminal.Succeed("run", deck, "-o", scratch.PathOf("out"), "--resume").Messages);
        Terminal.Succeed("run", deck, "-o", scratch.PathOf("fresh"));
        Assert.All(columns.Split(' '), column => Expect.SameCurve(Series("fresh")[column], Series("out")[column], 0.02));

        Dictionary<string, double[]> Series(string folder) => ExpectedValues.ReadColumns(scratch.PathOf($"{folder}/series.csv"));
    }

    [Fact]
    public void AStoredCalibrationResumes()
    {
        Outcome outcome = Terminal.Succeed(
            "calibrate",
            Store("calibration-checkpoint-1", "calibration.checkpoint"),
            "-o",
            scratch.PathOf("out"),
            "--resume"
        );
        Assert.DoesNotContain("iteration 0:", outcome.Messages);
        Assert.Matches("peak time +12 s +12 s", outcome.Output);
    }

    /// <summary>Puts a checkpoint among the results, and returns its deck.</summary>
    private string Store(string format, string checkpoint)
    {
        string folder = Repository.PathOf($"tests/Suft3D.Tests/Formats/{format}");
        scratch.Write($"out/{checkpoint}", File.ReadAllBytes(Path.Combine(folder, checkpoint)));
        scratch.Write("out/.suft3d-files", $"{checkpoint}\n");
        return Path.Combine(folder, "deck.yaml");
    }
}
