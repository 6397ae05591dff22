using MathNet.Numerics.Statistics;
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
        Report("volumes", error => error.Volume);
        Report("masses", error => error.Mass);
        Report("concentrations", error => error.Concentration);

        void Report(string what, Func<SweepError, double> pick)
        {
            (int Seed, double Error)[] found = [.. seeds.Zip(errors).Where(pair => pair.Second is not null).Select(pair => (pair.First, pick(pair.Second!)))];
            double[] all = Array.ConvertAll(found, entry => entry.Error);
            string worst = string.Join(", ", found.OrderByDescending(entry => entry.Error).Take(WorstShown).Select(entry => $"{entry.Error:P2} (seed {entry.Seed})"));
            Console.WriteLine($"{what}: median {all.Median():P3}, nine in ten {all.Quantile(0.9):P2}, worst {worst}");
        }
    }

    private static T[] Map<T>(int[] seeds, Func<int, CancellationToken, T> work)
    {
        var results = new T[seeds.Length];
        WorkerPool.ForEach(seeds.Length, Environment.ProcessorCount, RunOne, default);
        return results;

        void RunOne(int index)
        {
            using var patience = new CancellationTokenSource(Patience);
            results[index] = work(seeds[index], patience.Token);
        }
    }
}
