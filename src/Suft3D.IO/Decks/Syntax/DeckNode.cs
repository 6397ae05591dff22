namespace Suft3D.IO.Decks.Syntax;

/// <summary>A piece of a deck, with the place where it was written.</summary>
internal abstract record DeckNode(Location Where)
{
    /// <summary>The number of values in it, with aliases expanded.</summary>
    public virtual long Size => 1;

    /// <summary>Its content alone, so that a change of layout or comments leaves this the same.</summary>
    public abstract string Canonical { get; }

    /// <summary>As YAML on one line, for people to read.</summary>
    public string Written =>
        this switch
        {
            DeckList list => $"[{string.Join(", ", list.Items.Select(item => item.Written))}]",
            DeckMap map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Key}: {entry.Value.Written}"))}}}",
            _ => (this as DeckScalar)?.Text ?? "null",
        };
}

/// <summary>A number or a word. Its text is null for YAML's <c>null</c>, <c>~</c> or nothing at all.</summary>
internal sealed record DeckScalar(Location Where, string? Text) : DeckNode(Where)
{
    /// <summary>Its text, or <c>Null</c> or <c>NULL</c> as written. Those two are null, but where a word is needed they are that word.</summary>
    public string? Word { get; init; } = Text;

    public override string Canonical => $"{Word?.Length}'{Word}";
}

internal sealed record DeckList(Location Where, IReadOnlyList<DeckNode> Items) : DeckNode(Where)
{
    public override long Size { get; } = 1 + Items.Sum(item => item.Size);

    public override string Canonical => $"[{string.Concat(Items.Select(item => item.Canonical))}]";
}

internal sealed record DeckEntry(string Key, Location Where, DeckNode Value);

internal sealed record DeckMap(Location Where, IReadOnlyList<DeckEntry> Entries) : DeckNode(Where)
{
    public override long Size { get; } = 1 + Entries.Sum(entry => entry.Value.Size);

    public override string Canonical => $"{{{string.Concat(Entries.Select(entry => $"{entry.Key.Length}'{entry.Key}{entry.Value.Canonical}"))}}}";

    public DeckEntry? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key);

    public DeckMap Without(params string[] keys) => new(Where, [.. Entries.Where(entry => !keys.Contains(entry.Key))]);
}
