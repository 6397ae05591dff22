using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>A node of a deck being read, with its path of keys and the place that messages about it give.</summary>
internal sealed record Value(DeckNode Node, string Path, Location Where, DeckContext Context)
{
    /// <summary>Its key in its map.</summary>
    public string Name { get; init; } = "";

    public string Text => (Node as DeckScalar)?.Word?.Trim() ?? throw Mismatch("a single value");

    /// <summary>A file that several decks include may hold keys that only some of them use.</summary>
    public bool IsShared => Where.File != Context.Path && !Where.File.StartsWith(DeckSource.SetOption, StringComparison.Ordinal);

    public IReadOnlyList<Value> Items =>
        [.. (Node as DeckList ?? throw Mismatch("a list")).Items.Select((item, index) => new Value(item, $"{Path}[{index}]", item.Where, Context))];

    /// <summary>Nothing at all counts as an empty map.</summary>
    public IReadOnlyList<Value> Entries =>
        Node is DeckScalar { Text: null }
            ? []
            :
            [
                .. (Node as DeckMap ?? throw Mismatch("a map of keys")).Entries.Select(entry => new Value(
                    entry.Value,
                    Path.Length > 0 ? $"{Path}.{Clean(entry.Key)}" : Clean(entry.Key),
                    entry.Value is DeckScalar ? entry.Value.Where : entry.Where,
                    Context
                )
                {
                    Name = entry.Key,
                }),
            ];

    public bool Has(string key) => (Node as DeckMap)?[key] is not null;

    public InputException Error(string cause) => new(Where, Path.Length > 0 ? $"{Path}: {cause}" : cause);

    public InputException Mismatch(string expected) =>
        Error(
            $"expected {expected}, but found "
                + Node switch
                {
                    DeckScalar { Text: { } text } => InputException.Quote(text),
                    DeckList list => $"a list of {list.Items.Count}",
                    DeckMap => "a map",
                    _ => "nothing",
                }
        );

    /// <summary>Says that the value is accepted, but cannot do what it was written for.</summary>
    public void Warn(string message) => Context.Warnings.Add($"{Where}: {Path}: {message}.");

    public void Notify(string message) => Context.Notices.Add($"{Where}: {Path}: {message}");

    /// <summary>Runs a part of the library, and reports its complaints as being about this value.</summary>
    public T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ModelException error)
        {
            throw Error(error.Message);
        }
    }

    private static string Clean(string key) => InputException.Quote(key)[1..^1];
}
