using System.Collections.Concurrent;
using MathNet.Numerics.Statistics;
using Suft3D.Testing.Sweep;
using Suft3D.Workers;

namespace Suft3D.Benchmarks;

/// <summary>Runs the seeded decks that combine features, and reports failures, the spread of their work, and a sample's error in time.</summary>
internal static class DeckSweep
{
    private const int SampleEvery = 10;
    private const double MostWork = 10;

    /// <summary>A run that takes so long counts as failed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void Run(int first, int count)
    {
        var runs = new ConcurrentBag<SweepRun>();
        var errors = new ConcurrentBag<(int Seed, (double Volume, double Mass, double Concentration) Error)>();
        WorkerPool.ForEach(count, Environment.ProcessorCount, index => RunOne(first + index), default);

        SweepRun[] failed = [.. runs.Where(run => run.Fault is not null).OrderBy(run => run.Seed)];
        Console.WriteLine($"{count} decks, of which {failed.Length} failed");
        Array.ForEach(failed, run => Console.WriteLine($"  seed {run.Seed}: {run.Fault}"));
        foreach (IGrouping<int, SweepRun> alike in runs.GroupBy(run => run.Deck.Dimension).OrderBy(group => group.Key))
        {
            double median = alike.Select(run => run.Work).Median();
            SweepRun[] slowest = [.. alike.OrderByDescending(run => run.Work)];
            Console.WriteLine(
                $"{alike.Key}D: a median of {median:F0} solves; {slowest.Count(run => run.Work > MostWork * median)} of {slowest.Length} take over {MostWork} times that. The most: "
                    + string.Join(", ", slowest.Take(8).Select(run => $"{run.Work / median:F1} (seed {run.Seed})"))
            );
        }

        Report("volumes", error => error.Volume);
        Report("masses", error => error.Mass);
        Report("concentrations", error => error.Concentration);

        void RunOne(int seed)
        {
            using var patience = new CancellationTokenSource(Patience);
            var run = new SweepRun(seed, patience.Token);
            runs.Add(run);
            if (seed % SampleEvery == 0 && run.Fault is null)
            {
                errors.Add((seed, run.ErrorInTime(default)));
            }
        }

        void Report(string what, Func<(double Volume, double Mass, double Concentration), double> pick)
        {
            double[] all = [.. errors.Select(entry => pick(entry.Error))];
            string worst = string.Join(", ", errors.OrderByDescending(entry => pick(entry.Error)).Take(3).Select(entry => $"{pick(entry.Error):P2} (seed {entry.Seed})"));
            Console.WriteLine($"{what} of {all.Length} decks, against tighter runs: median {all.Median():P3}, nine in ten {all.Quantile(0.9):P2}, worst {worst}");
        }
    }
}
