using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Suft3D.Workers;

/// <summary>One independent run, such as an ensemble's member or a calibration's trial: from a few numbers to named arrays.</summary>
internal delegate Dictionary<string, double[]> Job(double[] input);

/// <summary>Workers that all do the same job, on this computer's threads or elsewhere. Which one does it makes no difference to the answer.</summary>
internal sealed class WorkerPool(IReadOnlyCollection<Job> workers) : IDisposable
{
    private readonly BlockingCollection<Job> idle = new(new ConcurrentQueue<Job>(workers));

    public int Size => workers.Count;

    /// <summary>Does numbered work on so many threads, each taking the next number as it comes free. The first exception stops them all.</summary>
    /// <remarks>The threads are its own, since most may only wait for other machines, and .NET's shared pool would add them a second at a time.</remarks>
    public static void ForEach(int count, int threads, Action<int> work, CancellationToken cancellation)
    {
        (int next, ExceptionDispatchInfo? fault) = (-1, null);
        Thread[] helpers = [.. Enumerable.Range(0, Math.Max(Math.Min(threads, count) - 1, 0)).Select(_ => new Thread(Work))];
        Array.ForEach(helpers, helper => helper.Start());
        Work();
        Array.ForEach(helpers, helper => helper.Join());
        fault?.Throw();

        void Work()
        {
            try
            {
                while (Volatile.Read(ref fault) is null && Interlocked.Increment(ref next) is var number && number < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(number);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }

    /// <summary>Waits for a worker, and for its answer. Any number of threads may call it.</summary>
    public Dictionary<string, double[]> Run(double[] input)
    {
        Job worker = idle.Take();
        try
        {
            return worker(input);
        }
        finally
        {
            idle.Add(worker);
        }
    }

    public void Dispose() => idle.Dispose();
}
