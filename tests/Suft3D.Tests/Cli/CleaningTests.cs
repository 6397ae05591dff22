using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using Suft3D.IO.Decks;
using Suft3D.Tracers.Channels;

namespace Suft3D.Tests.Cli;

/// <summary>One exact curve, spoilt in one way at a time. Its area is 1000 µg·h/L, its mean time 10 h and its Péclet number 50.</summary>
public sealed class CleaningTests : IDisposable
{
    /// <summary>At 1 L/s.</summary>
    private const double Grams = 3.6;

    private const string Dashes = "\n--------------------\n";

    private static readonly double[] Hours = [.. Enumerable.Range(-20, 181).Select(k => 0.25 * k)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("drift", "--background sloping")]
    [InlineData("drift", "--background sloping --baseline -5..2 --baseline 30..40")]
    [InlineData("level", "--background 0.002mg/L")]
    [InlineData("level", "--baseline 30h..40h")]
    [InlineData("spikes", "--despike")]
    [InlineData("block", "--mask 23..26")]
    [InlineData("block", "--until 1380min")]
    [InlineData("turbid", "--turbidity-column turb")]
    [InlineData("turbid", "--turbidity-column turb --turbidity-factor 0.2")]
    [InlineData("level", "--resample 30min")]
    public void AStepGivesTheCurveBack(string fault, string options)
    {
        Write("dye [ug/L],turb [NTU]", t => $"{Dye(t) + Fault(fault, t):F3},{Turbidity(t):F3}");
        AssertTheCurve(Analyze(options));
    }

    [Theory]
    [InlineData("sig [mV]", "dye (ug/L),sig (mV)\n0,5\n10,25\n100,205\n200,405")]
    [InlineData("sig [mV]", "V [V];standard [ppb]\n0,005;0\n0,205;100\n0,405;200")]
    [InlineData("sig [ppb]", "known (ug/L),sig (ppb)\n0,5\n200,405")]
    public void StandardsTurnASignalIntoAConcentration(string heading, string standards)
    {
        Write(heading, t => $"{5 + (2 * Dye(t)):F3}");
        AssertTheCurve(Analyze($"--calibration \"{scratch.Write("standards.csv", standards)}\""));
    }

    /// <summary>A strong dye absorbs its own light.</summary>
    [Fact]
    public void StandardsMayLieOnACurve()
    {
        Write("sig [mV]", t => $"{Quenched(Dye(t)):F3}");
        string standards = string.Concat(Enumerable.Range(0, 23).Select(k => $"{10 * k},{Quenched(10 * k)}\n"));
        AssertTheCurve(Analyze($"--calibration \"{scratch.Write("standards.csv", $"dye (ppb),sig (mV)\n{standards}")}\""));

        static double Quenched(double dye) => 3 * dye * Math.Exp(-dye / 1000);
    }

    [Fact]
    public void ASaltSlugGaugesTheDischarge()
    {
        Write("EC [mS/cm]", t => $"{0.4 + (Dye(t) / 500):F5}");
        Outcome outcome = Run("--factor \"0.5 mg/L per uS/cm\" --mass 36kg", flow: "");
        Expect.Near(0.01, (double)JsonNode.Parse(outcome.Output)!["discharge"]!, 1e-3);
    }

    [Fact]
    public void TwoDyesAreSeparatedByTheirStandards()
    {
        Write("a [mV],b [mV]", t => $"{1 + (2 * Dye(t)) + (0.5 * Other(t)):F3},{3 + (0.4 * Dye(t)) + Other(t):F3}");
        string standards = scratch.Write("standards.csv", "green (ppb),red (ppb),a (mV),b (mV)\n0,0,1,3\n200,0,401,83\n0,100,51,103");
        AssertTheCurve(Analyze($"--calibration \"{standards}\" --dye green"));
        Assert.Contains("say which is wanted with --dye", Run($"--calibration \"{standards}\"").Messages);
    }

