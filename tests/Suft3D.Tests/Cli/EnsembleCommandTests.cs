using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Suft3D.Tests.Cli;

public sealed class EnsembleCommandTests : IDisposable
{
    /// <summary>The flow through the column is its conductivity, so each statistic has an exact value.</summary>
    private const string Darcy = """
        version: 1
        mesh: {box: {z: [0, 0.5, 1]}}
        materials: {sand: {conductivity: 2, retention: {model: saturated, theta_s: 0.3}}}
        flow: {mode: steady, boundaries: {in: {where: top, head: 3}, out: {where: bottom, head: 2}}}
        time: {end: 10}
        output: {series: {every: 5}}
        ensemble:
          parameters:
            materials.sand.conductivity: {model: uniform, min: 1, max: 3}
          limits: {in.volume: 25}
        """;

    private const string Random = """
        version: 1
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 4, cells: 4}, z: {from: 0, to: 3, cells: 6}}}
        materials: {soil: {preset: loam, dispersivity: {longitudinal: 0.2}, heterogeneity: {model: gaussian, variance: 1, length: 1}}}
        flow:
          mode: transient
          initial: steady
          boundaries:
            rain: {where: top, atmosphere: {rain: {model: storms, frequency: 0.3, depth: 0.02}}}
            base: {where: bottom, pressure_head: 0}
        solutes: {dye: {releases: [{at: [2, 1], mass: 1}]}}
        particles: {count: 300}
        time: {end: 40}
        ensemble:
          members: 7
          parameters: {materials.soil.dispersivity.longitudinal: {model: log-normal, median: 0.2, sigma: 0.5}}
          limits: {base.dye.mass: {below: -0.1}}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("{model: uniform, min: 1, max: 3}", 2, 1.1, 0.25)]
    [InlineData("{model: log-uniform, min: 1, max: 4}", 2.1640, 1.0718, 0.3390)]
    [InlineData("{model: triangular, min: 1, mode: 1, max: 4}", 2, 1.0760, 0.25)]
    [InlineData("{model: normal, mean: 2, std: 0.5, min: 2}", 2.3989, 2.0314, 0.3173)]
    [InlineData("{model: log-normal, median: 2, sigma: 0.25}", 2.0635, 1.3257, 0.1860)]
    [InlineData("{model: choice, values: [1, 2, 300 cm/s]}", 2, 1, 0.3333)]
    public void StatisticsAreThoseOfTheDistribution(string distribution, double mean, double low, double above)
    {
        Terminal.Succeed(
            "ensemble",
            scratch.Write("deck.yaml", Darcy.Replace("{model: uniform, min: 1, max: 3}", distribution)),
            "--members",
            "1000",
            "--set",
            "output.fields=none",
            "-o",
            scratch.PathOf("out")
        );
        Dictionary<string, double[]> statistics = ExpectedValues.ReadColumns(scratch.PathOf("out/statistics.csv"));
        Expect.Near(mean, statistics["in.flow.mean"][^1], 0.04);
        Expect.Near(low, statistics["in.flow.p05"][^1], 0.05);
        Assert.Equal(above, statistics["in.volume.has_exceeded"][^1], 0.045);
        JsonNode limit = ExpectedValues.ReadSummary(scratch.PathOf("out"))["limits"]!["in.volume"]!;
        Assert.Equal(statistics["in.volume.exceeds"][^1], (double)limit["probability"]!);
    }

    [Fact]
    public void FieldsHaveTheMembersMeanVarianceAndExceedance()
    {
        string python = Optional.VtkPython();
        Run(
            Darcy,
            "--members",
            "20",
            "--set",
            "ensemble={parameters: {flow.boundaries.in.head: {model: uniform, min: 3, max: 5}}, limits: {head: 4}}"
        );
        double[] heads = [.. File.ReadLines(scratch.PathOf("out/members.csv")).Skip(1).Select(row => double.Parse(row.Split(',')[3]))];
        JsonNode ranges = JsonNode.Parse(
            Terminal.Call(python, Repository.PathOf("tests/Suft3D.Tests/IO/read_fields.py"), scratch.PathOf("out/fields.pvd"))
        )!["ranges"]!;
        Expect.SameCurve(
            [heads.Average(), MathNet.Numerics.Statistics.Statistics.Variance(heads), heads.Count(head => head > 4) / 20.0],
            ((string[])["mean", "variance", "exceeds"]).Select(name => (double)ranges[$"head.{name}"]![1]!),
            1e-9
        );
    }

    [Fact]
    public void TwoThreadsGiveTheSameBytesAsOne() => Assert.Equal(Statistics("--threads", "1"), Statistics("--threads", "2"));

    [Theory]
    [InlineData("mpiexec.mpich", "mpiexec.hydra")]
    [InlineData("mpiexec.openmpi", "orterun")]
    public void TwoRanksGiveTheSameBytesAsOneThread(params string[] launchers)
    {
        byte[] alone = Statistics("--threads", "1");
        Outcome outcome = Terminal.OnTwoRanks(launchers, "ensemble", scratch.PathOf("deck.yaml"), "-o", scratch.PathOf("ranks"));
        Assert.True(outcome.Code == 0, outcome.Messages);
        Assert.Contains("7 members, 2 at a time", outcome.Messages);
        Assert.Equal(alone, File.ReadAllBytes(scratch.PathOf("ranks/statistics.csv")));
    }

    [Theory]
    [InlineData("-n 1 RUN --threads 2 : -n 1 RUN --threads 1", 3)]
    [InlineData("-n 1 RUN --threads 1 : -n 1 RUN --threads 3", 4)]
    [InlineData("-pmi-port -n 2 RUN", 2)]
    public void RanksMayDifferInTheirThreadsAndInHowTheyAreStarted(string command, int workers)
    {
        string[] run = [Repository.Program, "ensemble", Repository.PathOf("tests/Faults/formats/ensemble.yaml"), "-o", scratch.PathOf("out")];
        string launcher = Optional.Program("MPI's mpiexec.mpich", "mpiexec.mpich", "mpiexec.hydra");
        Outcome outcome = Terminal.Run(launcher, [.. command.Split(' ').SelectMany(word => word == "RUN" ? run : [word])]);
        Assert.True(outcome.Code == 0, outcome.Messages);
        Assert.Contains($"8 members, {workers} at a time", outcome.Messages);
    }

    [Fact]
    public void ACalibrationSharesItsTrialsAmongRanks()
    {
        string deck = scratch.Write(
            "fit.yaml",
            Darcy
                + "\nobserved: {in.flow: {peak: 1.5}, in.volume: {peak: 15}}\ncalibration: {parameters: {materials.sand.conductivity: {}, flow.boundaries.in.head: {}}}"
        );
        Terminal.Succeed("calibrate", deck, "-o", scratch.PathOf("alone"), "--threads", "1");
        Outcome outcome = Terminal.OnTwoRanks(["mpiexec.mpich", "mpiexec"], "calibrate", deck, "-o", scratch.PathOf("ranks"));
        Assert.True(outcome.Code == 0, outcome.Messages);
        Assert.Equal(File.ReadAllText(scratch.PathOf("alone/calibration.json")), File.ReadAllText(scratch.PathOf("ranks/calibration.json")));
    }

    [Fact]
    public void BadInputUnderMpiIsSaidOnce()
    {
        Outcome outcome = Terminal.OnTwoRanks(
            ["mpiexec.mpich", "mpiexec"],
            "ensemble",
            scratch.Write("deck.yaml", Darcy.Replace("max: 3", "max: 0")),
            "-o",
            scratch.PathOf("out")
        );
        Assert.Equal(2, outcome.Code);
        Assert.Single(Regex.Matches(outcome.Messages, @"deck.yaml:9: .*max: must be above 1 m/s"));
    }

    [Fact]
    public void WithoutTheMpiLibraryItSaysHowToInstallIt()
    {
        Outcome outcome = Terminal.Run(
            Repository.Program,
            ["ensemble", scratch.Write("deck.yaml", Darcy)],
            ("PMI_SIZE", "2"),
            ("SUFT3D_MPI", scratch.PathOf("none"))
        );
        Assert.Equal(2, outcome.Code);
        Assert.Contains("apt install mpich", outcome.Messages);
    }

    [Fact]
    public void AKilledEnsembleResumesToTheSameBytes()
    {
        byte[] unbroken = Statistics("--members", "30");
        using Process killed = Terminal.Start(
            Repository.Program,
            "ensemble",
            scratch.PathOf("deck.yaml"),
            "--members",
            "1000",
            "--threads",
            "1",
            "-o",
            scratch.PathOf("killed")
        );
        SpinWait.SpinUntil(() => File.Exists(scratch.PathOf("killed/members/00003.series")) || killed.HasExited);
        killed.Kill();
        killed.WaitForExit();
        Assert.Matches(
            "[0-9]+ more are saved",
            Terminal.Succeed("ensemble", scratch.PathOf("deck.yaml"), "--members", "30", "-o", scratch.PathOf("killed"), "--resume").Messages
        );
        Assert.Equal(unbroken, File.ReadAllBytes(scratch.PathOf("killed/statistics.csv")));
        Assert.Contains(
            "saved from another deck",
            Terminal.Suft3D("ensemble", scratch.PathOf("deck.yaml"), "--set", "seed=2", "-o", scratch.PathOf("killed"), "--resume").Messages
        );
        Assert.True(File.Exists(scratch.PathOf("killed/statistics.csv")));
    }

    [Fact]
    public void AMemberCanBeRunOnItsOwn()
    {
        Run(Random, "--members", "1");
        string[] member = File.ReadAllLines(scratch.PathOf("out/members.csv"))[1].Split(',');
        Terminal.Succeed(
            "run",
            scratch.PathOf("deck.yaml"),
            "--set",
            $"seed={member[2]}",
            "--set",
            $"materials.soil.dispersivity.longitudinal={member[3]}",
            "-o",
            scratch.PathOf("one")
        );
        Assert.Equal(
            ExpectedValues.ReadColumns(scratch.PathOf("one/series.csv"))["base.dye.mass"],
            ExpectedValues.ReadColumns(scratch.PathOf("out/statistics.csv"))["base.dye.mass.mean"]
        );
    }

    [Fact]
    public void FailedMembersAreCountedAndWidenTheInterval()
    {
        Outcome outcome = Run(Darcy.Replace("min: 1", "min: -1"), "--members", "40");
        string[] failed = [.. File.ReadLines(scratch.PathOf("out/members.csv")).Where(row => row.Contains(",failed,"))];
        JsonNode summary = ExpectedValues.ReadSummary(scratch.PathOf("out"));
        Assert.All(failed, row => Assert.Matches(",-[0-9].*must be at least", row));
        Assert.Contains($"warning: {failed.Length} of 40 members failed", outcome.Messages);
        Assert.Equal((failed.Length, 40 - failed.Length), ((int)summary["failed_members"]!, (int)summary["finished_members"]!));
        Assert.InRange(
            (double)summary["limits"]!["in.volume"]!["interval"]![1]!,
            (failed.Length + (int)summary["limits"]!["in.volume"]!["members"]!) / 40.0,
            1
        );
        Assert.Equal(
            1,
            Terminal
                .Suft3D(
                    "ensemble",
                    scratch.Write("bad.yaml", Darcy.Replace("min: 1, max: 3", "min: -3, max: -1")),
                    "--members",
                    "3",
                    "-o",
                    scratch.PathOf("out")
                )
                .Code
        );
    }

    [Fact]
    public void MembersWithOtherSolverSettingsAreNotMixedIn()
    {
        Run(Darcy, "--members", "2", "--set", "solver.max_step=1");
        Outcome outcome = Terminal.Suft3D("ensemble", scratch.PathOf("deck.yaml"), "--members", "3", "-o", scratch.PathOf("out"), "--resume");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("--set \"solver={max_step: 1}\"", outcome.Messages);
        Assert.Contains("2 more are saved", Run(Darcy, "--members", "3", "--set", "solver={max_step: 1}", "--resume").Messages);
    }

    [Theory]
    [InlineData("00001.series")]
    [InlineData("00005.fields")]
    public void ADamagedMemberIsRunAgain(string file)
    {
        byte[] whole = Statistics();
        scratch.Write($"out/members/{file}", File.ReadAllBytes(scratch.PathOf($"out/members/{file}"))[..100]);
        Assert.Matches("(?s)6 more are saved.*1 saved members were damaged", Run(Random, "--resume").Messages);
        Assert.Equal(whole, File.ReadAllBytes(scratch.PathOf("out/statistics.csv")));
    }

    [Fact]
    public void ADeckWithNothingRandomIsRefused() =>
        Assert.Contains(
            "nothing in it is random",
            Terminal.Suft3D("ensemble", scratch.Write("deck.yaml", Darcy), "--set", "ensemble=null", "-o", scratch.PathOf("out")).Messages
        );

    /// <summary>Open MPI must be told that it may run as root, as it does in a container, and on fewer cores than ranks.</summary>
    private Outcome Run(string deck, params string[] options) =>
        Terminal.Succeed(["ensemble", scratch.Write("deck.yaml", deck), "-o", scratch.PathOf("out"), .. options]);

    private byte[] Statistics(params string[] options)
    {
        Assert.DoesNotContain("failed", Run(Random, options).Messages);
        return File.ReadAllBytes(scratch.PathOf("out/statistics.csv"));
    }
}
