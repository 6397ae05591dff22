using Suft3D.IO.Decks;
using Suft3D.Sites;

namespace Suft3D.IO;

/// <summary>Runs a deck in one call. <see cref="InputDeck"/> also gives variants, progress and fields.</summary>
public static class DeckFile
{
    /// <summary>Reads a deck and runs it. It writes nothing, and its results are in m, s and kg whatever the deck's units.</summary>
    /// <param name="path">The YAML file.</param>
    /// <param name="settings">Changes to it, each as <c>path=value</c>.</param>
    /// <param name="threads">Results do not depend on it.</param>
    /// <param name="cancellation">Ends the run early.</param>
    /// <exception cref="InputException">The deck, or a file that it names, is not valid.</exception>
    public static SimulationResults Run(string path, IEnumerable<string>? settings = null, int threads = 1, CancellationToken cancellation = default)
    {
        Deck deck = DeckReader.Read(path, settings ?? []);
        return InputDeck.Run(deck with { Model = deck.Model with { FieldTimes = [] } }, threads, null, cancellation);
    }
}
