using System.Text.Json.Nodes;
using Suft3D.Testing.Sweep;

namespace Suft3D.Verification.Ranks;

/// <summary>Ranks against one machine, on features that the acceptance cases do not combine. The two differ by the solvers' tolerances.</summary>
[Collection(nameof(Mpiexec))]
public sealed class AgreementTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>One rank of seed 6 has no fracture. 1013 has density and a pipe, and 2027 fissures, a river and a well too.</summary>
    [Theory]
    [InlineData(6)]
    [InlineData(1013, Explicit = true)]
    [InlineData(2027)]
    [Verifies("Ranks", "Seeded decks that combine features, on 2 ranks", "The same on one machine")]
    public void ADeckOfTheSweepGivesTheSameResults(int seed)
    {
        string text = new RandomDeck(seed).Text;
        Compare(2, 0.01, [scratch.Write("deck.yaml", text), .. text.Contains("capture:") ? ["--set", "capture=null"] : Array.Empty<string>()]);
    }

    [Theory(Explicit = true)]
    [InlineData("bovenistier/kcl-coarse.yaml", 3)]
    [InlineData("sinkhole/deck.yaml", 2)]
    [Verifies("Ranks", "Bovenistier's wells on 3 ranks, and a cave across 2", "The same on one machine")]
    public void AnExampleGivesTheSameResults(string deck, int ranks) => Compare(ranks, 0.01, [Repository.PathOf($"cases/{deck}")]);

    /// <summary>The worst case that is known. Its steady state depends a little on the iterations that found it, and its front is steep.</summary>
    [Fact(Explicit = true)]
    [Verifies("Ranks", "Bovenistier with dual permeability, on 3 ranks", "The same on one machine")]
    public void DualPermeabilityGivesNearlyTheSameResults() => Compare(3, 0.05, [Repository.PathOf("cases/bovenistier/kcl-dual.yaml")]);

    /// <summary>Its spring takes a seventieth of the rain, and is the column that differs most. The bound is the default flow tolerance.</summary>
    [Fact(Explicit = true)]
    [Verifies("Ranks", "A small spring beside large flows, on 2 ranks", "The same on one machine")]
    public void ASmallFlowIsTheSameWithinTheSolversTolerance() => Compare(2, 0.02, [Hillside.Deck]);

    [Fact]
    public void AMeshFromAMapGivesTheSameResults() =>
        Compare(
            2,
            0.01,
            [
                Hillside.Deck,
                "--set",
                "mesh={layered: {boundary: {polygon: [[0, 0], [48, 0], [48, 4], [0, 6]]}, cell_size: 2, layers: {all: {top: 4, cells: 4}}, bottom: 0}}",
                "--set",
                "flow.boundaries.river.where={line: [[48, 0], [48, 4]]}",
                "--set",
                Hillside.Tighter,
            ]
        );

    [Fact]
    public void AMeshFromAFileGivesTheSameResults()
    {
        Optional.Gmsh();
        Compare(2, 0.01, [Repository.PathOf("cases/gmsh-site/spill.yaml")]);
    }

    [Fact]
    public void AColumnStaysOnOneRankAndSaysSo()
    {
        string[] column = ["--set", "mesh.box={z: {from: 0, to: 1, cells: 20}}", "--set", "output.points={p: [0.8]}"];
        Outcome outcome = Mpiexec.Succeed(2, ["run", Repository.PathOf("cases/acceptance/celia/deck.yaml"), .. column, "-o", scratch.PathOf("out")]);
        Assert.Contains("the busiest of 2 ranks has 100 %", outcome.Messages);
    }

    private void Compare(int ranks, double share, string[] deck)
    {
        Mpiexec.Succeed(ranks, Command("ranks"));
        Terminal.Succeed(Command("alone"));
        SameResults.Within(share, scratch.PathOf("alone"), scratch.PathOf("ranks"));
        Assert.Equal(Notices("alone"), Notices("ranks"));
        JsonArray loads = ExpectedValues.ReadSummary(scratch.PathOf("ranks"))["rank_loads"]!.AsArray();
        Assert.Equal(ranks, loads.Count(load => (int)load!["nodes"]! > 0));

        string[] Command(string folder) => ["run", .. deck, "-o", scratch.PathOf(folder)];

        string[] Notices(string folder) => [.. ExpectedValues.ReadSummary(scratch.PathOf(folder))["notices"]!.AsArray().Select(notice => (string)notice!).Order()];
    }
}
