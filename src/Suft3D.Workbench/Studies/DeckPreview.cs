using Suft3D.IO.Charts;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Workbench.Studies;

/// <summary>Runs the decks of a calibration at some values, and lays the results against what they have observed.</summary>
internal sealed class DeckPreview(CalibrationDecks decks, double[] values)
{
    private const int MostCharts = 12;

    private readonly Run[] runs = [.. decks.All.Select((fitted, index) => Run.Of(decks, fitted, index, values))];

    /// <summary>The simulated curve of each chart.</summary>
    public (double[] X, double[] Y)[] Curves() =>
        [
            .. Shown().Select(entry =>
            {
                Tracers.BreakthroughCurve curve = entry.Observation.Simulated(entry.Run.Result);
                return (entry.Run.Charts.Shown(curve.Times, entry.Observation.Axis.Dimension), entry.Run.Charts.Shown(curve.Values, entry.Observation.Column.Dimension));
            }),
        ];

    public Preview Build()
    {
        double phi = runs.SelectMany(run => run.Residuals()).Sum(residual => residual * residual);
        (Run Run, Comparison[] Rows)[] compared = Array.ConvertAll(runs, run => (run, run.Observations.SelectMany(observation => observation.Compare(run.Result)).ToArray()));
        return new([.. Shown().Select(entry => Against(entry.Run, entry.Observation))], [.. Shown().SelectMany(entry => Residuals(entry.Run, entry.Observation))], double.IsFinite(phi) ? phi : null)
        {
            Table =
            [
                ["deck", "column", "feature", "observed", "simulated"],
                .. from entry in compared from row in entry.Rows select (string[])[entry.Run.Fitted.Name, row.Column, .. ComparisonText.Of(row, entry.Run.Fitted.Deck.Units)],
            ],
            Warnings = [.. compared.SelectMany(entry => RunWarnings.Of(entry.Run.Fitted.Deck, entry.Run.Result, entry.Rows)).Distinct()],
        };
    }

    private static IEnumerable<Chart> Residuals(Run run, Observation observation)
    {
        if (observation.Readings(run.Result.Time) is not { Times.Length: > 0 } readings)
        {
            yield break;
        }

        Tracers.BreakthroughCurve simulated = observation.Simulated(run.Result);
        Dimension dimension = observation.Column.Dimension;
        double[] misses = run.Charts.Shown(readings.Times.Zip(readings.Values, (time, value) => simulated.NearestAt(time) - value), dimension);
        Trace points = Trace.Measured(run.Charts.Shown(readings.Times, observation.Axis.Dimension), misses) with { Name = "" };
        yield return new(run.Charts.Label(observation.Axis.Name, observation.Axis.Dimension), run.Charts.Label("residual", dimension), [Trace.Across("", 0), points]) { Title = observation.Column.Name };
    }

    private Chart Against(Run run, Observation observation) =>
        run.Charts.Against(observation, run.Result, "simulated") is var chart && runs.Length > 1 ? chart with { Title = $"{run.Fitted.Name} {chart.Title}" } : chart;

    private IEnumerable<(Run Run, Observation Observation)> Shown() => runs.SelectMany(run => run.Observations.Select(observation => (run, observation))).Take(MostCharts);

    private sealed record Run(FittedDeck Fitted, RunResult Result, IReadOnlyList<Observation> Observations)
    {
        public SeriesCharts Charts { get; } = new(Fitted.Deck.Units);

        public static Run Of(CalibrationDecks decks, FittedDeck fitted, int index, double[] values)
        {
            (RunResult result, IReadOnlyList<Observation> observations) = decks.Run(index, values, []);
            return result.Failure is { } failure ? throw new ModelException($"{fitted.Name} fails at these values: {failure.Cause}") : new(fitted, result, observations);
        }

        public IEnumerable<double> Residuals() => Fitted.Data.Zip(Observations, (data, observation) => data.Residuals(data.Simulate(Result, observation.Threshold))).SelectMany(own => own);
    }
}
