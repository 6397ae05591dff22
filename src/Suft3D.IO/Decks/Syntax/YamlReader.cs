using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Suft3D.IO.Decks.Syntax;

/// <summary>Builds a deck's tree from YamlDotNet's events, which lets depth and aliases be limited as they are met.</summary>
internal sealed class YamlReader(string text, string file)
{
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (DeckNode Node, int Height)> anchors = [];
    private long values;
    private int deepest;

    /// <summary>Where more content follows an empty second document, if it does. It is not read.</summary>
    public Location? LaterDocument { get; private set; }

    public DeckNode Read()
    {
        try
        {
            parser.Consume<StreamStart>();
            DeckNode root = parser.TryConsume<DocumentStart>(out _) ? ReadNode(1) : throw new InputException(new(file), "it is empty");
            parser.Consume<DocumentEnd>();
            if (parser.TryConsume<DocumentStart>(out DocumentStart? second))
            {
                LaterDocument = parser.Current is Scalar { Value: "" }
                    ? FindLaterDocument()
                    : throw new InputException(At(second), "a second document starts here, and a deck has one");
            }

            return root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or IndexOutOfRangeException)
        {
            // The scanner reports some malformed text with the framework's own exceptions.
            long line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
            int tabbed = 1 + Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t') && row.Trim() is [not '#', ..]);
            throw tabbed > 0 && (error.Message.Contains("tab", StringComparison.Ordinal) || tabbed - line is 0 or 1)
                ? new InputException(new(file, tabbed), "this is not valid YAML: indent with spaces, not tabs")
                : new InputException(
                    new(file, line),
                    $"this is not valid YAML: {(error is YamlException ? error.Message : "a bracket or quote is not closed")}"
                );
        }
    }

    private Location At(ParsingEvent parsed) => new(file, parsed.Start.Line);

    private Location? FindLaterDocument()
    {
        try
        {
            while (parser.Current is DocumentStart or DocumentEnd or Scalar { Value: "" })
            {
                parser.MoveNext();
            }

            return parser.Current is null or StreamEnd ? null : At(parser.Current);
        }
        catch (YamlException error)
        {
            return new(file, error.Start.Line);
        }
    }

    private DeckNode ReadNode(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        (DeckNode Node, int Height) anchored = default;
        if (start is AnchorAlias alias && !anchors.TryGetValue(alias.Value, out anchored))
        {
            throw new InputException(At(start), $"the alias {InputException.Quote(alias.Value.Value)} has no finished anchor before it");
        }

        int outerDeepest = deepest;
        (values, deepest) = (values + (anchored.Node?.Size ?? 1), depth + anchored.Height);
        if (deepest > Limits.DeckDepth || values > Limits.DeckValues)
        {
            throw new InputException(
                At(start),
                values > Limits.DeckValues
                    ? $"with its aliases expanded, the deck has more than the limit of {Limits.DeckValues:N0} values; put long series in files"
                    : $"the deck is nested more deeply than the limit of {Limits.DeckDepth} levels"
            );
        }

        DeckNode node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new DeckScalar(At(start), null),
            Scalar { Style: ScalarStyle.Plain, Value: "Null" or "NULL" } word => new DeckScalar(At(start), null) { Word = word.Value },
            Scalar scalar => new DeckScalar(At(start), scalar.Value),
            SequenceStart => ReadList(At(start), depth),
            MappingStart => ReadMap(At(start), depth),
            _ => anchored.Node ?? throw new InputException(At(start), "this is not valid YAML: a value is missing"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
        {
            anchors[named.Anchor] = (node, deepest - depth);
        }

        deepest = Math.Max(deepest, outerDeepest);
        return node;
    }

    private DeckList ReadList(Location where, int depth)
    {
        var items = new List<DeckNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new DeckList(where, items);
    }

    private DeckMap ReadMap(Location where, int depth)
    {
        var entries = new OrderedDictionary<string, DeckEntry>();
        var inherited = new List<DeckEntry>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            DeckNode key = ReadNode(depth + 1),
                value = ReadNode(depth + 1);
            string name = (key as DeckScalar)?.Word ?? throw new InputException(key.Where, "a key must be a word");
            if (name == "<<")
            {
                inherited.AddRange(
                    ((value as DeckList)?.Items ?? [value]).SelectMany(source =>
                        (source as DeckMap)?.Entries ?? throw new InputException(key.Where, "'<<' merges maps only")
                    )
                );
            }
            else if (!entries.TryAdd(name, new DeckEntry(name, key.Where, value)))
            {
                throw new InputException(
                    key.Where,
                    $"the key {InputException.Quote(name)} is given twice; the first is on line {entries[name].Where.Line}"
                );
            }
        }

        inherited.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new DeckMap(where, [.. entries.Values]);
    }
}
