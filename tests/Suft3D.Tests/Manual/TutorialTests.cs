using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Suft3D.Tests.Manual;

public class TutorialTests
{
    /// <summary>Saves each file, and runs each command, as the page says. The output that it quotes is a snapshot, which keeps the page true.</summary>
    [Theory]
    [InlineData("chalk-column")]
    [InlineData("gmsh-site")]
    [InlineData("tracer-curve")]
    public void SnapshotOfATutorial(string name)
    {
        using var scratch = new Scratch();
        (string said, int checks) = ("", 0);
        foreach (Block block in ManualPage.Blocks($"docs/tutorials/{name}.md"))
        {
            if (Regex.Match(block.Lead, "as `([^`]+)`:$") is { Success: true } file)
            {
                scratch.Write(file.Groups[1].Value, block.Text);
                if (block.Language == "geo")
                {
                    Optional.Gmsh();
                }
            }
            else if (block.Language == "sh")
            {
                said = string.Concat(
                    block.Text.Split('\n').Where(line => line.StartsWith("suft3d ", StringComparison.Ordinal)).Select(line => Run(scratch, line))
                );
            }
            else
            {
                Assert.All(block.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.Contains(line, said));
                checks++;
            }
        }

        Assert.InRange(checks, 2, int.MaxValue);
    }

    [Fact]
    public void EveryLinkOfTheManualLeadsToAFile()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)];
        Assert.Empty(
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]+)[^)]*\)").Select(match => match.Groups[1].Value)
            where !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link))
            select $"{page}: {link}"
        );
    }

    private static string Run(Scratch scratch, string line)
    {
        string[] arguments = [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line).Skip(1)];
        using Process process = Process.Start(
            new ProcessStartInfo(Repository.Program, arguments)
            {
                WorkingDirectory = scratch.PathOf(""),
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Outcome outcome = Terminal.Finish(process);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome.Output + outcome.Messages;
    }
}
