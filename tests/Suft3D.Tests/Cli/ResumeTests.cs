using System.Diagnostics;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Tests.Cli;

public sealed class ResumeTests : IDisposable
{
    private static readonly string Deck = Repository.PathOf("tests/Suft3D.Tests/Formats/checkpoint-1/deck.yaml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The larger mesh uses the iterative solvers and the active regions, whose state must be saved too.</summary>
    [Theory]
    [InlineData(2, "transient")]
    [InlineData(8, "transient")]
    [InlineData(8, "steady")]
    public void ARunResumedFromAnyStepRepeatsTheUnbrokenOne(int cells, string mode)
    {
        string[] steady =
        [
            "flow.mode=steady",
            "flow.initial=null",
            "flow.boundaries.surface.atmosphere.rain=0.01",
            "materials.loam.specific_storage=0",
        ];
        Model model = DeckReader.Read(Deck, [$"mesh.box.x.cells={cells}", $"mesh.box.y.cells={cells}", .. mode == "steady" ? steady : []]).Model;
        var saver = new StateSaver();
        RunResult unbroken = Simulation.Run(model, saver, cancellation: TestContext.Current.CancellationToken);
        Assert.All(saver.States.Chunk((saver.States.Count / (cells > 2 ? 4 : 20)) + 1), states =>
        {
            RunResult resumed = Simulation.Run(
                model,
                null,
                new RunOptions(1, new SavedState(states[^1].Arrays)),
                TestContext.Current.CancellationToken
            );
            Assert.Equal(unbroken.Series.Values, resumed.Series.Values);
            Assert.Equal(unbroken.Budget.Values, resumed.Budget.Values);
        });
    }

    [Fact]
    public void AResumedRunKeepsTheTimesOfItsObservations()
    {
        Model model = DeckReader.Read(Deck).Model;
        var saver = new StateSaver();
        RunResult unbroken = Simulation.Run(model with { SampleTimes = [9e3, 2e5] }, saver, cancellation: TestContext.Current.CancellationToken);
        var options = new RunOptions(1, new SavedState(saver.States[saver.States.Count / 2].Arrays));
        RunResult resumed = Simulation.Run(model, null, options, TestContext.Current.CancellationToken);
        Assert.Equal(unbroken.Series.Values, resumed.Series.Values);
        Assert.Equal(unbroken.Sampled!.Values, resumed.Sampled!.Values);
        Assert.Equal(2 * unbroken.Series.Columns.Count, resumed.Sampled.Values.Count - resumed.Series.Values.Count);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("KILL", 137)]
    public void AStoppedProgramResumesToTheSameFiles(string signal, int code)
    {
        Optional.Require(OperatingSystem.IsLinux(), "Linux's signals");
        string[] command = ["run", Deck, "--set", "time.end=30", "--set", "solver.max_step=0.01", "-o"];
        Terminal.Succeed([.. command, scratch.PathOf("unbroken")]);

        // A shell's background job inherits an ignored Ctrl-C, which `env` undoes.
        using Process run = Terminal.Start(
            "env",
            ["--default-signal=INT", Repository.Program, .. command, scratch.PathOf("broken"), "--checkpoint-every", "0"]
        );
        SpinWait.SpinUntil(() => File.Exists(scratch.PathOf("broken/fields_00002.vtu")) || run.HasExited);
        Terminal.Call("sh", "-c", $"kill -{signal} {run.Id}");
        Assert.Equal(code, Terminal.Finish(run).Code);

        Assert.DoesNotContain("no checkpoint", Terminal.Succeed([.. command, scratch.PathOf("broken"), "--resume"]).Messages);
        Assert.Equal(Contents("unbroken"), Contents("broken"));

        string[] Contents(string folder) =>
            [
                .. Directory
                    .GetFiles(scratch.PathOf(folder))
                    .Where(path => Path.GetExtension(path) is ".csv" or ".vtu" or ".pvd")
                    .Order()
                    .Select(File.ReadAllText),
            ];
    }

    [Theory]
    [InlineData(18, "time.end=3", "it has format version")]
    [InlineData(5000, "time.end=3", "the checkpoint is damaged")]
    [InlineData(-1, "time.end=4", "it was saved from another deck")]
    public void AWrongCheckpointIsRefusedAndKept(int damagedByte, string setting, string cause)
    {
        StoreCheckpoint(content => [.. content.Select((value, index) => (byte)(index == damagedByte ? ~value : value))]);
        Outcome outcome = Terminal.Suft3D("run", Deck, "-o", scratch.PathOf("out"), "--resume", "--set", setting);
        Assert.Contains(cause, outcome.Messages);
        Assert.Equal((2, true), (outcome.Code, File.Exists(scratch.PathOf("out/run.checkpoint"))));
    }

    private void StoreCheckpoint(Func<byte[], byte[]> change)
    {
        scratch.Write("out/run.checkpoint", change(File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(Deck)!, "run.checkpoint"))));
        scratch.Write("out/.suft3d-files", "run.checkpoint\n");
    }
}
