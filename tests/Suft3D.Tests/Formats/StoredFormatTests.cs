namespace Suft3D.Tests.Formats;

/// <summary>Each folder here has a deck and a checkpoint as a release wrote it. They must open in every later release.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("checkpoint-1", "time p.pressure_head p.salt p.dye river.volume")]
    [InlineData("conduit-checkpoint-1", "time p.flow p.dye p.pool.dye.sorbed")]
    [InlineData("particle-checkpoint-1", "time east.volume west.a.mass east.b.mass east.c.mass")]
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

    [Fact]
    public void AStoredEnsembleResumes()
    {
        string deck = Store("ensemble-members-1", "members/00001.series", "members/00001.fields");
        Assert.Contains("1 more are saved", Terminal.Succeed("ensemble", deck, "--members", "2", "-o", scratch.PathOf("out"), "--resume").Messages);
        double mean = File.ReadLines(scratch.PathOf("out/members.csv")).Skip(1).Average(row => double.Parse(row.Split(',')[3]));
        Expect.Near(mean, ExpectedValues.ReadColumns(scratch.PathOf("out/statistics.csv"))["in.flow.mean"][^1], 1e-9);
    }

    /// <summary>Puts a checkpoint among the results, and returns its deck.</summary>
    private string Store(string format, params string[] checkpoints)
    {
        string folder = Repository.PathOf($"tests/Suft3D.Tests/Formats/{format}");
        string[] names = Array.ConvertAll(checkpoints, checkpoint => Path.GetFileName(checkpoint));
        foreach ((string checkpoint, string name) in checkpoints.Zip(names))
        {
            scratch.Write($"out/{checkpoint}", File.ReadAllBytes(Path.Combine(folder, name)));
        }

        scratch.Write($"out/{Path.GetDirectoryName(checkpoints[0])}/.suft3d-files", string.Join('\n', names));
        return Path.Combine(folder, "deck.yaml");
    }
}
