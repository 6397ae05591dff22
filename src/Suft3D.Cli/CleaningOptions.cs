using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;

namespace Suft3D.Cli;

/// <summary>One option for each key of <see cref="CleaningKeys"/>. An option whose key takes a list may be repeated.</summary>
internal sealed class CleaningOptions
{
    private readonly (Key Key, Option Option)[] options = [.. CleaningKeys.Keys.Select(key => (key, OptionFor(key)))];
    private readonly Option<string?> file = new("--cleaning") { Description = "Repeats the steps of a cleaning.yaml. Options overrule it.", HelpName = "file" };

    public CleaningOptions(Command command)
    {
        Array.ForEach(options, entry => command.Add(entry.Option));
        command.Add(file);
    }

    public DeckEntry[] Read(ParseResult parsed)
    {
        IEnumerable<DeckEntry> saved = parsed.GetValue(file) is { } path ? CleaningKeys.Load(path, new InputFiles()).Entries : [];
        IEnumerable<DeckEntry> typed =
            from entry in options
            where parsed.GetResult(entry.Option) is { Implicit: false }
            select new DeckEntry(entry.Key.Name, new(entry.Option.Name), NodeOf(entry.Option, parsed));
        return [.. typed.UnionBy(saved, entry => entry.Key)];
    }

    private static Option OptionFor(Key key)
    {
        string name = $"--{key.Name.Replace('_', '-')}";
        Option option = key switch
        {
            Key<bool> => new Option<bool>(name),
            Key<Value[]> => new Option<string[]>(name),
            _ => new Option<string>(name),
        };
        option.Description = key.Help;
        option.HelpName = key.Description.Replace("`", "").Split("each: ")[^1];
        return option;
    }

    private static DeckNode NodeOf(Option option, ParseResult parsed)
    {
        var where = new Location(option.Name);
        return option switch
        {
            Option<bool> flag => new DeckScalar(where, $"{parsed.GetValue(flag)}"),
            Option<string[]> list => new DeckList(where, [.. parsed.GetRequiredValue(list).Select(item => new DeckScalar(where, item))]),
            _ => new DeckScalar(where, parsed.GetValue((Option<string>)option)),
        };
    }
}
