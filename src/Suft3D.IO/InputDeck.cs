using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Sites;

namespace Suft3D.IO;

/// <summary>
/// A deck in memory, with all the files that it names. It never changes, whatever becomes of those files,
/// and any number of threads may make variants of it and run them.
/// </summary>
public sealed class InputDeck
{
    private readonly DeckSource source;
    private readonly Lazy<Deck> deck;

    private InputDeck(DeckSource source)
    {
        this.source = source;
        deck = new(() => DeckReader.Read(source));
    }

    /// <summary>Reads and checks a YAML file.</summary>
    /// <exception cref="InputException">The deck, or a file that it names, is not valid.</exception>
    public static InputDeck Load(string path) => new InputDeck(DeckSource.Load(path)).Check();

    /// <summary>Reads and checks a deck's text.</summary>
    /// <param name="yaml">The text.</param>
    /// <param name="path">Its name in messages. The paths in the deck count from this one's folder. No such file need exist.</param>
    /// <exception cref="InputException">The deck, or a file that it names, is not valid.</exception>
    public static InputDeck Parse(string yaml, string path = "deck.yaml") => new InputDeck(DeckSource.Parse(yaml, path)).Check();

    /// <summary>A variant with one value changed, as by <c>--set</c>. It is not checked yet, so several values that depend on each other can be changed in turn.</summary>
    /// <param name="path">Such as <c>materials.chalk.conductivity</c>.</param>
    /// <param name="yaml">Such as <c>5 m/d</c>, a whole map, or <c>null</c> to remove the key. A file's path counts from the working folder.</param>
    /// <exception cref="InputException">The path or the YAML is malformed.</exception>
    public InputDeck With(string path, string yaml) => new(source.With([$"{path}={yaml}"]));

    /// <summary>A variant with one number changed, in the deck's units.</summary>
    public InputDeck With(string path, double value) => With(path, value.ToString("R", System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>Checks it, and reads any file that it is the first to name. Returns this deck.</summary>
    /// <exception cref="InputException">The deck, or a file that it names, is not valid.</exception>
    public InputDeck Check()
    {
        _ = deck.Value;
        return this;
    }

    /// <summary>Runs it. It writes nothing, and its series and fields are in m, s and kg whatever the deck's units.</summary>
    /// <param name="threads">Results do not depend on it.</param>
    /// <param name="progress">Told the share of the time that is done, after every step.</param>
    /// <param name="cancellation">Ends the run early, with its results up to then.</param>
    /// <exception cref="InputException">The deck, or a file that it names, is not valid.</exception>
    public SimulationResults Run(int threads = 1, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(deck.Value, threads, progress, cancellation);

    internal static SimulationResults Run(Deck deck, int threads, IProgress<double>? progress, CancellationToken cancellation) =>
        SimulationResults.Of(deck.Model, deck.Notices, result => RunWarnings.Of(deck, result, []), threads, progress, cancellation);
}
