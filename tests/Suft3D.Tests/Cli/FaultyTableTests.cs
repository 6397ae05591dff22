using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace Suft3D.Tests.Cli;

/// <summary>The made-up files of <c>tests/Faults/tables</c>, each of which was once misread or refused, against the values that went into them.</summary>
public sealed class FaultyTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("sentinel.csv --flow 40L/s", "recovered_mass=42.98")]
    [InlineData("grab-one.csv --flow 40L/s --mass 200g", "peak=52 peak_time=24 recovered_mass=132")]
    [InlineData("drift.csv --flow 40L/s --mass 120g --distance 770m --background sloping", "recovery=1 peclet=60 dispersivity=12.83")]
    [InlineData("weekday-stamp.txt --column F1", "peak=80 peak_time=7", "mV")]
    [InlineData("weekday-stamp.txt --column F1 --time-unit h", "peak=80 peak_time=7", "mV")]
    [InlineData("unix.csv", "peak_time=7 peclet=41.3")]
    [InlineData("hobo-unit.csv --column 3", "peak=80", "μS/cm")]
    [InlineData("keller.csv --column ConRaw", "peak=0.08", "mS/cm")]
    [InlineData("toa5.dat --column Dye", "peak=80 peak_time=7", "ppb")]
    [InlineData("hydrolab-event.txt --column 6", "peak=80 peak_time=7")]
    [InlineData("lev.lev --column LEVEL", "peak=0.8 peak_time=7", "m")]
    [InlineData("midnight.csv", "peak=80 peak_time=7", "ppb")]
    [InlineData("semi-units.csv --column Dye --flow-column Q --mass 1g --unit ng/L", "peak=80 peak_time=7")]
    [InlineData("curve.csv --start \"16/04/2024 05:00\"", "peak_time=8")]
    [InlineData("missing.csv", "mean_time=12.006")]
    [InlineData("missing.xlsx", "mean_time=12.006")]
    [InlineData("dt1900.xlsx", "peak_time=60")]
    [InlineData("dt1904.xlsx", "peak_time=60")]
    [InlineData("elapsed.xlsx", "peak_time=60")]
    [InlineData("day.mv --column \"Tracer 1\" --dates day-first --start \"2024-03-17 08:00\"", "peak_time=2")]
    [InlineData("wrap.csv --distance 12m", "peak_time=12 peak_velocity=1", "ppb")]
    public void ACurveGivesItsFiguresWithNoWarning(string command, string figures, string? unit = null)
    {
        JsonNode found = Analyze(command, figures);
        Assert.Empty(found["warnings"]!.AsArray());
        Assert.True(unit is null || unit == (string?)found["units"]!["peak"]);
    }

    [Theory]
    [InlineData("curve.csv --flow-file q-short.csv --mass 50g", "recovery=null", "the discharge record runs from -8784 h to -8769 h, and misses 100")]
    [InlineData("before-injection.csv --start \"2024-04-16 06:00\" --distance 500m", "first_arrival=3.4 mean_time=7.79 dispersivity=12.1", "at -6 h, before the injection")]
    [InlineData("drift.csv --flow 40L/s --mass 120g", "peak_time=10", "if the background drifts")]
    [InlineData("gap.csv --flow 40L/s --mass 120g", "peak_time=7", "from 7 h to 14 h, and the peak may lie in it")]
    [InlineData("negative-peak.csv", "peak=14.95 peak_time=10", "below the background")]
    [InlineData("overrange.csv", "peak=60", "the peak is clipped from 7 h to 8 h")]
    [InlineData("curve.csv --flow 40L/s --mass 20g", "peak=80", "cannot be; check the discharge")]
    [InlineData("curve.csv --start \"2024-04-16 12:00\" --background 0 --distance 9m", "first_arrival=null fastest_velocity=null", "the arrival is not known")]
    public void AFaultyCurveGivesItsWarning(string command, string figures, string warning)
    {
        JsonNode found = Analyze(command, figures);
        Assert.Contains(found["warnings"]!.AsArray(), each => ((string)each!).Contains(warning));
        Assert.Single(found["peaks"]!.AsArray());
    }

    [Theory]
    [InlineData("analyze semi-units.csv --column Dye --flow-column Q --mass 1g", "'ppt' may be parts per trillion or per thousand; give --unit")]
    [InlineData("run head.yaml", "head.xlsx:4: column 'head': a value is missing")]
    public void WhatHasNoRightAnswerIsRefused(string command, string cause) => Assert.Contains(cause, Run(command).Messages);

    [Theory]
    [InlineData("yyyymmdd.yaml", "rain.volume", -1, 0.0297)]
    [InlineData("solinst-cm.yaml", "p.head", 0, 1.5)]
    public void ForcingHasItsDatesAndItsUnit(string deck, string column, int row, double expected)
    {
        Assert.Equal(0, Run($"run {deck}").Code);
        double[] values = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"))[column];
        Expect.Near(expected, row < 0 ? values[^1] : values[row], 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--log-floor 3")]
    public void TwoChannelsUnderCorrelatedNoiseAreTwo(string options)
    {
        JsonNode fit = Result($"fit two-channels.csv --flow 40L/s --max-channels 4 {options}", "fit.json");
        JsonNode[] intervals = [.. fit["parameters"]!.AsObject().Select(entry => entry.Value!["interval"]!)];
        Assert.Equal(6, intervals.Length);
        Assert.All(intervals.Zip((double[])[120, 10, 60, 50, 22, 40]), pair => Assert.InRange(pair.Second, (double)pair.First[0]!, (double)pair.First[1]!));
    }

    [Fact]
    public void ALastingInjectionIsFittedToItsRounding() =>
        Assert.InRange((double)Result("fit pulse.csv --flow 1m3/h --model mobile-immobile --max-channels 1 --duration 5 --least-squares", "fit.json")["fits"]![0]!["phi"]!, 0, 16 * 0.005 * 0.005);

    [Fact]
    public void AnOvenDryPointIsFitted()
    {
        JsonNode found = Result("fit-retention retention-dry.csv --suction-unit cm", "retention.json")["parameters"]!;
        Assert.All(((string, double)[])[("theta_s", 0.3), ("alpha", 2), ("n", 1.5)], known => Expect.Near(known.Item2, (double)found[known.Item1]!["value"]!, 0.01));
    }

    [Fact]
    public void NoiseIsNoObservedArrival() =>
        Expect.Near(7.3, (double)Result("run obs-noise.yaml", "summary.json")["observed"]!["outlet.concentration"]!["first_arrival"]!["observed"]!, 0.01);

    /// <summary>The model has 6.92 mg/L where 10 was measured.</summary>
    [Fact]
    public void OneReadingStandsBesideTheModelAndHasWeight()
    {
        JsonNode observed = Result("run core-sample-has-no-weight.yaml --set output.series.every=1000", "summary.json")["observed"]!["p.n"]!;
        Expect.Near(6.92, (double)observed["reading"]!["simulated"]!, 0.01);
        Assert.Null(observed["peak"]);
        Assert.Equal([0, 1000, 2000, 3000], ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"))["time"]);
        Assert.Contains("iteration 0: PHI 0.09", Run("calibrate core-sample-has-no-weight.yaml").Messages);
    }

    private JsonNode Analyze(string command, string figures)
    {
        Outcome outcome = Run($"analyze {command} --json", writes: false);
        Assert.True(outcome.Code == 0, outcome.Messages);
        JsonNode found = JsonNode.Parse(outcome.Output)!;
        foreach (string[] figure in figures.Split(' ').Select(figure => figure.Split('=')))
        {
            Assert.Equal(figure[1] == "null", found[figure[0]] is null);
            Expect.Near(figure[1] == "null" ? 1 : double.Parse(figure[1]), (double?)found[figure[0]] ?? 1, 0.005);
        }

        return found;
    }

    private JsonNode Result(string command, string file)
    {
        Outcome outcome = Run(command);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return JsonNode.Parse(File.ReadAllText(scratch.PathOf($"out/{file}")))!;
    }

    private Outcome Run(string command, bool writes = true)
    {
        IEnumerable<string> words = CommandLineParser.SplitCommandLine(command).Select(word => Repository.PathOf($"tests/Faults/tables/{word}") is var path && File.Exists(path) ? path : word);
        return Terminal.Suft3D([.. words, .. writes ? ["-o", scratch.PathOf("out")] : Array.Empty<string>()]);
    }
}