    [Fact]
    public void AGgunCalibrationSeparatesDyesAndTurbidity()
    {
        (double[] water, double[] green, double[] red, double[] mud) = ([0.3, 0.4, 1.5, 9], [20, 0.6, 2, 0.05], [0.4, 5, 0.2, 0.01], [0.05, 0.1, 0.3, 12]);
        string calibration = string.Join(
            Dashes,
            "Fluorometer #1",
            Block("Water", green, 0),
            Block("Uranine", green, 100),
            Block("Amidorhodamine G", red, 100),
            Block("10 NTU", mud, 10),
            $"3\n-9 {0.3 + 20}\n-8 {0.3 + 200}\n-6.5 {0.3 + (20 * Math.Pow(10, 2.5))}",
            "2\n-8 50.4\n-7 500.4",
            ""
        );
        Write("Tracer 1 [mV],Tracer 2 [mV],Tracer 3 [mV],Turbidity [mV]", t =>
            string.Join(',', water.Select((blank, k) => $"{blank + (green[k] * Dye(t)) + (red[k] * Other(t)) + (mud[k] * Turbidity(t)):F3}"))
        );
        AssertTheCurve(Analyze($"--calibration \"{scratch.Write("CALIBRAT.DAT", calibration)}\" --dye uranine"));

        string Block(string name, double[] response, double amount) => $"{name}\n{string.Join('\n', water.Select((blank, k) => $"L{k + 1}  {blank + (amount * response[k])}"))}";
    }

    [Fact]
    public void TheRecordedStepsKeepTheInjectionsTimeAndTheColumn()
    {
        Write("other [ug/L],dye [ug/L]", t => $"{t},{Dye(t - 3) + Fault("block", t - 3):F3}");
        JsonNode first = Analyze($"--column dye --start 3 --missing -5 --decimal point --mask 23..26 -o \"{scratch.PathOf("out")}\"");
        AssertTheCurve(first);
        string repeat = $"--cleaning \"{scratch.PathOf("out/cleaning.yaml")}\"";
        Assert.Equal(first.ToJsonString(), Analyze(repeat).ToJsonString());
        Assert.Equal(first.ToJsonString(), Analyze($"{repeat} --column 3").ToJsonString());
    }

    [Fact]
    public void TheRecordedStepsGiveTheSameCurveInACommandAndInADeck()
    {
        Write("sig [mV],turb [NTU]", t => $"{2 * (Dye(t) + Fault("drift", t) + Fault("spikes", t) + Fault("block", t) + Fault("turbid", t)):F3},{Turbidity(t):F3}");
        string standards = scratch.Write("standards.csv", "dye (ug/L),sig (mV)\n0,0\n200,400");
        string steps = "--from -4 --mask 23..26 --turbidity-column turb --despike --background sloping --resample 0.5";
        JsonNode first = Analyze($"--calibration \"{standards}\" {steps} -o \"{scratch.PathOf("out")}\"");
        AssertTheCurve(first);
        Assert.Equal(first.ToJsonString(), Analyze($"--cleaning \"{scratch.PathOf("out/cleaning.yaml")}\"").ToJsonString());

        string deck = scratch.Write(
            "deck.yaml",
            """
            version: 1
            units: {time: d}
            channels: {model: advection-dispersion, flow: 1 L/s, paths: [{mass: 3.6 g, transit_time: 10 h, peclet: 50}]}
            time: {end: 2}
            observed: {outlet.concentration: {file: raw.csv, clean: out/cleaning.yaml}}
            """
        );
        double[] cleaned = ExpectedValues.ReadColumns(scratch.PathOf("out/cleaned.csv"))["dye"];
        Expect.SameCurve(cleaned, DeckReader.Read(deck).Observations[0].Curve!.Values.Select(value => 1e6 * value), 1e-9);
        Terminal.Succeed("run", deck, "-o", scratch.PathOf("run"));
        Assert.Contains("Cleaning of outlet.concentration", File.ReadAllText(scratch.PathOf("run/report.html")));
    }

    [Fact]
    public void AFlatTopIsCalledClipped()
    {
        Write("dye [ug/L]", t => $"{Math.Min(Dye(t), 150):F2}");
        Assert.Contains("the peak is clipped", Run("").Messages);
    }

