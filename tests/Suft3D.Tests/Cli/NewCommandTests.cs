using System.Text.RegularExpressions;
using Suft3D.IO.Decks;

namespace Suft3D.Tests.Cli;

public sealed class NewCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Some examples need what is not ours to ship: weather and heads, and PhreeqcRM.</summary>
    [Fact]
    public void EveryExampleComesWithTheFilesThatItNeeds()
    {
        string[] examples = [.. Terminal.Succeed("new").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')[0])];
        Assert.Superset(
            Directory.GetDirectories(Repository.PathOf("cases")).Select(folder => Path.GetFileName(folder)).Except(["acceptance"]).ToHashSet(),
            examples.ToHashSet()
        );
        foreach (string example in examples.Except(["nitrate", "malm-karst", "calcite-column", "cation-exchange"]))
        {
            Terminal.Succeed("new", example, scratch.PathOf(example));
            Assert.NotNull(
                DeckReader
                    .Read(Directory.GetFiles(scratch.PathOf(example), "*.yaml").Order().First(path => File.ReadAllText(path).Contains("\ntitle:")))
                    .Model
            );
        }
    }

    [Fact]
    public void AUsersEditsAreKeptUnlessForced()
    {
        string edited = scratch.Write("site/kcl.yaml", "mine");
        Assert.Equal(2, Terminal.Suft3D("new", "bovenistier", scratch.PathOf("site")).Code);
        Assert.Equal([edited], Directory.GetFiles(scratch.PathOf("site")));
        Terminal.Succeed("new", "bovenistier", scratch.PathOf("site"), "--force");
        Assert.Equal(File.ReadAllText(Repository.PathOf("cases/bovenistier/kcl.yaml")), File.ReadAllText(edited));
    }

    [Fact]
    public void AnUnknownExampleGetsTheNearest() =>
        Assert.Contains("The nearest is 'bovenistier'", Terminal.Suft3D("new", "bovenister", scratch.PathOf("site")).Messages);

    [Fact]
    public void EveryCommandsHelpHasAnExample()
    {
        string[] commands =
        [
            .. Regex
                .Matches(Terminal.Succeed("--help").Output.Split("Commands:")[1], "^  ([a-z-]+)", RegexOptions.Multiline)
                .Select(match => match.Groups[1].Value),
        ];
        Assert.InRange(commands.Length, 13, int.MaxValue);
        Assert.All(commands, command =>
            Assert.Matches($@"Example:\s+suft3d\s+{command}(.|\n)*Usage:\s+suft3d {command}", Terminal.Succeed(command, "--help").Output)
        );
    }
}
