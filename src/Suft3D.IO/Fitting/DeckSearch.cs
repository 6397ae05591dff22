using System.Collections.Concurrent;
using Suft3D.Calibration;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.IO.Fitting;

/// <summary>A calibration as a least-squares problem, whose trials go to a pool.</summary>
internal sealed class DeckSearch
{
    private const string ResidualsName = "residuals";

    private readonly ConcurrentQueue<string> failures = [];
    private int trials;

    /// <param name="decks">What is fitted.</param>
    /// <param name="pool">Its workers do <see cref="Trial"/>.</param>
    /// <param name="seed">Of the starts.</param>
    public DeckSearch(CalibrationDecks decks, WorkerPool pool, int seed)
    {
        Decks = decks;

        // Adaptive steps make a run's results rough on a small scale, which a difference must reach across.
        bool isExact = decks.All.All(entry => entry.Deck.Model is ChannelModel);
        Problem = new FitProblem(decks.Plan.All, values => Count(pool.Run(values)))
        {
            Step = isExact ? 1e-6 : 0.01,
            Regularization = decks.Plan.Regularization,
            Threads = pool.Size,
            Cancellation = decks.Cancellation,
        };
        var search = new LevenbergMarquardt(Problem)
        {
            MostIterations = decks.Plan.MostIterations,
            Truncation = decks.Plan.Truncation,
            Tolerance = isExact ? 1e-7 : 5e-3,
            GoodEnough = isExact || Problem.HasPriors ? 0 : NegligiblePhi(decks),
        };
        Multistart = new(search, decks.Plan.Starts, seed);
    }

    public CalibrationDecks Decks { get; }

    public FitProblem Problem { get; }

    public Multistart Multistart { get; }

    public int Trials => trials;

    /// <summary>Why each failed trial failed.</summary>
    public IReadOnlyCollection<string> Failures => failures;

    /// <summary>The job that gives the residuals of some values.</summary>
    public static Dictionary<string, double[]> Trial(CalibrationDecks decks, double[] values)
    {
        try
        {
            double[] residuals = [.. decks.All.SelectMany((deck, index) => deck.Data.Zip(decks.Simulate(index, values, []).Simulated, (data, own) => data.Residuals(own))).SelectMany(own => own)];
            return Array.TrueForAll(residuals, double.IsFinite)
                ? new() { [ResidualsName] = residuals }
                : JobFailure.Of("an observed arrival or peak is not reached within the run; make it longer");
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            return JobFailure.Of(error.Message);
        }
    }

    /// <summary>Relative misses under 1e-4 are far below the error of a grid, and are not chased.</summary>
    private static double NegligiblePhi(CalibrationDecks decks) =>
        1e-8 * decks.All.SelectMany(deck => deck.Fitted).Min(observation => observation.Error is null ? observation.Weight * observation.Weight : 0);

    private double[]? Count(Dictionary<string, double[]> answer)
    {
        Interlocked.Increment(ref trials);
        if (JobFailure.In(answer) is { } cause)
        {
            failures.Enqueue(cause);
        }

        return answer.GetValueOrDefault(ResidualsName);
    }
}
