using System.Text.Json.Nodes;

namespace Suft3D.Verification;

/// <summary>From a logger's file to its recovery and its channels, through the commands.</summary>
public sealed class RawRecordTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheTutorialsRecordIsTheFirstSeed()
    {
        Assert.Equal(SpringRecord.Text(1), File.ReadAllText(Repository.PathOf("cases/spring-tracer/spring.dat")).ReplaceLineEndings("\n"));
    }

    [Fact]
    [Verifies("Fitting", "Recovery from 20 raw records with drift, turbidity, spikes and a storm", "The 85 % that made them")]
    public void ARawRecordGivesItsRecovery()
    {
        foreach (int seed in Enumerable.Range(1, 20))
        {
            JsonNode found = JsonNode.Parse(Terminal.Succeed(["analyze", .. Options(seed), "--json"]).Output)!;
            Expect.Near(SpringRecord.Recovery, (double)found["recovery"]!, 0.03);
            Assert.Empty(found["warnings"]!.AsArray().Select(warning => (string?)warning));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4, Explicit = true)]
    [InlineData(5, Explicit = true)]
    [InlineData(6, Explicit = true)]
    [InlineData(7, Explicit = true)]
    [InlineData(8, Explicit = true)]
    [InlineData(9, Explicit = true)]
    [InlineData(10, Explicit = true)]
    [Verifies("Fitting", "Ten raw records, fitted blind", "Their two channels")]
    public void ARawRecordGivesItsChannels(int seed)
    {
        Terminal.Succeed(["fit", .. Options(seed), "--max-channels", "4", "-o", scratch.PathOf("out")]);
        JsonNode fit = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/fit.json")))!;
        Assert.Equal(2, (int)fit["recommended"]!);
        double[] found = [.. fit["fits"]![1]!["paths"]!.AsArray().SelectMany(path => path!.AsObject().Select(entry => (double)entry.Value!))];
        Assert.All(SpringRecord.Channels.SelectMany(path => path).Zip(found), pair => Expect.Near(pair.First, pair.Second, 0.05));
    }

    private string[] Options(int seed) =>
        [
            scratch.Write("spring.dat", SpringRecord.Text(seed)),
            .. "--turbidity-column Turb --despike --background sloping --flow-column Q --mass 200g".Split(' '),
            "--start",
            SpringRecord.Injection,
            "--calibration",
            Repository.PathOf("cases/spring-tracer/standards.csv"),
        ];
}
