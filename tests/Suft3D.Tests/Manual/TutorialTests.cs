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
    [InlineData("catchment")]
    [InlineData("nitrate")]
    [InlineData("pumping-test")]
    [InlineData("python")]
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
            else if (block.Text.StartsWith("python3 ", StringComparison.Ordinal))
            {
                said = RunScript(scratch, block.Text.Trim());
            }
            else if (block.Language == "sh")
            {
                said = string.Concat(
                    block.Text.Split('\n').Where(line => line.StartsWith("suft3d ", StringComparison.Ordinal)).Select(line => Run(scratch, Repository.Program, line))
                );
            }
            else
            {
                Assert.All(block.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.Contains(line, said));
                checks++;
            }
        }

        Assert.NotEqual(0, checks);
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

    /// <summary>The script finds this build on its path, under the installed tool's name.</summary>
    private static string RunScript(Scratch scratch, string line)
    {
        Optional.Require(!OperatingSystem.IsWindows(), "symbolic links");
        File.CreateSymbolicLink(scratch.PathOf("suft3d"), Repository.Program);
        return Run(scratch, Optional.Program("Python", "python3"), line);
    }

    private static string Run(Scratch scratch, string program, string line)
    {
        string[] arguments = [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line).Skip(1)];
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = scratch.PathOf(""),
                Environment = { ["PATH"] = $"{scratch.PathOf("")}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}" },
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Outcome outcome = Terminal.Finish(process);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome.Output + outcome.Messages;
    }
}
