using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Suft3D.Tests.Cli;

/// <summary>The program as a process: under signals, limits and locales.</summary>
public sealed class ProcessFaultTests : IDisposable
{
    private static readonly string Deck = Repository.PathOf("tests/Faults/formats/output-faults.yaml");

    private readonly Scratch scratch = new();

    public ProcessFaultTests() => Optional.Require(OperatingSystem.IsLinux(), "Linux's signals and devices");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ALogOnAFullDiskCostsNoResults()
    {
        Assert.Equal(0, InShell("\"$@\" 2>/dev/full", "run", Deck, "-o", scratch.PathOf("out")).Code);
        Assert.Equal("finished", (string?)ExpectedValues.ReadSummary(scratch.PathOf("out"))["status"]);
    }

    [Fact]
    public void OutputOnAFullDiskIsAnError()
    {
        Outcome outcome = InShell("\"$@\" >/dev/full", "schema");
        Assert.Equal(1, outcome.Code);
        Assert.StartsWith("error: No space left", outcome.Messages);
    }

    /// <summary>The runtime's own protection of its code uses a large file in memory, which the limit would stop first.</summary>
    [Fact]
    public void ALimitOnTheSizeOfFilesIsReported()
    {
        Outcome outcome = InShell("ulimit -f 20; DOTNET_EnableWriteXorExecute=0 \"$@\"", "run", Deck, "-o", scratch.PathOf("out"));
        Assert.Equal(1, outcome.Code);
        Assert.Contains("(ulimit -f)", outcome.Messages);
    }

    [Fact]
    public void RedirectedOutputIsUtf8InAnyLocale()
    {
        InShell($"LC_ALL=en_US.ISO-8859-1 \"$@\" >'{scratch.PathOf("schema.json")}'", "schema");
        byte[] bytes = File.ReadAllBytes(scratch.PathOf("schema.json"));
        Assert.True(System.Text.Unicode.Utf8.IsValid(bytes) && bytes.Any(value => value > 127));
        Assert.NotNull(JsonNode.Parse(bytes));
    }

    /// <summary>A loop of links fails as a read-only disk does, with an error that is neither a lock nor a refusal of access.</summary>
    [Fact]
    public void AFolderThatCannotBeWrittenIsNotTakenForABusyOne()
    {
        string list = scratch.PathOf("out/.suft3d-files");
        Directory.CreateDirectory(scratch.PathOf("out"));
        File.CreateSymbolicLink(list, list);
        Assert.Contains("results cannot be written here", Terminal.Suft3D("run", Deck, "-o", scratch.PathOf("out")).Messages);
    }

    /// <summary>A dropped terminal sends HUP twice, and <c>timeout</c> sends TERM twice.</summary>
    [Theory]
    [InlineData("HUP")]
    [InlineData("TERM")]
    public void ASignalThatComesTwiceSavesTheRunWithItsNotices(string signal)
    {
        string[] command = ["run", Repository.PathOf("tests/Faults/formats/resume-loses-notices.yaml"), "-o", scratch.PathOf("out")];
        using Process run = Terminal.Start("env", [$"--default-signal={signal}", Repository.Program, .. command, "--set", "solver.max_step=0.002"]);
        SpinWait.SpinUntil(() => File.Exists(scratch.PathOf("out/fields_00000.vtu")) || run.HasExited);
        Terminal.Call("sh", "-c", $"kill -{signal} {run.Id}; kill -{signal} {run.Id}");
        Outcome stopped = Terminal.Finish(run);
        Assert.Equal(130, stopped.Code);

        string notice = stopped.Messages.Split('\n').First(line => line.StartsWith("notice: ", StringComparison.Ordinal) && line.Contains("dry"))["notice: ".Length..];
        Assert.DoesNotContain("no checkpoint", Terminal.Succeed([.. command, "--resume"]).Messages);
        Assert.Single(ExpectedValues.ReadSummary(scratch.PathOf("out"))["notices"]!.AsArray(), kept => (string?)kept == notice);
    }

    /// <summary>The rate never returns once time has passed, and nothing can cancel PHREEQC.</summary>
    [Fact]
    public void CtrlCEndsARunThatPhreeqcHolds()
    {
        string input = scratch.Write(
            "endless.pqi",
            "RATES\nStuck\n-start\n10 IF TOTAL_TIME > 100 THEN GOTO 10\n20 SAVE 0\n-end\nSOLUTION 1\nEND\nKINETICS 1\nStuck\n-formula CaCl2 1\nEND\n"
        );
        string[] command = ["run", Repository.PathOf("tests/Faults/formats/phreeqc.yaml"), "--set", $"reactions.r.input={input}", "-o", scratch.PathOf("out")];
        using Process run = Terminal.Start("env", ["--default-signal=INT", Repository.Program, .. command], Optional.Phreeqc());
        SpinWait.SpinUntil(() => File.Exists(scratch.PathOf("out/fields_00000.vtu")) || run.HasExited);
        Terminal.Call("sh", "-c", $"sleep 1; kill -INT {run.Id}");
        Assert.Equal(130, Terminal.Finish(run).Code);
    }

    private static Outcome InShell(string script, params string[] arguments) => Terminal.Run("sh", ["-c", script, "sh", Repository.Program, .. arguments]);
}
