using System.Runtime.InteropServices;

namespace Suft3D.Cli;

/// <summary>
/// Turns the first Ctrl-C, a scheduler's request to stop, or a dropped terminal into a cancellation. A second Ctrl-C ends the program at once.
/// So does a long wait, since PHREEQC and MPI cannot be cancelled.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>The time allowed to finish a step and save it: so long, and a second more for every so many nodes.</summary>
    private const double LeastSeconds = 10;
    private const double NodesInSecond = 20_000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Timer deadline;
    private readonly TimeSpan patience;

    public Interruption(int nodes = 0)
    {
        patience = TimeSpan.FromSeconds(LeastSeconds + (nodes / NodesInSecond));
        deadline = new Timer(_ => GiveUp());
        registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, Stop));
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        deadline.Dispose();
        source.Dispose();
    }

    private void GiveUp()
    {
        Console.Error.WriteLine($"Interrupted. The work under way did not stop within {patience.TotalSeconds:F0} s. What was saved before it is kept, for --resume.");
        Environment.Exit(ExitCode.Interrupted);
    }

    private void Stop(PosixSignalContext signal)
    {
        // A dropped terminal may be told of twice: by the system, and by the shell.
        signal.Cancel = !source.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
        if (!source.IsCancellationRequested)
        {
            deadline.Change(patience, Timeout.InfiniteTimeSpan);
            source.Cancel();
        }
    }
}
