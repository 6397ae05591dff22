using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Suft3D.Verification.Ranks;

[Collection(nameof(Mpiexec))]
public sealed class FaultsOnRanksTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string[] Command => ["run", Hillside.Deck, "--set", Hillside.Tighter, "-o", scratch.PathOf("out")];

    public void Dispose() => scratch.Dispose();

    /// <summary>Only one rank can see the last fault.</summary>
    [Theory]
    [InlineData("particles={count: 100}", "particles cannot be shared among ranks")]
    [InlineData("capture={zone: {well: pump}}", "capture zones cannot be shared among ranks")]
    [InlineData("output.points.q=[4, 2, 30]", "output.points.q")]
    public void BadInputIsReportedOnceAndNothingIsWritten(string setting, string cause)
    {
        ExpectError(2, cause, Mpiexec.Run(2, [.. Command, "--set", setting]));
        Assert.False(Directory.Exists(scratch.PathOf("out")));
    }

    [Theory]
    [InlineData("SUFT3D_PETSC", "needs PETSc.*apt install libpetsc")]
    [InlineData("SUFT3D_METIS", "needs METIS.*apt install libmetis5")]
    public void AMissingLibraryIsNamedWithItsPackage(string variable, string cause) => ExpectError(2, cause, Mpiexec.Run(2, Command, (variable, scratch.PathOf("none.so"))));

    [Fact]
    public void ARunOnOneMachineNeedsNoLibrary()
    {
        (string, string)[] missing = [.. ((string[])["MPI", "PETSC", "METIS"]).Select(name => ($"SUFT3D_{name}", scratch.PathOf("none.so")))];
        Assert.Equal(0, Terminal.Run(Repository.Program, Command, missing).Code);
    }

    [Fact]
    public void ALauncherOfAnotherMpiIsToldApart()
    {
        Mpiexec.RequirePetsc();
        ExpectError(2, "built on Open MPI.*mpiexec.openmpi", Terminal.OnTwoRanks(["mpiexec.mpich"], Command));
    }

    [Fact]
    public void AFailedStepEndsEveryRankAndKeepsTheLastGoodState()
    {
        string deck = scratch.Write(
            "deck.yaml",
            """
            version: 1
            units: {time: d}
            mesh: {box: {x: {from: 0, to: 8, cells: 8}, z: {from: 0, to: 1, cells: 4}}}
            materials: {sand: {preset: sand}}
            flow: {mode: transient, initial: {water_table: 0.5}, boundaries: {drawn: {where: xmax, flux: {steps: [[0, 0], [1, -100]]}}}}
            time: {end: 2}
            """
        );
        Outcome outcome = Mpiexec.Run(2, ["run", deck, "-o", scratch.PathOf("out")]);
        ExpectError(1, "the run failed at time 1", outcome);
        Assert.Contains("worst at (8, 0, 1) m", outcome.Messages);
        Assert.Equal("failed", (string?)ExpectedValues.ReadSummary(scratch.PathOf("out"))["status"]);
        Assert.True(File.Exists(scratch.PathOf("out/run.checkpoint")));
    }

    /// <summary>A folder stands in the way of a later file, and fails its writing as a full disk does.</summary>
    [Fact]
    public void AFileThatCannotBeWrittenEndsEveryRankAndTheRunResumes()
    {
        using Process run = StartAndWait(2);
        Directory.CreateDirectory(scratch.PathOf("out/fields_00004.1.vtu"));
        ExpectError(1, @"fields_00004\.1\.vtu(?!.*on rank)", Terminal.Finish(run));
        Directory.Delete(scratch.PathOf("out/fields_00004.1.vtu"));
        Resume(1);
    }

    /// <summary>A scheduler signals the ranks themselves. One is enough.</summary>
    [Theory]
    [InlineData("TERM", 3, 2)]
    [InlineData("KILL", 2, 2)]
    public void AStoppedRankEndsThemAllAndTheRunResumes(string signal, int ranks, int later)
    {
        using Process run = StartAndWait(ranks);
        Outcome stopped = StopLastRank(run, signal);
        Assert.Equal(signal == "TERM" ? 130 : 137, stopped.Code);
        Assert.Equal(signal == "TERM" ? 1 : 0, Regex.Count(stopped.Messages, "Interrupted at time .* and saved"));
        Resume(later);
    }

    /// <summary>The calcite that was dissolved before the stop must stay so, or the front comes late.</summary>
    [Fact]
    public void PhreeqcsSolidsResumeOnAnotherNumberOfRanks()
    {
        string[] settings =
        [
            "mesh.box={x: {from: 0, to: 1, cells: 5}, z: {from: 0, to: 1, cells: 10}}",
            "flow.boundaries.inlet.where={x: [0, 0.4], z: [1, 1]}",
            "output={fields: {every: 0.5}, points: {upper: [0.2, 0.9], lower: [0.8, 0.1]}}",
        ];
        string[] command = ["run", Repository.PathOf("cases/calcite-column/deck.yaml"), .. settings.SelectMany(setting => (string[])["--set", setting]), "-o"];
        using Process run = Mpiexec.Start(2, [Repository.Program, .. command, scratch.PathOf("out")], Optional.Phreeqc());
        WaitForFields(run);
        Assert.Equal(130, StopLastRank(run, "TERM").Code);
        Mpiexec.Succeed(3, [.. command, scratch.PathOf("out"), "--resume"], Optional.Phreeqc());
        Optional.WithPhreeqc([.. command, scratch.PathOf("unbroken")]);
        SameResults.Within(0.01, scratch.PathOf("unbroken"), scratch.PathOf("out"));
    }

    [Fact]
    public void ARunOfOneMachineResumesOnRanks()
    {
        Mpiexec.RequirePetsc();
        using Process run = Terminal.Start(Repository.Program, [.. Command, "--checkpoint-every", "0"]);
        WaitForFields(run);
        run.Kill();
        Terminal.Finish(run);
        Resume(2);
    }

    [Fact]
    public void ACheckpointOfAnEarlierReleaseIsKeptForOneMachine()
    {
        string stored = Repository.PathOf("tests/Suft3D.Tests/Formats/checkpoint-1");
        string checkpoint = scratch.Write("out/run.checkpoint", File.ReadAllBytes(Path.Combine(stored, "run.checkpoint")));
        scratch.Write("out/.suft3d-files", "run.checkpoint\n");
        ExpectError(2, "Resume without mpiexec", Mpiexec.Run(2, ["run", Path.Combine(stored, "deck.yaml"), "-o", scratch.PathOf("out"), "--resume"]));
        Assert.True(File.Exists(checkpoint));
    }

    private static void ExpectError(int code, string cause, Outcome outcome)
    {
        Assert.Matches(cause, Assert.Single(outcome.Messages.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal)));
        Assert.Equal(code, outcome.Code);
    }

    private static Outcome StopLastRank(Process launcher, string signal)
    {
        string last = File.ReadAllText($"/proc/{launcher.Id}/task/{launcher.Id}/children").Trim().Split(' ')[^1];
        Terminal.Call("sh", "-c", $"kill -{signal} {int.Parse(last)}");
        return Terminal.Finish(launcher);
    }

    private Process StartAndWait(int ranks)
    {
        Process run = Mpiexec.Start(ranks, [Repository.Program, .. Command, "--checkpoint-every", "0"]);
        WaitForFields(run);
        return run;
    }

    private void WaitForFields(Process run) =>
        SpinWait.SpinUntil(() => File.Exists(scratch.PathOf("out/fields_00001.pvtu")) || File.Exists(scratch.PathOf("out/fields_00001.vtu")) || run.HasExited);

    private void Resume(int ranks)
    {
        Outcome resumed = ranks == 1 ? Terminal.Succeed([.. Command, "--resume"]) : Mpiexec.Succeed(ranks, [.. Command, "--resume"]);
        Assert.DoesNotMatch("no checkpoint|already finished", resumed.Messages);
        Terminal.Succeed("run", Hillside.Deck, "--set", Hillside.Tighter, "-o", scratch.PathOf("unbroken"));
        SameResults.Within(0.01, scratch.PathOf("unbroken"), scratch.PathOf("out"));
        Assert.InRange((double)ExpectedValues.ReadSummary(scratch.PathOf("out"))["water_balance_error"]!, 0, 1e-6);
    }
}
