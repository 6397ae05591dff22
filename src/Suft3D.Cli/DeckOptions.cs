using System.CommandLine;
using Suft3D.IO.Decks;
using Suft3D.IO.Results;

namespace Suft3D.Cli;

/// <summary>The arguments that the commands on a deck share.</summary>
internal sealed class DeckOptions
{
    private readonly Argument<string> deck = new("deck") { Description = "The YAML deck." };
    private readonly Option<string[]> settings = new("--set") { Description = "Changes a value of the deck. May be repeated.", HelpName = "path=value" };
    private readonly Option<string?> folder = new("--output", "-o") { Description = "The folder for results. By default DECK-results, in the working folder.", HelpName = "folder" };
    private readonly Option<bool> force = new("--force") { Description = "Overwrites files in that folder that suft3d did not write." };

    public DeckOptions(Command command, bool writesResults)
    {
        command.Add(deck);
        command.Add(settings);
        if (writesResults)
        {
            command.Add(folder);
            command.Add(force);
        }
    }

    public Deck Read(ParseResult parsed) => DeckReader.Read(parsed.GetRequiredValue(deck), parsed.GetValue(settings) ?? []);

    public ResultFolder OpenFolder(ParseResult parsed, Func<string, bool> mayWrite) =>
        new(parsed.GetValue(folder) ?? $"{Path.GetFileNameWithoutExtension(parsed.GetRequiredValue(deck))}-results", mayWrite, parsed.GetValue(force));
}
