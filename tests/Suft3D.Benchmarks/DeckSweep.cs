using MathNet.Numerics.Statistics;
using Suft3D.Native.Mpi;
using Suft3D.Testing.Sweep;
using Suft3D.Workers;

namespace Suft3D.Benchmarks;

/// <summary>Runs the seeded decks that combine features.</summary>
internal static class DeckSweep
{
    private const int SampleEvery = 10;
    private const double MostWork = 10;
    private const int WorstShown = 5;

    /// <summary>A run that takes so long counts as failed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Reports the failures, and the spread of the work.</summary>
    public static void Run(int first, int count)
    {
        SweepRun[] runs = Map([.. Enumerable.Range(first, count)], (seed, cancellation) => new SweepRun(seed, cancellation));
        SweepRun[] failed = Array.FindAll(runs, run => run.Fault is not null);
        Console.WriteLine($"{count} decks, of which {failed.Length} failed");
        Array.ForEach(failed, run => Console.WriteLine($"  seed {run.Seed}: {run.Fault}"));
        foreach (IGrouping<int, SweepRun> alike in runs.GroupBy(run => run.Deck.Dimension).OrderBy(group => group.Key))
        {
            double median = alike.Select(run => run.Work).Median();
            SweepRun[] slowest = [.. alike.OrderByDescending(run => run.Work)];
            string worst = string.Join(", ", slowest.Take(WorstShown).Select(run => $"{run.Work / median:F1} (seed {run.Seed})"));
            int over = slowest.Count(run => run.Work > MostWork * median);
            Console.WriteLine($"{alike.Key}D: a median of {median:F0} solves; {over} of {slowest.Length} take over {MostWork} times that. The most: {worst}");
        }
    }

    /// <summary>Reports how far a sample of the decks is from much tighter runs.</summary>
    public static void CompareWithTight(int first, int count)
    {
        int[] seeds = [.. Enumerable.Range(first, count).Where(seed => seed % SampleEvery == 0)];
        SweepError?[] errors = Map(seeds, (seed, cancellation) => new SweepRun(seed, cancellation).ErrorInTime(cancellation));
        Console.WriteLine($"{seeds.Length} decks. Tight runs that did not finish: {string.Join(", ", seeds.Where((_, index) => errors[index] is null))}");
        Report(seeds, errors);
    }

    /// <summary>Reports how far the decks are on ranks from runs on one machine. This program must itself have been started by mpiexec.</summary>
    public static void CompareOnRanks(int first, int count)
    {
        if (MpiWorld.Join() is not { } world)
        {
            Console.WriteLine("Skipped: start this program with mpiexec.");
            return;
        }

        var ranks = new MpiCommunicator(world);
        List<(int Seed, SweepError Error)> errors = [];
        foreach (int[] seeds in Enumerable.Range(first, count).Chunk(ranks.Count))
        {
            // Each rank runs one of these decks alone, and then they share them all.
            SweepRun? alone = ranks.Rank < seeds.Length ? Patiently(cancellation => new SweepRun(seeds[ranks.Rank], cancellation)) : null;
            SweepRun[] shared = Array.ConvertAll(seeds, seed => Patiently(cancellation => new SweepRun(seed, ranks, cancellation)));
            if (alone is not null && (shared[ranks.Rank].Fault ?? alone.Fault) is not null)
            {
                Console.WriteLine($"  seed {alone.Seed}: {shared[ranks.Rank].Fault ?? "finished"} on ranks, and {alone.Fault ?? "finished"} alone");
            }
            else if (alone is not null)
            {
                errors.Add((alone.Seed, shared[ranks.Rank].DifferenceFrom(alone.Result)));
            }
        }

        (int Seed, SweepError Error)[] all = ranks.Gather(errors.ToArray());
        ranks.Leave();
        if (ranks.Leads)
        {
            Console.WriteLine($"{count} decks on {ranks.Count} ranks, of which {all.Length} finished both ways");
            Report([.. all.Select(entry => entry.Seed)], [.. all.Select(entry => entry.Error)]);
        }
    }

    private static void Report(int[] seeds, SweepError?[] errors)
    {
        Report("volumes", error => error.Volume);
        Report("masses", error => error.Mass);
        Report("concentrations", error => error.Concentration);

        void Report(string what, Func<SweepError, double> pick)
        {
            (int Seed, double Error)[] found = [.. seeds.Zip(errors).Where(pair => pair.Second is not null).Select(pair => (pair.First, pick(pair.Second!.Value)))];
            double[] all = Array.ConvertAll(found, entry => entry.Error);
            string worst = string.Join(", ", found.OrderByDescending(entry => entry.Error).Take(WorstShown).Select(entry => $"{entry.Error:P2} (seed {entry.Seed})"));
            Console.WriteLine($"{what}: median {all.Median():P3}, nine in ten {all.Quantile(0.9):P2}, worst {worst}");
        }
    }

    private static T[] Map<T>(int[] seeds, Func<int, CancellationToken, T> work)
    {
        var results = new T[seeds.Length];
        WorkerPool.ForEach(seeds.Length, Environment.ProcessorCount, index => results[index] = Patiently(cancellation => work(seeds[index], cancellation)), default);
        return results;
    }

    private static T Patiently<T>(Func<CancellationToken, T> work)
    {
        using var patience = new CancellationTokenSource(Patience);
        return work(patience.Token);
    }
}
