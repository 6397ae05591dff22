using System.Diagnostics;

namespace Suft3D.Verification.Ranks;

/// <summary>Runs <c>suft3d</c> on ranks, with the real PETSc. Ranks wait by spinning, so these tests run with no other beside them.</summary>
[CollectionDefinition(nameof(Mpiexec), DisableParallelization = true)]
public sealed class Mpiexec
{
    /// <summary>A run that takes longer is taken to hang.</summary>
    private static readonly (string, string) Deadline = ("MPIEXEC_TIMEOUT", "240");

    private static readonly Lazy<string> FirstMessages = new(() =>
    {
        using var scratch = new Scratch();
        using Process run = Launch(2, [Repository.Program, "run", Repository.PathOf("cases/embankment/seepage.yaml"), "-o", scratch.PathOf("out")], []);
        return Terminal.Finish(run).Messages;
    });

    internal static void RequirePetsc()
    {
        Optional.Require(OperatingSystem.IsLinux(), "Linux");
        Optional.Require(!FirstMessages.Value.Contains("apt install"), "PETSc with hypre, and METIS");
    }

    internal static Process Start(int ranks, string[] command, params (string, string)[] environment)
    {
        RequirePetsc();
        return Launch(ranks, command, environment);
    }

    internal static Outcome Run(int ranks, string[] arguments, params (string, string)[] environment)
    {
        using Process run = Start(ranks, [Repository.Program, .. arguments], environment);
        return Terminal.Finish(run);
    }

    internal static Outcome Succeed(int ranks, string[] arguments, params (string, string)[] environment)
    {
        Outcome outcome = Run(ranks, arguments, environment);
        Assert.True(outcome.Code == 0, outcome.Messages);
        return outcome;
    }

    /// <summary>The launcher signals whole groups of processes, so it gets a group apart from the tests'.</summary>
    private static Process Launch(int ranks, string[] command, (string, string)[] environment) =>
        Terminal.Start("setsid", [Optional.Program("Open MPI", "mpiexec.openmpi"), "-n", $"{ranks}", .. command], [.. OpenMpi.OnThisMachine, Deadline, .. environment]);
}
