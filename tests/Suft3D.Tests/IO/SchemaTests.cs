using System.Text.Json.Nodes;
using Json.Schema;
using Suft3D.IO.Decks.Syntax;

namespace Suft3D.Tests.IO;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(Terminal.Succeed("schema").Output);

    [Fact]
    public void EveryExampleIsValid()
    {
        string[] decks =
        [
            .. Directory
                .GetFiles(Repository.PathOf("cases"), "*.yaml", SearchOption.AllDirectories)
                .Where(path => File.ReadAllText(path).Contains("\ntitle:")),
        ];
        Assert.InRange(decks.Length, 30, int.MaxValue);
        Assert.DoesNotContain(decks, deck => !IsValid(File.ReadAllText(deck)));
        Assert.True(IsValid(DeckErrorTests.Deck) && IsValid(StochasticDeckTests.Deck));
    }

    [Theory]
    [InlineData("conductivity:", "conductivty:")]
    [InlineData("0.25 m/d", "fast")]
    [InlineData("0.25 m/d", "0,25 m/d")]
    [InlineData("0.25 m/d", "-1")]
    [InlineData("n: 1.56", "n: 0.9")]
    [InlineData(", n: 1.56", "")]
    [InlineData("van-genuchten", "van-gogh")]
    [InlineData("van-genuchten", "gardner")]
    [InlineData("mode: transient", "mode: fast")]
    [InlineData("cells: 10", "cells: 10.5")]
    [InlineData("time: {end: 2}", "")]
    public void AMistakeIsCaught(string good, string bad) => Assert.False(IsValid(DeckErrorTests.Deck.Replace(good, bad)));

    [Fact]
    public void APresetsLawNeedsNoModel() =>
        Assert.True(IsValid("version: 1\nmesh: {box: {z: [0, 1]}}\nmaterials: {soil: {preset: loam, retention: {n: 1.6}}}\ntime: {end: 1}"));

    [Fact]
    public void ADeckThatIncludesAnotherMayBeAPart()
    {
        Assert.True(IsValid("include: site.yaml\nmaterials: {soil: {retention: {n: 2}}, clay: null}"));
        Assert.False(IsValid("include: site.yaml\nmaterials: {soil: {retension: {n: 2}}}"));
    }

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(System.Text.Json.JsonSerializer.SerializeToElement(AsJson(new YamlReader(yaml, "deck.yaml").Read()))).IsValid;

    /// <summary>As an editor reads YAML.</summary>
    private static JsonNode? AsJson(DeckNode node) =>
        node switch
        {
            DeckMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, AsJson(entry.Value)))),
            DeckList list => new JsonArray([.. list.Items.Select(AsJson)]),
            DeckScalar { Text: { } text } => double.TryParse(text, System.Globalization.NumberStyles.Float, null, out double number) ? number
            : bool.TryParse(text, out bool truth) ? truth
            : (JsonNode)text,
            _ => null,
        };
}
