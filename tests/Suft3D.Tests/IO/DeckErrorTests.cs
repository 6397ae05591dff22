using Suft3D.IO;

namespace Suft3D.Tests.IO;

public class DeckErrorTests
{
    public const string Deck = """
        version: 1
        units: {time: d}
        mesh: {box: {x: [0, 1], y: [0, 1], z: {from: 0, to: 2, cells: 10}}}
        materials:
          soil:
            conductivity: 0.25 m/d
            retention: {model: van-genuchten, theta_r: 0.078, theta_s: 0.43, alpha: 3.6, n: 1.56}
        flow:
          mode: transient
          initial: {water_table: 0.5}
          boundaries:
            rain: {where: top, flux: {steps: [[0, 0.01], [1.5, 0]]}}
            base: {where: bottom, head: 0.5}
        solutes: {salt: {inflow: {rain: 1}}}
        time: {end: 2}
        output: {points: {p: [0.5, 0.5, 1.8]}}
        """;

    [Theory]
    [InlineData("conductivity:", "conductivty:", 6, "materials.soil.conductivty: unknown key. The nearest is 'conductivity'")]
    [InlineData("0.25 m/d", "3 m", 6, "the unit 'm' has the wrong dimension; this is a length/time")]
    [InlineData("0.25 m/d", "0,25 m/d", 6, "write decimals with a point")]
    [InlineData("0.25 m/d", "3 furlongs/d", 6, "is not a known unit")]
    [InlineData("0.25 m/d", "-1", 6, "must be at least")]
    [InlineData("0.25 m/d", ".nan", 6, "expected a number")]
    [InlineData("0.25 m/d", "[[1, 2, 0], [2, 1, 0], [0, 0, 1]]", 6, "positive definite")]
    [InlineData("n: 1.56", "n: 1", 7, "retention.n: must be above 1")]
    [InlineData("n: 1.56", "n: 1,56", 7, "write decimals with a point")]
    [InlineData("theta_r: 0.078", "theta_r: 0.43", 7, "theta_r: must be below theta_s")]
    [InlineData("van-genuchten", "van-genukten", 7, "The nearest is 'van-genuchten'")]
    [InlineData("alpha: 3.6, ", "", 7, "the key 'alpha' is missing")]
    [InlineData("transient", "steady", 10, "flow.initial: it has no effect, because the flow is steady")]
    [InlineData("where: top", "where: tops", 12, "The nearest is 'top'")]
    [InlineData("where: top", "where: {group: top, x: [5, 6]}", 12, "it matches no boundary face")]
    [InlineData("[1.5, 0]", "[0, 0]", 12, "times must rise")]
    [InlineData("head: 0.5", "head: 0.5, seepage: true", 13, "cannot be given together with 'head'")]
    [InlineData("base:", "rain:", 13, "the key 'rain' is given twice; the first is on line 12")]
    [InlineData("inflow: {rain", "inflow: {rein", 14, "The nearest is 'rain'")]
    [InlineData("1.8]", "2.1]", 16, "output.points.p: it lies outside the mesh")]
    [InlineData("version: 1", "version: 2", 1, "this program reads version 1")]
    [InlineData("  mode:", "\tmode:", 9, "indent with spaces, not tabs")]
    [InlineData("{end: 2}", "{end: 2024-03-01}", 15, "a date needs the run's own date, time.start")]
    [InlineData("cells: 10", "cells: 1e9", 3, "the limit of 1,000,000")]
    [InlineData("x: [0, 1], y: [0, 1]", "x: &x {from: 0, to: 1, cells: 90000}, y: *x", 3, "the limit is 30,000,000")]
    [InlineData("output: {", "output: {series: {every: 1e-9}, ", 16, "the limit is 2,000,000")]
    [InlineData("output: {", "output: {fields: {every: 1 s}, ", 16, "the limit is 100,000")]
    public void BadInputGivesFileLineAndCauseBeforeAnythingIsWritten(string good, string bad, int line, string cause)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("deck.yaml", Deck.Replace(good, bad));
        Outcome outcome = Terminal.Suft3D("run", path, "-o", scratch.PathOf("out"));
        Assert.Equal(2, outcome.Code);
        Assert.StartsWith($"error: {path}:{line}: ", outcome.Messages);
        Assert.Contains(cause, outcome.Messages);
        Assert.False(Directory.Exists(scratch.PathOf("out")));
    }

    [Fact]
    public void SizeNestingAndAliasesHaveLimits()
    {
        string aliases = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 25).Select(k => $"a{k}: &a{k} [*a{k - 1}, *a{k - 1}, *a{k - 1}]\n"));
        Assert.Contains("aliases expanded", Refusal(aliases));
        Assert.Contains("nested more deeply", Refusal($"title: {new string('[', 100_000)}"));
        Assert.Contains("larger than the limit of 8 MiB", Refusal(Deck + new string('\n', Limits.DeckBytes)));
        Assert.Contains("includes itself", Refusal("include: deck.yaml"));

        static string Refusal(string deck) => Assert.Throws<InputException>(() => Trial.Read(deck)).Message;
    }

    [Theory]
    [InlineData("run")]
    [InlineData("run", "no such deck.yaml")]
    [InlineData("run", "deck.yaml", "--threads", "0")]
    [InlineData("walk")]
    public void AMisusedCommandExitsWithTwo(params string[] arguments)
    {
        Outcome outcome = Terminal.Suft3D(arguments);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.NotEmpty(outcome.Messages);
    }
}
