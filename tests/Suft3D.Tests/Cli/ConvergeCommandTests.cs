using Suft3D.Tests.IO;

namespace Suft3D.Tests.Cli;

public sealed class ConvergeCommandTests : IDisposable
{
    /// <summary>A head that steps at one end of a confined column. With K = Ss = 1, h = erfc(z/(2√t)).</summary>
    private const string Diffusion = """
        version: 1
        mesh: {box: {z: {from: 0, to: 10, cells: 20}}}
        materials: {rock: {conductivity: 1, retention: {model: saturated, theta_s: 0.3}, specific_storage: 1}}
        flow: {mode: transient, initial: {water_table: 20}, boundaries: {base: {where: bottom, head: 21}}}
        time: {end: 1}
        output: {series: {every: 0.25}, points: {p: [1]}}
        """;

    private readonly Scratch scratch = new();

    private string Results => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(10, "1")]
    [InlineData(10, "2")]
    [InlineData(40, "2")]
    public void TheEstimateIsNearTheTrueError(int cells, string halvings)
    {
        Assert.Equal(0, Converge(Diffusion, "--halvings", halvings, "--set", $"mesh.box.z.cells={cells}").Code);
        Dictionary<string, double[]> given = ExpectedValues.ReadColumns(Path.Combine(Results, "series-given.csv"));
        IEnumerable<double> exact = given["time"].Select(time => 20 + MathNet.Numerics.SpecialFunctions.Erfc(0.5 / Math.Sqrt(time)));
        double error = exact.Zip(given["p.head"], (a, b) => Math.Abs(a - b)).Max();
        string[][] table = [.. File.ReadLines(Path.Combine(Results, "convergence.csv")).Select(line => line.Split(','))];
        string[] row = table.Single(cells => cells[0] == "p.head");
        Assert.InRange(double.Parse(row[6]) / error, 0.8, 3);
        Assert.Equal(halvings == "2", File.Exists(Path.Combine(Results, "series-quarter-cells.csv")));
    }

    [Fact]
    public void ItNamesTheWorstSeriesAndPlotsIt()
    {
        Outcome outcome = Converge(DeckErrorTests.Deck, "--halvings", "1");
        Assert.Matches("The largest error is in .* Most of it comes from the", outcome.Output);
        Assert.Contains("half cells", File.ReadAllText(Path.Combine(Results, "report.html")));
    }

    [Fact]
    public void ARunThatFailsGivesNoEstimate()
    {
        Outcome outcome = Converge(DeckErrorTests.Deck, "--set", "flow.boundaries={rain: {where: top, flux: 1}}");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("there is no estimate without the run 'as given'", outcome.Messages);
        Assert.False(File.Exists(Path.Combine(Results, "convergence.csv")));
    }

    [Fact]
    public void ChannelsAreRefused()
    {
        Outcome outcome = Terminal.Suft3D("converge", Repository.PathOf("cases/channels/three-channels.yaml"), "-o", Results);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("channels are solved exactly", outcome.Messages);
    }

    private Outcome Converge(string deck, params string[] options) =>
        Terminal.Suft3D(["converge", scratch.Write("deck.yaml", deck), "-o", Results, .. options]);
}