    [Fact]
    public void ANegativeMassIsNotPrinted()
    {
        Write("dye [ug/L]", t => $"{Dye(t) - (t is > 15 and < 20 ? 400 : 0) + (t is >= 20 and < 22 ? 20 : 0):F2}");
        Outcome outcome = Run("");
        Assert.Contains("comes out negative", outcome.Messages);
        Assert.Null(JsonNode.Parse(outcome.Output)!["recovered_mass"]);
    }

    /// <summary>C = 100·t·exp(-t/10) has the area 10,000 and the mean time 20. The pipe has Q·t/L = 0.072 m².</summary>
    [Fact]
    public void ATailIsExtrapolatedAndAConduitIsSized()
    {
        Write("dye [ug/L]", t => $"{100 * Math.Max(t, 0) * Math.Exp(-t / 10):F3}");
        JsonNode found = JsonNode.Parse(Run("").Output)!;
        Expect.Near(10 * Grams, (double)found["extrapolated_mass"]!, 0.02);
        Expect.Near(20, (double)found["extrapolated_mean_time"]!, 0.04);

        Write("dye [ug/L]", t => $"{Dye(t):F3}");
        found = Analyze("--distance 500m");
        Expect.Near(0.072, (double)found["conduit_section"]!, 1e-3);
        Expect.Near(0.30278, (double)found["conduit_diameter"]!, 1e-3);
        Expect.Near(500 / 36000.0 * 0.30278 / 1.31e-6, (double)found["reynolds"]!, 1e-3);
    }

    [Theory]
    [InlineData("--mask 5", "--mask: mask[0]: expected two times in order")]
    [InlineData("--until -1", "no reading is left after the injection")]
    [InlineData("--background slopping", "expected a value, constant, sloping or none")]
    [InlineData("--background 3mV", "expected a number in ug/L")]
    [InlineData("--turbidity-factor 2", "it has no effect")]
    [InlineData("--turbidity-column turb", "give the turbidity factor")]
    [InlineData("--factor \"1 mg/L per mV\"", "the record is in 'ug/L', not in 'mV'")]
    [InlineData("--resample 0", "must be above 0")]
    public void ABadStepGivesItsCause(string options, string cause)
    {
        Write("dye [ug/L],turb [NTU]", t => $"{Dye(t):F3},4");
        Assert.Contains(cause, Run(options).Messages);
    }

    private static double Dye(double hour) => 1000 * new AdvectionDispersionChannel(10, 50).Response(hour);

    private static double Other(double hour) => 900 * new AdvectionDispersionChannel(14, 30).Response(hour);

    private static double Turbidity(double hour) => 2 + (hour > 8 ? 200 * Math.Exp(8 - hour) : 0) + (hour > 20 ? 90 * Math.Exp(20 - hour) : 0);

    private static double Fault(string kind, double hour) =>
        kind switch
        {
            "drift" => 2 + (0.1 * hour),
            "level" => 2,
            "spikes" => hour is 2 or 7.5 or 15 or 15.25 or 31 ? 300 : 0,
            "block" => hour is > 23.1 and < 26 ? 60 : 0,
            _ => 0.2 * Turbidity(hour),
        };

    private static void AssertTheCurve(JsonNode found)
    {
        Assert.Empty(found["warnings"]!.AsArray().Select(warning => (string?)warning));
        Expect.Near(Grams, (double)found["recovered_mass"]!, 0.005);
        Expect.Near(10, (double)found["mean_time"]!, 0.005);
        Expect.Near(50, (double)found["peclet"]!, 0.02);
    }

    private void Write(string headings, Func<double, string> cells) => scratch.Write("raw.csv", $"time [h],{headings}\n{string.Concat(Hours.Select(t => $"{t},{cells(t)}\n"))}");

    private Outcome Run(string options, string flow = "--flow 1L/s") =>
        Terminal.Suft3D(["analyze", scratch.PathOf("raw.csv"), "--json", .. CommandLineParser.SplitCommandLine($"{flow} {options}")]);

    private JsonNode Analyze(string options)
    {
        Outcome outcome = Run(options);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return JsonNode.Parse(outcome.Output)!;
    }
}
