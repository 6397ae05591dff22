using System.Diagnostics;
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

    /// <summary>A Ctrl-C so soon after the first is the same one.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(0.2);

    private readonly Stopwatch sinceFirst = new();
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
        // One request may come twice: a shell passes on a dropped terminal, and `timeout` signals both the process and its group.
        signal.Cancel = signal.Signal != PosixSignal.SIGINT || sinceFirst.Elapsed < Echo;
        if (!source.IsCancellationRequested)
        {
            sinceFirst.Start();
            deadline.Change(patience, Timeout.InfiniteTimeSpan);
            source.Cancel();
        }
    }
}
