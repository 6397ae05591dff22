namespace Suft3D.IO.Decks.Syntax;

/// <summary>Puts a deck's tree together from its file, the files that it includes, and <c>--set</c> options, in rising priority.</summary>
internal static class DeckSource
{
    public const string IncludeKey = "include";

    /// <summary>The start of the file name that messages give for a value from the command line.</summary>
    public const string SetOption = "--set ";

    public static DeckMap Load(string path, IEnumerable<string> settings, InputFiles files)
    {
        int filesLeft = Limits.IncludedFiles;
        return settings.Aggregate(Load(path, [], files, ref filesLeft), Set);
    }

    /// <summary>A path written in a deck, which counts from that deck's folder. One from the command line counts from the working folder.</summary>
    public static string Resolve(string path, Location writtenAt) =>
        Path.Combine(writtenAt.File.StartsWith(SetOption, StringComparison.Ordinal) ? "" : Path.GetDirectoryName(writtenAt.File) ?? "", path.Replace('\\', '/'));

    private static DeckMap Load(string path, string[] includers, InputFiles files, ref int filesLeft)
    {
        DeckNode root = new YamlReader(InputFiles.Decode(files.Read(path, Limits.DeckBytes)), path).Read();
        DeckMap deck = root as DeckMap ?? throw new InputException(root.Where, "a deck is a map of keys, starting with 'version: 1'");
        DeckNode merged = new DeckMap(deck.Where, []);
        foreach (DeckNode item in deck[IncludeKey]?.Value is { } include ? (include as DeckList)?.Items ?? [include] : [])
        {
            string included = Resolve((item as DeckScalar)?.Text ?? throw new InputException(item.Where, "include: expected a file, or a list of files"), item.Where);
            string[] chain = [.. includers, Path.GetFullPath(path)];
            string? fault = !File.Exists(included) ? $"there is no file {InputException.Quote(included)}"
                : chain.Contains(Path.GetFullPath(included)) ? $"{InputException.Quote(included)} includes itself"
                : --filesLeft < 0 ? $"the deck includes more than the limit of {Limits.IncludedFiles} files" : null;
            merged = Merge(merged, fault is null ? Load(included, chain, files, ref filesLeft) : throw new InputException(item.Where, $"include: {fault}"));
        }

        return (DeckMap)Merge(merged, deck.Without(IncludeKey));
    }

    /// <summary>Maps merge key by key, unless they name different models. A null removes an earlier key, and anything else replaces it.</summary>
    private static DeckNode Merge(DeckNode? earlier, DeckNode later)
    {
        if (earlier is not DeckMap below || later is not DeckMap above || (above["model"] is { } model && model.Value.Canonical != below["model"]?.Value.Canonical))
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
        string[] sides = setting.Split('=', 2), path = sides[0].Trim().Replace("]", "").Split('.', '[');
        var where = new Location(SetOption + InputException.Quote(sides[0])[1..^1]);
        return sides.Length < 2 || path.Contains("") || path.Length > Limits.DeckDepth
            ? throw new InputException(where, "expected path=value, such as materials.chalk.conductivity=2e-4")
            : (DeckMap)Set(deck, path, new YamlReader(sides[1], where.File).Read(), where)!;
    }

    private static DeckNode? Set(DeckNode? node, ReadOnlySpan<string> path, DeckNode value, Location where)
    {
        if (path.IsEmpty)
        {
            return value is DeckScalar { Text: null } && node is not null ? null : value;
        }

        string key = path[0];
        if (node is DeckList list)
        {
            int index = int.TryParse(key, out int place) && place >= 0 && place < list.Items.Count
                ? place
                : throw new InputException(where, $"{InputException.Quote(key)} is not a place in a list of {list.Items.Count}; the first is 0");
            return new DeckList(list.Where, [.. list.Items.Take(index).Append(Set(list.Items[index], path[1..], value, where)).Concat(list.Items.Skip(index + 1)).OfType<DeckNode>()]);
        }

        DeckMap map = node as DeckMap ?? new DeckMap(where, []);
        DeckNode? changed = Set(map[key]?.Value, path[1..], value, where);
        return changed is null ? map.Without(key)
            : new DeckMap(map.Where, map[key] is null ? [.. map.Entries, new(key, where, changed)] : [.. map.Entries.Select(entry => entry.Key == key ? entry with { Value = changed } : entry)]);
    }
}
