using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using Suft3D.Tracers.Channels;

namespace Suft3D.Tests.Cli;

public sealed class AnalyzeCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>200 g in 36 m³/h through 800 m, with T0 = 40 h and Pe = 50. Its variance is 2·T0²/Pe.</summary>
    [Theory]
    [InlineData(0, 0.002)]
    [InlineData(2, 0.04)]
    public void ACurveGivesItsMassMomentsAndConduit(double noise, double share)
    {
        JsonNode found = Analyze(
            time => 5 + (2e5 / 36 * new AdvectionDispersionChannel(40, 50).Response(time)),
            noise,
            "--flow",
            "10L/s",
            "--mass",
            "250g",
            "--distance",
            "0.8km"
        );
        (string, double)[] exact =
        [
            ("background", 5),
            ("recovery", 0.8),
            ("mean_time", 40),
            ("variance", 64),
            ("conduit_volume", 1440),
            ("mean_velocity", 20),
            ("dispersivity", 16),
        ];
        Assert.All(exact, figure => Expect.Near(figure.Item2, (double)found[figure.Item1]!, figure.Item1 == "background" ? 3 * share : share));
        Assert.Single(found["peaks"]!.AsArray());
    }

    /// <summary>The discharge is 20 + t m³/h, so the load is ∫C dt times the discharge at the mean time.</summary>
    [Fact]
    public void RecoveryFollowsAVaryingDischarge()
    {
        string flows = scratch.Write("flows.csv", "time [d],Q [m3/h]\n0,20\n1,44\n2,68\n3,92\n5,140\n");
        Expect.Near(
            60,
            (double)Analyze(time => 1000 * new AdvectionDispersionChannel(40, 50).Response(time), 0, "--flow-file", flows)["recovered_mass"]!,
            1e-3
        );
    }

    [Fact]
    public void TwoPeaksAreFoundAndASpikeIsNot()
    {
        JsonNode found = Analyze(
            time => (time == 10 ? 90 : 0) + (20 * Math.Exp(-Math.Pow((time - 30) / 4, 2))) + (8 * Math.Exp(-Math.Pow((time - 70) / 6, 2))),
            0.05
        );
        Assert.Equal([30, 70], found["peaks"]!.AsArray().Select(peak => (double)peak!["time"]!), (truth, time) => Math.Abs(truth - time) <= 1);
        Assert.Equal(30 - (4 * Math.Sqrt(Math.Log(100))), (double)found["first_arrival"]!, 0.4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void NoiseIsCalledNoise(double noise)
    {
        JsonNode found = Analyze(_ => 4, noise);
        Assert.Equal((true, null), ((bool)found["only_noise"]!, found["peak"]));
        Assert.Contains("only noise", Terminal.Succeed("analyze", scratch.PathOf("curve.csv"), "-o", scratch.PathOf("out")).Output);
        Assert.Contains("only noise", Terminal.Suft3D("fit", scratch.PathOf("curve.csv"), "--flow", "1", "-o", scratch.PathOf("out")).Messages);
    }

    /// <summary>The peaks and recoveries that come with the Furfooz records, which have no header and repeat their times.</summary>
    [Theory]
    [InlineData("TQF", 2.433, 0.350)]
    [InlineData("GDS", 80, 0.192)]
    public void FieldRecordsGiveTheirKnownFigures(string station, double peakTime, double recovery)
    {
        string file = Optional.SharedData($"ommade/Furfooz_TracerTest3/Tracage3_{station}.txt");
        string[] options = ["--json", "--column", "3", "--unit", "ppb", "--time-unit", "h", "--flow", "5.7L/s", "--mass", "200g"];
        JsonNode found = JsonNode.Parse(Terminal.Succeed(["analyze", file, .. options]).Output)!;
        Assert.Equal(peakTime, (double)found["peak_time"]!);
        Expect.Near(recovery, (double)found["recovery"]!, 0.01);
    }

    private JsonNode Analyze(Func<double, double> curve, double noise, params string[] options)
    {
        var normal = new Normal(0, noise, new Random(5));
        string file = scratch.Write(
            "curve.csv",
            "time [h],dye [ug/L]\n" + string.Concat(Enumerable.Range(0, 480).Select(k => $"{0.25 * k},{curve(0.25 * k) + normal.Sample()}\n"))
        );
        return JsonNode.Parse(Terminal.Succeed(["analyze", file, "--json", .. options]).Output)!;
    }
}
