namespace Suft3D.Verification;

/// <summary>Each <c>expected.csv</c> says where its independent answer comes from.</summary>
public class AcceptanceTests
{
    public static TheoryData<string> Cases =>
        [.. Directory.GetDirectories(Repository.PathOf("cases/acceptance")).Select(folder => Path.GetFileName(folder)).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    [Verifies("Default settings", "The decks in `cases/acceptance`", "Each one's `expected.csv`")]
    public void ACaseMatchesItsIndependentAnswer(string name)
    {
        using var scratch = new Scratch();
        string folder = Repository.PathOf($"cases/acceptance/{name}");
        Terminal.Succeed("run", Path.Combine(folder, "deck.yaml"), "-o", scratch.PathOf("out"), "--threads", "1");
        Assert.Empty(ExpectedValues.Misses(Path.Combine(folder, "expected.csv"), scratch.PathOf("out")));
    }
}
