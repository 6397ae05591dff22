using System.Text.Json.Nodes;
using Suft3D.Tracers.Channels;

namespace Suft3D.Tests.Cli;

/// <summary>Controls on the fit of an exact curve at 36 m³/h: 120 g at 10 h and Pe 60, and 50 g at 22 h and Pe 40.</summary>
public sealed class FitControlTests : IDisposable
{
    private static readonly double[] Truth = [120, 10, 60, 50, 22, 40];

    private readonly Scratch scratch = new();

    public FitControlTests() => scratch.Write("curve.csv", $"time [h],dye [mg/L]\n{string.Concat(Enumerable.Range(1, 80).Select(k => $"{0.6 * k:F1},{Curve(0.6 * k)}\n"))}");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--channels 2")]
    [InlineData("--max-channels 3 --least-squares")]
    [InlineData("--fix paths[1].transit_time=1320min --fix paths[1].mass=0.05kg")]
    [InlineData("--bound peclet=20..100 --mass 200g")]
    public void ControlsThatAllowTheTruthFindIt(string options) => Assert.Equal(Truth, Values(Fit(options)), (truth, value) => Math.Abs((value / truth) - 1) < 1e-3);

    [Fact]
    public void ANumberedChannelKeepsItsNumber() => Assert.Equal([50, 22, 40, 120, 10, 60], Values(Fit("--channels 2 --fix paths[0].transit_time=22")), (a, b) => Math.Abs(a - b) < 0.1);

    [Fact]
    public void BoundsAndFixedValuesHoldAtEveryCount()
    {
        JsonNode[] paths = [.. Fit("--fix peclet=55 --bound transit_time=..20")["fits"]!.AsArray().SelectMany(fit => fit!["paths"]!.AsArray())!];
        Assert.Equal(6, paths.Length);
        Assert.All(paths, path => Assert.True((double)path["peclet"]! == 55 && (double)path["transit_time"]! <= 20));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--least-squares")]
    public void TheChannelsHoldNoMoreThanWasInjected(string options)
    {
        JsonNode fit = Fit($"--mass 150g {options}");
        Assert.All(fit["fits"]!.AsArray(), each => Assert.InRange(each!["paths"]!.AsArray().Sum(path => (double)path!["mass"]!), 0, 150));
        Assert.Contains("the channels hold all the injected mass", fit["warnings"]!.ToJsonString());
    }

    [Fact]
    public void TikhonovsTermsDrawTheValues()
    {
        double[] alike = Values(Fit("--channels 2 --least-squares --alike peclet --regularization 100"));
        Expect.Near(alike[2], alike[5], 1e-3);
        Expect.Near(30, Values(Fit("--channels 2 --least-squares --prefer paths[1].peclet=30 --regularization 100"))[5], 1e-3);
    }

    [Fact]
    public void ATargetPhiIsJustReachedByTheFewestChannels()
    {
        JsonNode fit = Fit("--prefer peclet=20 --target-phi 0.001");
        Assert.Equal(2, (int)fit["recommended"]!);
        Assert.InRange((double)fit["fits"]![1]!["phi"]!, 0.00098, 0.001);
    }

    [Fact]
    public void EachChannelHasItsVelocityDispersionAndVolume()
    {
        JsonNode channel = Fit("--channels 2 --distance 600m")["fits"]![0]!["hydraulics"]![0]!;
        Assert.All(((string, double)[])[("velocity", 60), ("dispersion", 600), ("volume", 36 * 10 * 120 / 170.0)], known => Expect.Near(known.Item2, (double)channel[known.Item1]!, 1e-3));
    }

    [Fact]
    public void TheReportShowsEveryCountAndSurvivesAnAnalysis()
    {
        Fit("--max-channels 3");
        Terminal.Succeed("analyze", scratch.PathOf("curve.csv"), "-o", scratch.PathOf("out"));
        string page = File.ReadAllText(scratch.PathOf("out/report.html"));
        Assert.All((int[])[1, 2, 3], count => Assert.Contains($"advection-dispersion, {count}", page));
        Assert.True(File.Exists(scratch.PathOf("out/analysis.html")));
    }

    [Theory]
    [InlineData("--fix pecklet=5", "The nearest is 'peclet'")]
    [InlineData("--fix paths[3].peclet=5", "there is no paths[3] among 3 channels")]
    [InlineData("--fix peclet=0", "must be above 0")]
    [InlineData("--bound peclet=9..2", "two values in order")]
    [InlineData("--mass 200", "give its unit")]
    [InlineData("--mass 200g --fix mass=90", "add up to more than this")]
    [InlineData("--regularization 2", "no effect without --prefer or --alike")]
    [InlineData("--least-squares --alike peclet", "need --regularization or --target-phi")]
    [InlineData("--channels 2 --max-channels 3", "give either")]
    [InlineData("--fix mass=1 --fix peclet=2 --fix transit_time=3", "nothing is left to fit")]
    public void ABadControlGivesItsCause(string options, string cause) => Assert.Contains(cause, Terminal.Suft3D(Command(options)).Messages);

    private static double Curve(double hour) => Truth.Chunk(3).Sum(path => path[0] / 36 * new AdvectionDispersionChannel(path[1], path[2]).Response(hour));

    private static double[] Values(JsonNode fit) => [.. fit["parameters"]!.AsObject().Select(entry => (double)entry.Value!["value"]!)];

    private string[] Command(string options) =>
        ["fit", scratch.PathOf("curve.csv"), "--flow", "10L/s", "-o", scratch.PathOf("out"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    private JsonNode Fit(string options)
    {
        Terminal.Succeed(Command(options));
        return JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/fit.json")))!;
    }
}
