using Suft3D.Calibration;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Fitting;

namespace Suft3D.IO.Ensembles;

/// <summary>Gives each member of an ensemble one sample of a calibration's posterior, so that the values keep their correlations.</summary>
internal sealed class PosteriorDraws
{
    private readonly Deck deck;
    private readonly Location location;
    private readonly FieldSample[][] fields;

    public PosteriorDraws(Deck deck, string folder, Location location, InputFiles files)
    {
        this.deck = deck;
        this.location = location;
        Posterior = PosteriorFile.Read(folder, files) ?? throw Error(WhyAbsent(folder));
        Hash = files.Hashes[Path.Combine(folder, PosteriorFile.Name)];
        Values = [.. Posterior.Marginals.Where(marginal => deck.Quantities.Any(number => number.Path == marginal.Name && number.Dimension == marginal.Dimension))];
        fields = [.. Posterior.Fields.Where(field => FieldSample.IsIn(deck.Model, field[0].Name))];
        if (Values.Length + fields.Length == 0)
        {
            throw Error($"this deck has none of its parameters, such as {Names(Posterior.Marginals, Posterior.Fields).First()}");
        }

        if (deck.Ensemble.Parameters.FirstOrDefault(drawn => Names(Values, fields).Any(name => Overlap(name, drawn.Path))) is { } twice)
        {
            throw Error($"it already gives {twice.Path}; remove that from ensemble.parameters");
        }
    }

    public Posterior Posterior { get; }

    /// <summary>Of its file.</summary>
    public string Hash { get; }

    /// <summary>Those that the deck has.</summary>
    public Marginal[] Values { get; }

    public IEnumerable<(string Path, DeckNode Value)> Changes(int member) =>
        from marginal in Values
        let value = marginal.Samples[SampleOf(member)] / deck.Units.Size(marginal.Dimension)
        select (marginal.Name, (DeckNode)new DeckScalar(location, $"{value:G15}"));

    public FieldSample[] FieldsOf(int member) => Array.ConvertAll(fields, field => field[SampleOf(member)]);

    public IEnumerable<string> Warnings(int members)
    {
        if (Names(Posterior.Marginals, Posterior.Fields).Except(Names(Values, fields)).ToArray() is [_, ..] unused)
        {
            yield return $"this deck has no {string.Join(", ", unused)}, so the posterior's samples of those are not used";
        }

        if (members > Posterior.Count)
        {
            yield return $"the posterior has only {Posterior.Count} samples, so members repeat them, and the interval of each chance is too narrow";
        }

        foreach (string warning in Posterior.Warnings)
        {
            yield return $"in the calibration, {warning}";
        }
    }

    private static IEnumerable<string> Names(IEnumerable<Marginal> values, IEnumerable<FieldSample[]> fields) =>
        values.Select(marginal => marginal.Name).Concat(fields.Select(field => field[0].Name));

    /// <summary>Whether two paths are the same, or one lies within the other.</summary>
    private static bool Overlap(string first, string second) => Holds(first, second) || Holds(second, first);

    private static bool Holds(string outer, string inner) => inner.StartsWith(outer, StringComparison.Ordinal) && inner[outer.Length..] is "" or ['.' or '[', ..];

    private static string WhyAbsent(string folder) =>
        File.Exists(Path.Combine(folder, CalibrationFiles.SummaryName))
            ? $"the calibration in {InputException.Quote(folder)} wrote no {PosteriorFile.Name}. Run it again, with a 'prior' for each parameter that it did not determine"
            : $"{InputException.Quote(folder)} holds no finished calibration; run suft3d calibrate with that folder for its results";

    private int SampleOf(int member) => (member - 1) % Posterior.Count;

    private InputException Error(string cause) => new(location, $"ensemble.posterior: {cause}");
}
