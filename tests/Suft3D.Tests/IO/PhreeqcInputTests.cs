namespace Suft3D.Tests.IO;

public sealed class PhreeqcInputTests : IDisposable
{
    private const string Water = "SOLUTION 1\n pH 7.3\n Ca 2\n C 4.2\n";

    private readonly Scratch scratch = new();

    /// <summary>The same water enters as is there, so it stays as it was written: 2 mmol of calcium in a kilogram, which fills 1.003 L.</summary>
    [Theory]
    [InlineData("anions.pqi", -1)]
    [InlineData("cations.pqi", 1)]
    [InlineData("sub/include.pqi", 1)]
    public void AWaterIsCarriedWhateverItsImbalanceOfCharge(string input, int sign)
    {
        Assert.Equal(0, Run(Repository.PathOf($"tests/Faults/formats/{input}")).Code);
        Expect.Near(2 * 40.08, Last("p.Ca"), 0.005);
        Assert.Equal(sign, Math.Sign(Last("p.Charge")));
    }

    [Theory]
    [InlineData("title=grid")]
    [InlineData("particles={count: 50, mixing: 0.5}")]
    public void AReactionTemperatureIsApplied(string carrier)
    {
        Assert.Equal(0, Run(Repository.PathOf("tests/Faults/formats/reaction-temperature.pqi"), carrier).Code);
        Assert.Equal(10, Last("p.temp(C)"), 1e-9);
    }

    [Fact]
    public void AReactionPressureIsApplied()
    {
        RunText($"{Water}REACTION_PRESSURE 1-3; 20 # atm\nEND\nSELECTED_OUTPUT; -reset false\nUSER_PUNCH; -headings atm; 10 PUNCH PRESSURE");
        Assert.Equal(20, Last("p.atm"), 1e-9);
    }

    [Theory]
    [InlineData("REACTION 1\n CaCl2 1\n 0.001", "in.pqi:5: REACTION 1 acts by steps")]
    [InlineData("mix\n 1 0.5", "in.pqi:5: MIX 1 acts by steps")]
    [InlineData("REACTION_TEMPERATURE 1\n 10 40 in 4 steps", "in.pqi:5: REACTION_TEMPERATURE needs just one value")]
    [InlineData("INCLUDE$ absent.inc", "in.pqi:5: INCLUDE$ names 'absent.inc', and there is no such file")]
    [InlineData("INCLUDE$ in.pqi", "in.pqi:5: more than 64 files are included")]
    public void WhatCannotBeAppliedIsRefusedWithItsLine(string block, string message)
    {
        Outcome outcome = RunText($"{Water}{block}\nEND\n");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Messages);
    }

    [Fact]
    public void AReactionMayPrepareAWater()
    {
        RunText($"{Water}REACTION 1\n CaCl2 1\n 0.001\nSAVE solution 1\nEND\n");
        Expect.Near(3 * 40.08, Last("p.Ca"), 0.005);
    }

    /// <summary>Run by PHREEQC, this block would flush solution 1 away before the model starts.</summary>
    [Fact]
    public void PhreeqcsOwnTransportIsPassedOverWithAWarning()
    {
        Outcome outcome = RunText($"SOLUTION 0\n{Water}END\nTRANSPORT\n -cells 1\n -shifts 5\nEND\n");
        Assert.Contains("in.pqi:7: TRANSPORT is passed over", outcome.Messages);
        Expect.Near(2 * 40.08, Last("p.Ca"), 0.005);
    }

    [Fact]
    public void WatersOfTwoTemperaturesAreWarnedOf() =>
        Assert.Contains("10 to 25 °C, but heat is not carried", RunText($"{Water}SOLUTION 2\n temp 10\nEND\n", "reactions.r.inflow.inlet=2").Messages);

    public void Dispose() => scratch.Dispose();

    private Outcome RunText(string input, string setting = "title=text") => Run(scratch.Write("in.pqi", input), setting);

    private Outcome Run(string input, string setting = "title=file") =>
        Optional.TryWithPhreeqc(
            "run",
            Repository.PathOf("tests/Faults/formats/phreeqc.yaml"),
            "--set",
            $"reactions.r.input={input}",
            "--set",
            setting,
            "-o",
            scratch.PathOf("out")
        );

    private double Last(string column) => ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"))[column][^1];
}
