using System.Security.Cryptography;
using System.Text;
using Suft3D.Calibration;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;

namespace Suft3D.IO.Fitting;

/// <summary>One of the decks that are fitted at once, and what it has observed.</summary>
internal sealed record FittedDeck(DeckSource Source, Deck Deck)
{
    public string Path => Source.File;

    public string Name => System.IO.Path.GetFileName(Path);

    public ObservedData[] Data { get; } = [.. Deck.Observations.Select(observation => new ObservedData(observation, Deck.Model.EndTime))];

    public IEnumerable<Observation> Fitted => Deck.Observations.Where(observation => observation.IsFitted(Deck.Model.EndTime));
}

/// <summary>The decks of a calibration. A trial is a variant of each with its values set, so every check of a deck holds for it.</summary>
internal sealed record CalibrationDecks
{
    private readonly string[] settings;

    public CalibrationDecks(string path, string[] settings, CancellationToken cancellation)
        : this(DeckSource.Load(path), settings, cancellation) { }

    public CalibrationDecks(DeckSource source, string[] settings, CancellationToken cancellation)
    {
        this.settings = settings;
        Cancellation = cancellation;
        FittedDeck main = Read(source.With(settings));
        Plan = main.Deck.Calibration
            ?? throw new InputException(
                new(source.File),
                "it has no 'calibration'; list the numbers to fit, as in calibration: {parameters: {materials.chalk.conductivity: {}}}"
            );
        All = [main, .. Plan.OtherDecks.Select(other => Read(DeckSource.Load(other, new InputFiles { Confinement = source.Files.Confinement })))];
        if (Fault() is { } fault)
        {
            throw new InputException(Plan.Where, $"calibration: {fault}");
        }

        static FittedDeck Read(DeckSource deck) => new(deck, DeckReader.Read(deck));
    }

    public CalibrationPlan Plan { get; }

    public IReadOnlyList<FittedDeck> All { get; }

    /// <summary>The one that has the plan. The parameters' values are in its units.</summary>
    public Deck Main => All[0].Deck;

    public CancellationToken Cancellation { get; init; }

    public string Fingerprint =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', All.SelectMany(entry => entry.Deck.Inputs.Values).Concat(settings)))));

    /// <summary>The <c>--set</c> values that give a deck these parameters, in its own units.</summary>
    public IEnumerable<string> Settings(int deck, double[] values) => (deck == 0 ? settings : []).Concat(Changes(deck, values));

    /// <summary>A run with a row at every measured time, and no fields. Its observations have the thresholds of the trial.</summary>
    public (RunResult Result, IReadOnlyList<Observation> Observations) Run(int deck, double[] values, IReadOnlyList<FieldSample> fields)
    {
        DeckSource source = All[deck].Source.With(Changes(deck, values));
        bool changesObserved = ObservedParameters(All[deck].Deck).Any();
        Deck trial = changesObserved ? DeckReader.ReadObservedTrial(source) : DeckReader.ReadTrial(source);
        IReadOnlyList<Observation> observations = changesObserved ? trial.Observations : All[deck].Deck.Observations;
        IEnumerable<double> measured = observations.SelectMany(observation => observation.Times);
        Model model = FieldSample.Lay(trial.Model is GroundModel ground ? ground with { CaptureZones = [], MapsWaterTable = false } : trial.Model, fields) with
        {
            SeriesTimes = [.. trial.Model.SeriesTimes.Union(measured).Append(trial.Model.EndTime)],
            FieldTimes = [],
        };
        RunResult result = Simulation.Run(model, cancellation: Cancellation);
        Cancellation.ThrowIfCancellationRequested();
        return (result, observations);
    }

    /// <summary>A run that has finished, and what it gives for each of the deck's <see cref="FittedDeck.Data"/>.</summary>
    /// <exception cref="ModelException">The run fails.</exception>
    public (RunResult Result, double[][] Simulated) Simulate(int deck, double[] values, IReadOnlyList<FieldSample> fields)
    {
        (RunResult result, IReadOnlyList<Observation> observations) = Run(deck, values, fields);
        return result.Failure is { } failure
            ? throw new ModelException($"{All[deck].Path}: {failure.Cause}")
            : (result, [.. All[deck].Data.Zip(observations, (data, observation) => data.Simulate(result, observation.Threshold))]);
    }

    /// <summary>Samples of every parameter's value, as marginals.</summary>
    public Marginal[] MarginalsOf(IReadOnlyList<double[]> samples) =>
        [.. Plan.Parameters.Select((entry, k) => Marginal.Of(entry.Parameter, entry.Dimension, Main.Units.Size(entry.Dimension), samples.Select(sample => sample[k])))];

    /// <summary>What the residuals of a fit say against its posterior.</summary>
    public IEnumerable<string> CorrelationWarnings(double[] residuals, bool areInDeviations)
    {
        int first = 0;
        foreach (ObservedData data in All.SelectMany(deck => deck.Data).Where(data => data.Observation.Weight > 0))
        {
            double[] own = residuals[first..(first + data.Rows.Length)];
            first += own.Length;
            foreach (string warning in ResidualChecks.OfCorrelation(data.Observation.Column.Name, own, areInDeviations))
            {
                yield return warning;
            }
        }
    }

    private IEnumerable<string> Changes(int deck, double[] values) =>
        from entry in Plan.Parameters.Zip(values)
        let own = All[deck].Deck
        let name = entry.First.Parameter.Name
        let dimension = entry.First.Dimension
        where own.Quantities.Any(number => number.Path == name)
        select $"{name}={entry.Second * (Main.Units.Size(dimension) / own.Units.Size(dimension)):G15}";

    /// <summary>The paths in a deck's observations that follow a parameter.</summary>
    private IEnumerable<string> ObservedParameters(Deck deck) =>
        from use in deck.VariableUses
        where use.Path.StartsWith("observed.", StringComparison.Ordinal) && Plan.Parameters.Any(entry => entry.Parameter.Name == use.Variable)
        select use.Path;

    private string? Fault()
    {
        if (!All.Any(deck => deck.Fitted.Any()))
        {
            return "nothing is 'observed' within the run, so there is nothing to fit";
        }

        bool needsErrors = Plan.Smoother is not null || Plan.All.Any(parameter => parameter.Prior is not null);
        foreach (FittedDeck deck in All)
        {
            if (ObservedParameters(deck.Deck).FirstOrDefault(path => !path.EndsWith(".threshold", StringComparison.Ordinal)) is { } measured)
            {
                return $"{measured} in {deck.Name} follows a parameter. Of an observation, only the threshold can be estimated";
            }

            if (needsErrors && deck.Fitted.FirstOrDefault(observation => !observation.HasErrors) is { } vague)
            {
                string key = vague is { Curve: not null, Error: null } ? "error" : "feature_error";
                return $"priors are weighed against the data by their errors, so observed.{vague.Column.Name} in {deck.Name} needs its '{key}'";
            }
        }

        return null;
    }
}
