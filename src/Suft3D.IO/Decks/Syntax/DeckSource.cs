namespace Suft3D.IO.Decks.Syntax;

/// <summary>
/// A deck as it was when it was loaded: one tree from its file, the files that it includes and <c>--set</c> options, in rising priority.
/// It never changes. Members, trials and refinements are variants of it, and share the files that it has read.
/// </summary>
/// <param name="File">Its name in messages, from whose folder its paths count.</param>
/// <param name="Tree">Its keys and values.</param>
/// <param name="Files">They list the deck's own files, and keep every other that it or a variant reads.</param>
/// <param name="Warnings">Of text that was passed over.</param>
internal sealed record DeckSource(string File, DeckMap Tree, InputFiles Files, IReadOnlyList<string> Warnings)
{
    public const string IncludeKey = "include";
    public const string SetKey = "set";

    /// <summary>The start of the file name that messages give for a value from the command line.</summary>
    public const string SetOption = "--set ";

    public static DeckSource Load(string path, params IEnumerable<string> settings) => Load(path, new InputFiles()).With(settings);

    public static DeckSource Load(string path, InputFiles files)
    {
        int filesLeft = Limits.IncludedFiles;
        List<string> warnings = [];
        return new(path, Load(path, [], files, warnings, ref filesLeft), files, warnings);
    }

    /// <summary>A deck's text, as if it were in a file.</summary>
    public static DeckSource Parse(string text, string path, InputFiles? others = null)
    {
        InputFiles files = others ?? new();
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(text);
        files.Keep(path, () => bytes.Length <= Limits.DeckBytes ? bytes : throw new InputException(new(path), $"it is larger than the limit of {Limits.DeckBytes >> 20} MiB"));
        return Load(path, files);
    }

    /// <summary>A variant with some values changed, each as <c>path=value</c>.</summary>
    public DeckSource With(IEnumerable<string> settings) => this with { Tree = settings.Aggregate(Tree, Set) };

    public DeckSource With(params IEnumerable<(string Path, DeckNode Value)> changes) =>
        this with { Tree = changes.Aggregate(Tree, (tree, change) => Set(tree, change.Path, change.Value, change.Value.Where)) };

    /// <summary>A path written in a deck, which counts from that deck's folder. One from the command line counts from the working folder.</summary>
    public static string Resolve(string path, Location writtenAt) =>
        Path.Combine(
            writtenAt.File.StartsWith(SetOption, StringComparison.Ordinal) ? "" : Path.GetDirectoryName(writtenAt.File) ?? "",
            path.Replace('\\', '/')
        );

    /// <summary>A path of keys as messages write it, with places in lists in brackets.</summary>
    public static string Spelling(string path) =>
        string.Concat(Steps(path).Select(step => int.TryParse(step, out _) ? $"[{step}]" : $".{step}")).TrimStart('.');

    private static string[] Steps(string path) => path.Trim().Replace("]", "").Split('.', '[');

    private static DeckMap Load(string path, string[] includers, InputFiles files, List<string> warnings, ref int filesLeft)
    {
        var reader = new YamlReader(InputFiles.Decode(files.Read(path, Limits.DeckBytes)), path);
        DeckNode root = reader.Read();
        if (reader.LaterDocument is { } later)
        {
            warnings.Add($"{later}: a further document starts here, and is not read; a deck has one.");
        }

        DeckMap deck = root as DeckMap ?? throw new InputException(root.Where, "a deck is a map of keys, starting with 'version: 1'");
        DeckNode merged = new DeckMap(deck.Where, []);
        foreach (DeckNode item in deck[IncludeKey]?.Value is { } include ? (include as DeckList)?.Items ?? [include] : [])
        {
            string included = Resolve(
                (item as DeckScalar)?.Word ?? throw new InputException(item.Where, "include: expected a file, or a list of files"),
                item.Where
            );
            string[] chain = [.. includers, Path.GetFullPath(path)];
            string? fault =
                !files.Exists(included) ? $"there is no file {InputException.Quote(included)}"
                : chain.Contains(Path.GetFullPath(included)) ? $"{InputException.Quote(included)} includes itself"
                : --filesLeft < 0 ? $"the deck includes more than the limit of {Limits.IncludedFiles} files"
                : null;
            merged = Merge(
                merged,
                fault is null ? Load(included, chain, files, warnings, ref filesLeft) : throw new InputException(item.Where, $"include: {fault}")
            );
        }

        IReadOnlyList<DeckEntry> changes = deck[SetKey]?.Value is { } set
            ? (set as DeckMap ?? throw new InputException(set.Where, "set: expected a map from paths to values")).Entries
            : [];
        return changes.Aggregate((DeckMap)Merge(merged, deck.Without(IncludeKey, SetKey)), (tree, change) =>
            Set(tree, change.Key, change.Value, change.Where)
        );
    }

    /// <summary>Maps merge key by key, unless they name different models. A null removes an earlier key, and anything else replaces it.</summary>
    public static DeckNode Merge(DeckNode? earlier, DeckNode later)
    {
        if (
            earlier is not DeckMap below
            || later is not DeckMap above
            || (above["model"] is { } model && model.Value.Canonical != below["model"]?.Value.Canonical)
        )
        {
            return later;
        }

        var entries = new OrderedDictionary<string, DeckEntry>(below.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry)));
        foreach (DeckEntry entry in above.Entries)
        {
            if (entry.Value is not DeckScalar { Text: null } || !entries.Remove(entry.Key))
            {
                entries[entry.Key] = entry with { Value = Merge(entries.GetValueOrDefault(entry.Key)?.Value, entry.Value) };
            }
        }

        return new DeckMap(above.Where, [.. entries.Values]);
    }

    private static DeckMap Set(DeckMap deck, string setting)
    {
        string[] sides = setting.Split('=', 2);
        var where = new Location(SetOption + InputException.Quote(sides[0])[1..^1]);
        return Set(deck, sides[0], sides.Length == 2 ? new YamlReader(sides[1], where.File).Read() : null, where);
    }

    private static DeckMap Set(DeckMap deck, string path, DeckNode? value, Location where) =>
        value is not null && Steps(path) is { Length: <= Limits.DeckDepth } steps && !steps.Contains("")
            ? (DeckMap)Set(deck, steps.AsSpan(), value, where)!
            : throw new InputException(where, "expected path=value, such as materials.chalk.conductivity=2e-4");

    private static DeckNode? Set(DeckNode? node, ReadOnlySpan<string> path, DeckNode value, Location where)
    {
        if (path.IsEmpty)
        {
            return value is DeckScalar { Text: null } && node is not null ? null : value;
        }

        string key = path[0];
        if (node is DeckList list)
        {
            int index =
                int.TryParse(key, out int place) && place >= 0 && place < list.Items.Count
                    ? place
                    : throw new InputException(where, $"{InputException.Quote(key)} is not a place in a list of {list.Items.Count}; the first is 0");
            return new DeckList(
                list.Where,
                [
                    .. list
                        .Items.Take(index)
                        .Append(Set(list.Items[index], path[1..], value, where))
                        .Concat(list.Items.Skip(index + 1))
                        .OfType<DeckNode>(),
                ]
            );
        }

        DeckMap map = node as DeckMap ?? new DeckMap(where, []);
        DeckNode? changed = Set(map[key]?.Value, path[1..], value, where);
        return changed is null
            ? map.Without(key)
            : new DeckMap(
                map.Where,
                map[key] is null
                    ? [.. map.Entries, new(key, where, changed)]
                    : [.. map.Entries.Select(entry => entry.Key == key ? entry with { Value = changed } : entry)]
            );
    }
}
