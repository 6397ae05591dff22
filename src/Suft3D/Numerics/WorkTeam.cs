using System.Numerics;
using System.Runtime.ExceptionServices;

namespace Suft3D.Numerics;

/// <summary>One share of a loop: the items from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
internal readonly record struct Batch(int Index, int From, int To)
{
    public int Length => To - From;

    public bool Contains(int item) => item >= From && item < To;

    public Span<T> Of<T>(T[] items) => items.AsSpan(From, To - From);
}

/// <summary>
/// Threads that share loops. A loop is cut by its length alone and its sums are added in order, so results do not
/// depend on the thread count. <c>Parallel.For</c> allocates on every call and wakes too slowly for loops of 50 µs.
/// </summary>
internal sealed class WorkTeam : IDisposable
{
    private const int SmallestSharedLoop = 6000;
    private const int BatchSize = 32768;
    private const int MostBatches = 256;
    private const int SpinsBeforeSleep = 4000;

    private readonly Thread[] helpers;
    private readonly Dictionary<Type, Job> jobs = [];
    private readonly SemaphoreSlim wake = new(0);
    private volatile Job? current;
    private volatile bool disposed;
    private ExceptionDispatchInfo? fault;
    private int unclaimed;
    private int unfinished;
    private int sleepers;

    public WorkTeam(int threads)
    {
        helpers = [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(Help) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
    }

    public static int BatchCount(int items) =>
        items < SmallestSharedLoop ? 1 : (int)Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)(items / BatchSize) + 1), 2, MostBatches);

    /// <summary>Runs a kernel over all batches. Pass a static lambda, with what it needs in <paramref name="state"/>.</summary>
    public void For<TState>(int items, TState state, Action<TState, Batch> kernel) => Sum(items, (state, kernel), static (call, batch) =>
        {
            call.kernel(call.state, batch);
            return 0;
        });

    public void Copy<T>(T[] from, T[] to) => For(from.Length, (from, to), static (s, batch) => batch.Of(s.from).CopyTo(batch.Of(s.to)));

    public TSum Sum<TState, TSum>(int items, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : struct, IAdditionOperators<TSum, TSum, TSum>
    {
        int batches = BatchCount(items);
        if (batches == 1)
        {
            return kernel(state, new Batch(0, 0, items));
        }

        if (!jobs.TryGetValue(typeof(Job<TState, TSum>), out Job? kept))
        {
            jobs[typeof(Job<TState, TSum>)] = kept = new Job<TState, TSum>();
        }

        var job = (Job<TState, TSum>)kept;
        (job.Items, job.Batches, job.Call) = (items, batches, (state, kernel));
        Share(job);
        job.Call = default;
        TSum total = job.Sums[0];
        for (int batch = 1; batch < batches; batch++)
        {
            total += job.Sums[batch];
        }

        return total;
    }

    public void Dispose()
    {
        disposed = true;
        wake.Release(helpers.Length + 1);
        Array.ForEach(helpers, helper => helper.Join());
        wake.Dispose();
    }

    private void Share(Job job)
    {
        current = job;
        unfinished = job.Batches;
        Interlocked.Exchange(ref unclaimed, job.Batches);
        if (Interlocked.Exchange(ref sleepers, 0) is > 0 and int asleep)
        {
            wake.Release(asleep);
        }

        Work();
        for (SpinWait spin = default; Volatile.Read(ref unfinished) > 0;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        Interlocked.Exchange(ref fault, null)?.Throw();
    }

    private void Help()
    {
        for (int idle = 0; !disposed; idle++)
        {
            if (Volatile.Read(ref unclaimed) > 0)
            {
                Work();
                idle = 0;
            }
            else if (idle < SpinsBeforeSleep)
            {
                Thread.SpinWait(4);
            }
            else
            {
                // Missing a wake-up costs only time: the caller takes every batch that no helper claims.
                Interlocked.Increment(ref sleepers);
                wake.Wait();
                idle = 0;
            }
        }
    }

    private void Work()
    {
        while (Volatile.Read(ref unclaimed) is > 0 and int left)
        {
            if (Interlocked.CompareExchange(ref unclaimed, left - 1, left) != left)
            {
                continue;
            }

            // The job cannot change until this batch is counted as finished.
            Job job = current!;
            try
            {
                job.Run(job.Batches - left);
            }
            catch (Exception error)
            {
                fault = ExceptionDispatchInfo.Capture(error);
            }

            Interlocked.Decrement(ref unfinished);
        }
    }

    private abstract class Job
    {
        public int Items { get; set; }

        public int Batches { get; set; }

        public abstract void Run(int batch);
    }

    private sealed class Job<TState, TSum> : Job
    {
        public (TState State, Func<TState, Batch, TSum> Kernel) Call { get; set; }

        public TSum[] Sums { get; } = new TSum[MostBatches];

        public override void Run(int batch) =>
            Sums[batch] = Call.Kernel(Call.State, new Batch(batch, (int)((long)Items * batch / Batches), (int)((long)Items * (batch + 1) / Batches)));
    }
}
