using System.Numerics;
using System.Runtime.ExceptionServices;

namespace Suft3D.Numerics;

/// <summary>
/// Threads that share loops. A loop is cut by its length alone and its sums are added in order, so results do not
/// depend on the thread count. <c>Parallel.For</c> allocates on every call and wakes too slowly for loops of 50 µs.
/// </summary>
internal sealed class WorkTeam : IDisposable
{
    private const int SpinsBeforeSleep = 20_000;

    /// <summary>The threads' counters lie this far apart, so that no two share a cache line.</summary>
    private const int Spacing = 32;

    private readonly Thread[] helpers;
    private readonly Dictionary<Type, Job> jobs = [];
    private readonly SemaphoreSlim wake = new(0);

    /// <summary>By thread: the batches left of its own share. It takes those first, so it meets the data that its cache holds.</summary>
    private readonly int[] unclaimed;
    private volatile Job? current;
    private volatile bool disposed;
    private ExceptionDispatchInfo? fault;
    private int unfinished;
    private int sleepers;

    public WorkTeam(int threads)
    {
        unclaimed = new int[Spacing * threads];
        helpers = new Thread[threads - 1];
        for (int thread = 1; thread < threads; thread++)
        {
            int number = thread;
            helpers[thread - 1] = new Thread(() => Help(number)) { IsBackground = true };
            helpers[thread - 1].Start();
        }
    }

    private int Threads => helpers.Length + 1;

    /// <summary>Runs a kernel over all batches. Pass a static lambda, with what it needs in <paramref name="state"/>.</summary>
    public void For<TState>(int items, TState state, Action<TState, Batch> kernel) => For(Batches.Fine(items), state, kernel);

    /// <inheritdoc cref="For{TState}(int, TState, Action{TState, Batch})"/>
    public void For<TState>(Batches batches, TState state, Action<TState, Batch> kernel)
    {
        if (batches.Count == 1 || Threads == 1)
        {
            for (int batch = 0; batch < batches.Count; batch++)
            {
                kernel(state, batches[batch]);
            }

            return;
        }

        Loop<TState> job = Kept<Loop<TState>>();
        job.Call = (state, kernel);
        Share(job, batches);
        job.Call = default;
    }

    public void Copy<T>(T[] from, T[] to) => For(from.Length, (from, to), static (s, batch) => batch.Of(s.from).CopyTo(batch.Of(s.to)));

    public TSum Sum<TState, TSum>(int items, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : struct, IAdditionOperators<TSum, TSum, TSum> => Sum(Batches.Fine(items), state, kernel);

    public TSum Sum<TState, TSum>(Batches batches, TState state, Func<TState, Batch, TSum> kernel)
        where TSum : struct, IAdditionOperators<TSum, TSum, TSum>
    {
        Summation<TState, TSum>? job = batches.Count == 1 || Threads == 1 ? null : Kept<Summation<TState, TSum>>();
        if (job is not null)
        {
            job.Call = (state, kernel);
            Share(job, batches);
            job.Call = default;
        }

        TSum total = job?.Sums[0] ?? kernel(state, batches[0]);
        for (int batch = 1; batch < batches.Count; batch++)
        {
            total += job?.Sums[batch] ?? kernel(state, batches[batch]);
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

    private TJob Kept<TJob>()
        where TJob : Job, new()
    {
        if (!jobs.TryGetValue(typeof(TJob), out Job? job))
        {
            job = new TJob();
            jobs[typeof(TJob)] = job;
        }

        return (TJob)job;
    }

    private int ShareStart(int thread, Batches batches) => ((batches.Count * thread) + Threads - 1) / Threads;

    private void Share(Job job, Batches batches)
    {
        job.Batches = batches;
        current = job;
        unfinished = batches.Count;
        for (int thread = Threads - 1; thread >= 0; thread--)
        {
            Volatile.Write(ref unclaimed[Spacing * thread], ShareStart(thread + 1, batches) - ShareStart(thread, batches));
        }

        if (Volatile.Read(ref sleepers) > 0)
        {
            wake.Release(Interlocked.Exchange(ref sleepers, 0));
        }

        Work(0);
        for (SpinWait spin = default; Volatile.Read(ref unfinished) > 0;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }

        Interlocked.Exchange(ref fault, null)?.Throw();
    }

    private void Help(int thread)
    {
        for (int idle = 0; !disposed; idle++)
        {
            if (Volatile.Read(ref unclaimed[Spacing * thread]) > 0)
            {
                Work(thread);
                idle = 0;
            }
            else if (idle < SpinsBeforeSleep)
            {
                Thread.SpinWait(1);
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

    private void Work(int thread)
    {
        for (int turn = 0; turn < Threads; turn++)
        {
            int owner = (thread + turn) % Threads;
            while (Volatile.Read(ref unclaimed[Spacing * owner]) is > 0 and int left)
            {
                if (Interlocked.CompareExchange(ref unclaimed[Spacing * owner], left - 1, left) == left)
                {
                    Run(owner, left);
                }
            }
        }
    }

    private void Run(int owner, int left)
    {
        // The job cannot change until this batch is counted as finished.
        Job job = current!;
        try
        {
            job.Run(job.Batches[ShareStart(owner + 1, job.Batches) - left]);
        }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(error);
        }

        Interlocked.Decrement(ref unfinished);
    }

    private abstract class Job
    {
        public Batches Batches { get; set; }

        public abstract void Run(Batch batch);
    }

    private sealed class Loop<TState> : Job
    {
        public (TState State, Action<TState, Batch> Kernel) Call { get; set; }

        public override void Run(Batch batch) => Call.Kernel(Call.State, batch);
    }

    private sealed class Summation<TState, TSum> : Job
    {
        public (TState State, Func<TState, Batch, TSum> Kernel) Call { get; set; }

        public TSum[] Sums { get; } = new TSum[Batches.Most];

        public override void Run(Batch batch) => Sums[batch.Index] = Call.Kernel(Call.State, batch);
    }
}
