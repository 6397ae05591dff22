using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Suft3D.Calibration;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.IO.Fitting;

/// <summary>A deck's calibration as a least-squares problem. A trial is a variant of the decks with its values set, so every check of a deck holds for it.</summary>
internal sealed class DeckCalibration
{
    private const string ResidualsName = "residuals";

    private readonly string[] settings;
    private readonly DeckSource[] sources;
    private readonly ConcurrentQueue<string> failures = [];
    private readonly CancellationToken cancellation;
    private int trials;

    public DeckCalibration(string path, string[] settings, CancellationToken cancellation)
    {
        this.settings = settings;
        this.cancellation = cancellation;
        var source = DeckSource.Load(path, settings);
        Deck main = DeckReader.Read(source);
        Plan = main.Calibration
            ?? throw new InputException(
                new(path),
                "it has no 'calibration'; list the numbers to fit, as in calibration: {parameters: {materials.chalk.conductivity: {}}}"
            );
        sources = [source, .. Plan.OtherDecks.Select(other => DeckSource.Load(other))];
        Decks = [(path, main), .. sources.Skip(1).Select(other => (other.File, DeckReader.Read(other)))];
        if (!Decks.Any(entry => entry.Deck.Observations.Any(observation => observation.IsFitted(entry.Deck.Model.EndTime))))
        {
            throw new InputException(Plan.Where, "calibration: nothing is 'observed' within the run, so there is nothing to fit");
        }

        // Adaptive steps make a run's results rough on a small scale, which a difference must reach across.
        IsExact = Decks.All(entry => entry.Deck.Model is ChannelModel);
        Problem = new FitProblem([.. Plan.Parameters.Select(entry => entry.Parameter)], values => Count(Trial(values)))
        {
            Step = IsExact ? 1e-6 : 0.01,
            Regularization = Plan.Regularization,
            Cancellation = cancellation,
        };
    }

    public CalibrationPlan Plan { get; }

    public IReadOnlyList<(string Path, Deck Deck)> Decks { get; }

    public FitProblem Problem { get; private set; }

    public int Trials => trials;

    /// <summary>Why each failed trial failed.</summary>
    public IReadOnlyCollection<string> Failures => failures;

    /// <summary>Relative misses under 1e-4 are far below the error of a grid, and are not chased.</summary>
    public LevenbergMarquardt Search =>
        new(Problem)
        {
            MostIterations = Plan.MostIterations,
            Truncation = Plan.Truncation,
            Tolerance = IsExact ? 1e-7 : 5e-3,
            GoodEnough = IsExact
                ? 0
                : 1e-8
                    * Decks
                        .SelectMany(entry => entry.Deck.Observations)
                        .Where(observation => observation.Weight > 0)
                        .Min(observation => observation.Error is null ? observation.Weight * observation.Weight : 0),
        };

    public string Fingerprint =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', Decks.SelectMany(entry => entry.Deck.Inputs.Values).Concat(settings))))
        );

    private bool IsExact { get; }

    /// <summary>The <c>--set</c> values that give a deck these parameters, in its own units.</summary>
    public IEnumerable<string> Settings(int deck, double[] values) => (deck == 0 ? settings : []).Concat(Fitted(deck, values));

    /// <summary>A run with a row at every measured time, and no fields.</summary>
    public RunResult Run(int deck, double[] values)
    {
        Model model = DeckReader.ReadTrial(sources[deck].With(Fitted(deck, values))).Model;
        IEnumerable<double> measured = Decks[deck].Deck.Observations.SelectMany(observation => observation.Curve?.Times ?? []);
        RunResult result = Simulation.Run(
            model with
            {
                SeriesTimes = [.. model.SeriesTimes.Union(measured).Append(model.EndTime)],
                FieldTimes = [],
            },
            cancellation: cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>From now on its trials go to a pool, whose workers call <see cref="Trial"/>.</summary>
    public void RunOn(WorkerPool pool) => Problem = Problem with { Residuals = values => Count(pool.Run(values)), Threads = pool.Size };

    public Dictionary<string, double[]> Trial(double[] values)
    {
        try
        {
            double[] residuals =
            [
                .. Decks
                    .Index()
                    .SelectMany(entry =>
                        Run(entry.Index, values) is var result && result.Failure is { } failure
                            ? throw new ModelException($"{entry.Item.Path}: {failure.Cause}")
                            : entry.Item.Deck.Observations.SelectMany(observation => new ObservedData(observation, entry.Item.Deck.Model.EndTime) is var data ? data.Residuals(data.Simulate(result)) : [])
                    ),
            ];
            return Array.TrueForAll(residuals, double.IsFinite)
                ? new() { [ResidualsName] = residuals }
                : JobFailure.Of("an observed arrival or peak is not reached within the run; make it longer");
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            return JobFailure.Of(error.Message);
        }
    }

    private IEnumerable<string> Fitted(int deck, double[] values) =>
        from entry in Plan.Parameters.Zip(values)
        where Decks[deck].Deck.Quantities.Any(number => number.Path == entry.First.Parameter.Name)
        select $"{entry.First.Parameter.Name}={entry.Second * (Decks[0].Deck.Units.Size(entry.First.Dimension) / Decks[deck].Deck.Units.Size(entry.First.Dimension)):G15}";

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
