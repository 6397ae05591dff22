using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Testing.Sweep;

/// <summary>How far a run is from a much tighter one.</summary>
/// <param name="Volume">In the budget, as a share of its largest volume.</param>
/// <param name="Mass">The same for masses.</param>
/// <param name="Concentration">In the series, each as a share of its own peak.</param>
internal sealed record SweepError(double Volume, double Mass, double Concentration);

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
    {
        Seed = seed;
        Deck = new RandomDeck(seed);
        source = DeckSource.Parse(Deck.Text, $"sweep-{seed}.yaml");
        Result = Run(source, cancellation);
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
        if (tight.Status != RunStatus.Finished)
        {
            return null;
        }

        double highest = tight.Solutes.Max(solute => solute.Highest);
        double concentration = Of(tight.Series, Dimension.Concentration)
            .Max(name => Difference(Result.Series[name], tight.Series[name]) / Math.Max(tight.Series[name].Max(), Trace * highest));
        return new(InBudget(Dimension.Volume), InBudget(Dimension.Mass), concentration);

        double InBudget(Dimension kind) =>
            Of(tight.Budget, kind).Max(name => Difference(Result.Budget[name], tight.Budget[name]))
            / Of(tight.Budget, kind).Max(name => tight.Budget[name].Max(value => Math.Abs(value - (kind == Dimension.Volume ? tight.Budget[name][0] : 0))));
    }

    private static IEnumerable<string> Of(ResultTable table, Dimension kind) => table.Columns.Where(column => column.Dimension == kind).Select(column => column.Name);

    private static double Difference(double[] first, double[] second) => first.Zip(second, (a, b) => Math.Abs(a - b)).Max();

    private static RunResult Run(DeckSource deck, CancellationToken cancellation) => Simulation.Run(DeckReader.Read(deck).Model, cancellation: cancellation);
}
