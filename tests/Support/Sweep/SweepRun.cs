using Suft3D.Decomposition;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Testing.Sweep;

/// <summary>How far a run is from another, such as a much tighter one.</summary>
/// <param name="Volume">In the budget, as a share of its largest volume.</param>
/// <param name="Mass">The same for masses.</param>
/// <param name="Concentration">In the series, each as a share of its own peak.</param>
internal readonly record struct SweepError(double Volume, double Mass, double Concentration);

/// <summary>One deck of the sweep, run on default settings.</summary>
internal sealed class SweepRun
{
    /// <summary>The tight run has a tenth of the default tolerances.</summary>
    private const string TightFlow = "solver.flow_tolerance=0.002";
    private const string TightTransport = "solver.transport_tolerance=0.005";

    /// <summary>A concentration under this share of its solute's highest is a trace, whose own digits do not count.</summary>
    private const double Trace = 0.01;

    private const double Uniformity = 1e-6;

    private readonly DeckSource source;

    public SweepRun(int seed, CancellationToken cancellation)
        : this(seed, Communicator.Alone, cancellation) { }

    /// <summary>Every rank must make it. On ranks a deck has no capture zones.</summary>
    public SweepRun(int seed, Communicator ranks, CancellationToken cancellation)
    {
        Seed = seed;
        Deck = new RandomDeck(seed);
        source = DeckSource.Parse(Deck.Text, $"sweep-{seed}.yaml");
        DeckSource withoutZones = source.With(source.Tree["capture"] is null ? [] : ["capture=null"]);
        Result = ranks.IsShared ? Simulation.Run(DeckReader.ReadShared(withoutZones, ranks).Model, cancellation: cancellation) : Run(source, cancellation);
    }

    public int Seed { get; }

    public RandomDeck Deck { get; }

    public RunResult Result { get; }

    /// <summary>Why it failed, if it did. An open balance, a concentration below zero and a uniform one that has changed all count.</summary>
    public string? Fault =>
        Result.Status != RunStatus.Finished ? $"{Result.Status} at {Result.Time / 86400:G4} d: {Result.Failure?.Cause}"
        : RunWarnings.Balances(Result).Any(balance => !(balance.Error <= 1e-6)) ? $"a balance is off by {RunWarnings.Balances(Result).Max(balance => balance.Error):G2}"
        : Result.Solutes.Any(solute => !(solute.Lowest >= -1e-12 * solute.Highest)) ? $"a concentration is {Result.Solutes.Min(solute => solute.Lowest):G2}"
        : Result.Solutes.FirstOrDefault(solute => solute.Name == RandomDeck.Uniform) is { } uniform && !(uniform.Highest - uniform.Lowest <= Uniformity)
            ? $"a uniform concentration has spread by {uniform.Highest - uniform.Lowest:G2}"
        : null;

    /// <summary>Systems solved for each unknown field: Newton's iterations, and two stages for each solute's step. Each costs in proportion to the nodes.</summary>
    public double Work => (Result.Counts.NonlinearIterations + (2.0 * Result.Counts.TransportSteps * Result.Solutes.Count)) / (1 + Result.Solutes.Count);

    /// <summary>Null if the tight run does not finish.</summary>
    public SweepError? ErrorInTime(CancellationToken cancellation)
    {
        RunResult tight = Run(source.With(Deck.IsSteady ? [TightTransport] : [TightTransport, TightFlow]), cancellation);
        return tight.Status == RunStatus.Finished ? DifferenceFrom(tight) : null;
    }

    /// <summary>Both runs must have finished.</summary>
    public SweepError DifferenceFrom(RunResult reference)
    {
        double highest = reference.Solutes.Max(solute => solute.Highest);
        double concentration = Of(reference.Series, Dimension.Concentration)
            .Max(name => Difference(Result.Series[name], reference.Series[name]) / Math.Max(reference.Series[name].Max(), Trace * highest));
        return new(InBudget(Dimension.Volume), InBudget(Dimension.Mass), concentration);

        double InBudget(Dimension kind) =>
            Of(reference.Budget, kind).Max(name => Difference(Result.Budget[name], reference.Budget[name]))
            / Of(reference.Budget, kind).Max(name => reference.Budget[name].Max(value => Math.Abs(value - (kind == Dimension.Volume ? reference.Budget[name][0] : 0))));
    }

    private static IEnumerable<string> Of(ResultTable table, Dimension kind) => table.Columns.Where(column => column.Dimension == kind).Select(column => column.Name);

    private static double Difference(double[] first, double[] second) => first.Zip(second, (a, b) => Math.Abs(a - b)).Max();

    private static RunResult Run(DeckSource deck, CancellationToken cancellation) => Simulation.Run(DeckReader.Read(deck).Model, cancellation: cancellation);
}
