using System.CommandLine;
using Suft3D.IO;
using Suft3D.Native.Mpi;
using Suft3D.Workers;

namespace Suft3D.Cli;

/// <summary>Where a command's independent runs are made: on threads, and under <c>mpiexec</c> or <c>srun</c> on every rank.</summary>
internal sealed class PoolOptions
{
    private readonly CountOption threads = CountOption.Threads();

    public PoolOptions(Command command)
    {
        threads.Description = $"Runs at once. Under mpiexec or srun it is for each rank, and 1 by default. {threads.Description}";
        command.Add(threads);
    }

    /// <summary>Every rank prepares the work. The first then leads it and reports, and the others only serve.</summary>
    public int Run<TWork>(
        ParseResult parsed,
        Func<TWork> prepare,
        Func<TWork, (Job Job, string Fingerprint)> jobOf,
        Func<TWork, WorkerPool, int> lead
    )
    {
        using var cluster = new Cluster(parsed.GetResult(threads) is { Implicit: false } ? parsed.GetValue(threads) : null, parsed.GetValue(threads));
        if (cluster.Leads)
        {
            TWork work = prepare();
            (Job job, string fingerprint) = jobOf(work);
            using WorkerPool pool = cluster.Pool(job, fingerprint);
            return lead(work, pool);
        }

        (Job Job, string? Fingerprint) served;
        try
        {
            served = jobOf(prepare());
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            // The leader reports bad input once. If only this rank finds it bad, its jobs fail and say why.
            served = (_ => JobFailure.Of(error.Message), null);
        }

        cluster.Serve(served.Job, served.Fingerprint);
        return ExitCode.Finished;
    }
}
