using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Suft3D.Decomposition;
using Suft3D.Native.Mpi;

namespace Suft3D.Cli;

/// <summary>Whether one run is shared among the processes that <c>mpiexec</c> or <c>srun</c> has started, and how they end together.</summary>
internal sealed class RankOptions
{
    /// <summary>A rank that has failed waits so long for the others. It then reports its own error and ends, and the launcher ends the rest.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Option<bool> alone = new("--alone") { Description = "Under mpiexec or srun, runs the whole model in this process, without MPI." };
    private readonly Option<bool> petsc = new("--petsc") { Description = "Runs one process as ranks do, on PETSc, to measure how they scale." };

    public RankOptions(Command command)
    {
        command.Add(alone);
        command.Add(petsc);
    }

    /// <summary>Only the leader's exit code can be other than 0.</summary>
    public int Run(ParseResult parsed, TextWriter messages, Func<Communicator, int> run)
    {
        if (parsed.GetValue(alone) || !(Launcher.HasStartedSeveral || parsed.GetValue(petsc)))
        {
            return run(Communicator.Alone);
        }

        if (Launcher.HasStartedSeveral && !Launcher.ServesMpi)
        {
            messages.WriteLine("notice: srun has given its tasks no MPI, so each runs on its own. To share one model, give srun --mpi=pmix; otherwise give suft3d --alone");
            return run(Communicator.Alone);
        }

        MpiCommunicator ranks;
        try
        {
            ranks = new(MpiWorld.Start());
        }
        catch (ModelException) when (!Launcher.IsFirst)
        {
            return ExitCode.Finished;
        }

        if (!HaveOneCommand(ranks, parsed))
        {
            ranks.Leave();
            return run(Communicator.Alone);
        }

        int code = RunTogether(ranks, messages, run);
        ranks.Leave();
        return ranks.Leads ? code : ExitCode.Finished;
    }

    public static bool AreAlike(Communicator ranks, string text) => ranks.AllGather(BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(text)))).Distinct().Count() == 1;

    /// <summary>Processes that were given other decks, settings or folders each have a run of their own.</summary>
    private static bool HaveOneCommand(Communicator ranks, ParseResult parsed) =>
        AreAlike(ranks, string.Join('\n', parsed.Tokens.Select(token => token.Value).Append(Environment.CurrentDirectory)));

    private static int RunTogether(MpiCommunicator ranks, TextWriter messages, Func<Communicator, int> run)
    {
        RankFailureException failure;
        try
        {
            int code = run(ranks);
            ranks.Barrier();
            return code;
        }
        catch (RankFailureException shared)
        {
            failure = shared;
        }
        catch (Exception error) when (Errors.AreExpected(error))
        {
            using var deadline = new Timer(_ => GiveUp(error, ranks, messages), null, Patience, Timeout.InfiniteTimeSpan);
            failure = ranks.Fail(Errors.Describe(error), Errors.ExitCodeOf(error));
        }

        (ranks.Leads ? messages : TextWriter.Null).WriteLine($"error: {failure.Message}");
        return failure.ExitCode;
    }

    private static void GiveUp(Exception error, Communicator ranks, TextWriter messages)
    {
        messages.WriteLine($"error: {Errors.Describe(error)} (on rank {ranks.Rank})");
        Environment.Exit(Errors.ExitCodeOf(error));
    }
}
