using System.Text.Json.Nodes;

namespace Suft3D.Tests.Formats;

/// <summary>Each folder here has a deck and a checkpoint as a release wrote it. They must open in every later release.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AStoredConduitRunResumes()
    {
        string deck = Store("conduit-checkpoint-1", "run.checkpoint");
        Assert.DoesNotContain("no checkpoint", Terminal.Succeed("run", deck, "-o", scratch.PathOf("out"), "--resume").Messages);
        Terminal.Succeed("run", deck, "-o", scratch.PathOf("fresh"));
        Assert.All((string[])["time", "p.flow", "p.dye", "p.pool.dye.sorbed"], column => Expect.SameCurve(Series("fresh")[column], Series("out")[column], 0.02));
    }

    /// <summary>Its fracture shares the rock's nodes, as none does in a new run, so it is compared with a snapshot: the series that 0.2.0 resumed it to.</summary>
    [Fact]
    public void AStoredRunWithAFractureAndParticlesResumesAsItBeganAndSaysSo()
    {
        string deck = Store("particle-checkpoint-1", "run.checkpoint");
        Assert.Contains("its fractures share their head", Terminal.Succeed("run", deck, "-o", scratch.PathOf("out"), "--resume").Messages);
        Dictionary<string, double[]> released = ExpectedValues.ReadColumns(Path.Combine(Path.GetDirectoryName(deck)!, "series.csv"));
        Dictionary<string, double[]> resumed = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        Assert.All((string[])["time", "east.volume", "west.a.mass", "east.b.mass", "east.c.mass"], column => Expect.SameCurve(released[column], resumed[column], 1e-6));
    }

    /// <summary>Its first rows come from another Darcy law than today's, so it is compared with a snapshot: the series that 0.2.0 resumed it to.</summary>
    [Fact]
    public void AStoredRunOnAMeshResumesThroughItsMigration()
    {
        string deck = Store("checkpoint-1", "run.checkpoint");
        Assert.DoesNotContain("no checkpoint", Terminal.Succeed("run", deck, "-o", scratch.PathOf("out"), "--resume").Messages);
        Dictionary<string, double[]> released = ExpectedValues.ReadColumns(Path.Combine(Path.GetDirectoryName(deck)!, "series.csv"));
        Dictionary<string, double[]> resumed = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        Assert.Equal(released.Keys, resumed.Keys.Take(released.Count));
        Assert.All(released.Keys, column => Assert.Equal(released[column][..2], resumed[column][..2]));
        Assert.All((string[])["time", "p.pressure_head", "p.salt", "p.dye"], column => Expect.SameCurve(released[column], resumed[column], 0.02));

        // The river now acts between nodes, and the well has another index.
        Expect.SameCurve(released["river.volume"], resumed["river.volume"], 0.1);
        Assert.InRange((double)ExpectedValues.ReadSummary(scratch.PathOf("out"))["water_balance_error"]!, 0, 1e-6);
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

    /// <summary>It has used its one iteration, so it must stay at the value that 0.2.0 reported.</summary>
    [Fact]
    public void AStoredCalibrationOfACoordinateResumesAtItsValue()
    {
        string deck = Store("coordinate-checkpoint-1", "calibration.checkpoint");
        Assert.Matches(@"p\[0\] +40\.2244\b", Terminal.Succeed("calibrate", deck, "-o", scratch.PathOf("out"), "--resume").Output);
    }

    [Fact]
    public void AStoredEnsembleResumes()
    {
        string deck = Store("ensemble-members-1", "members/00001.series", "members/00001.fields");
        Assert.Contains("1 more are saved", Terminal.Succeed("ensemble", deck, "--members", "2", "-o", scratch.PathOf("out"), "--resume").Messages);
        double mean = File.ReadLines(scratch.PathOf("out/members.csv")).Skip(1).Average(row => double.Parse(row.Split(',')[3]));
        Expect.Near(mean, ExpectedValues.ReadColumns(scratch.PathOf("out/statistics.csv"))["in.flow.mean"][^1], 1e-9);
    }

    [Fact]
    public void AStoredRunOfTwoRanksResumesOnOneMachineAndItsPiecesStartAnother()
    {
        string folder = Repository.PathOf("tests/Suft3D.Tests/Formats/ranks-1");
        string[] command = ["run", Path.Combine(folder, "deck.yaml"), "-o"];
        scratch.CopyResults(Path.Combine(folder, "results"), "out");
        Assert.DoesNotContain("no checkpoint", Terminal.Succeed([.. command, scratch.PathOf("out"), "--resume"]).Messages);
        Terminal.Succeed([.. command, scratch.PathOf("fresh"), "--set", $"flow.initial={{run: '{scratch.PathOf("out")}', time: 0}}"]);
        Assert.All((string[])["time", "spring.volume", "p.dye", "q.salt", "q.pressure_head"], column => Expect.SameCurve(Series("fresh")[column], Series("out")[column], 0.02));
    }

    /// <summary>A mean of 100 members has a standard error of 0.013.</summary>
    [Fact]
    public void AStoredSmootherResumes()
    {
        string deck = Store("smoother-1", "calibration.checkpoint");
        Assert.DoesNotContain("iteration 0:", Terminal.Succeed("calibrate", deck, "-o", scratch.PathOf("out"), "--resume").Messages);
        JsonNode found = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/calibration.json")))!;
        Assert.Equal(3.4, (double)found["parameters"]!["variables.level"]!["value"]!, 0.05);
    }

    [Fact]
    public void AnEnsembleDrawsFromAStoredPosterior()
    {
        Terminal.Succeed("ensemble", Repository.PathOf("tests/Suft3D.Tests/Formats/smoother-1/deck.yaml"), "--members", "100", "-o", scratch.PathOf("out"));
        Assert.Equal(1.4, ExpectedValues.ReadColumns(scratch.PathOf("out/statistics.csv"))["in.flow.mean"][^1], 0.05);
    }

    private Dictionary<string, double[]> Series(string folder) => ExpectedValues.ReadColumns(scratch.PathOf($"{folder}/series.csv"));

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
