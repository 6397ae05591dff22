using Suft3D.IO.Decks.Syntax;

namespace Suft3D.IO.Decks.Schema;

/// <summary>One map of a deck, being read key by key.</summary>
internal sealed class Fields(Value source, Value[] entries)
{
    private readonly HashSet<string> read = [];

    public Value Source { get; } = source;

    public DeckContext Context => Source.Context;

    public bool Has(Key key) => Find(key) is not null;

    /// <summary>A key's value for messages, or the whole map if the key is absent.</summary>
    public Value At(Key key) => Find(key) ?? Source;

    /// <summary>The value of a key, or its default. Without either it is an error.</summary>
    public T Get<T>(Key<T> key)
    {
        read.Add(key.Name);
        return key.Shape.Read(
            Find(key)
                ?? (
                    key.Default is null
                        ? throw Source.Error($"the key '{key.Name}' is missing. {key.Help}")
                        : Source with
                        {
                            Node = new DeckScalar(Source.Where, key.Default),
                            Path = $"{Source.Path}.{key.Name}",
                        }
                )
        );
    }

    public T Get<T>(Key<T> key, T whenAbsent) => Has(key) ? Get(key) : whenAbsent;

    public T? Maybe<T>(Key<T> key)
        where T : struct => Has(key) ? Get(key) : null;

    /// <summary>The one key of several that the map has.</summary>
    public TKey OneOf<TKey>(params TKey[] keys)
        where TKey : Key
    {
        TKey[] given = [.. keys.Where(Has)];
        return given.Length == 1 ? given[0]
            : given.Length == 0 ? throw Source.Error($"it needs one of: {string.Join(", ", keys.Select(key => key.Name))}")
            : throw At(given[1]).Error($"it cannot be given together with '{given[0].Name}'");
    }

    /// <summary>Refuses a key that would have no effect, unless it comes from a file that other decks share.</summary>
    public void Refuse(Key key, bool hasNoEffect, string because)
    {
        if (hasNoEffect && Find(key) is { } value)
        {
            read.Add(value.IsShared ? key.Name : throw value.Error($"it has no effect, because {because}; remove it"));
        }
    }

    public void RefuseUnread()
    {
        if (entries.FirstOrDefault(entry => !read.Contains(entry.Name)) is { } unread)
        {
            throw unread.Error("it has no effect beside the other keys here; remove it");
        }
    }

    private Value? Find(Key key) => Array.Find(entries, entry => entry.Name == key.Name);
}
