using System.Text.Json.Nodes;

namespace Suft3D.Verification.Ranks;

[Collection(nameof(Mpiexec))]
public class AcceptanceOnRanksTests
{
    /// <summary>As a share of the highest concentration.</summary>
    private const double Rounding = 1e-9;

    public static TheoryData<string> MeshCases =>
        [
            .. from folder in Directory.GetDirectories(Repository.PathOf("cases/acceptance")).Order()
            let name = Path.GetFileName(folder)
            where name != "capture-zones" && File.ReadLines(Path.Combine(folder, "deck.yaml")).Any(line => line.StartsWith("mesh:", StringComparison.Ordinal))
            select name,
        ];

    [Theory]
    [MemberData(nameof(MeshCases))]
    [Verifies("Ranks", "The decks in `cases/acceptance` that have a mesh and no capture zones, on 2 ranks", "Each one's `expected.csv`")]
    public void ACaseMatchesItsIndependentAnswerOnTwoRanks(string name) => Check(Repository.PathOf($"cases/acceptance/{name}"), 2);

    [Fact]
    public void SoDoesRainOnBlocks() => Check(Optional.Shared("acceptance/rain-on-blocks"), 2);

    [Theory]
    [InlineData("karst-pipe", 3)]
    [InlineData("henry", 3, Explicit = true)]
    [InlineData("sloping-water-table", 3)]
    [InlineData("fault-barrier", 4)]
    [InlineData("narrow-well", 4)]
    [InlineData("strip-source", 4, Explicit = true)]
    [Verifies("Ranks", "Some of them on 3 and 4 ranks", "Each one's `expected.csv`")]
    public void ACaseMatchesItOnMoreRanks(string name, int ranks) => Check(Repository.PathOf($"cases/acceptance/{name}"), ranks);

    private static void Check(string folder, int ranks)
    {
        using var scratch = new Scratch();
        Mpiexec.Succeed(ranks, ["run", Path.Combine(folder, "deck.yaml"), "-o", scratch.PathOf("out")]);
        Assert.Empty(ExpectedValues.Misses(Path.Combine(folder, "expected.csv"), scratch.PathOf("out")));
        JsonNode summary = ExpectedValues.ReadSummary(scratch.PathOf("out"));
        Assert.Equal(ranks, (int)summary["ranks"]!);
        Assert.InRange((double)summary["water_balance_error"]!, 0, 1e-6);
        foreach ((_, JsonNode? solute) in summary["solutes"]?.AsObject() ?? [])
        {
            Assert.InRange((double)solute!["balance_error"]!, 0, 1e-6);
            Assert.InRange((double)solute["min"]!, -Rounding * (double)solute["max"]!, (double)solute["max"]!);
        }
    }
}
