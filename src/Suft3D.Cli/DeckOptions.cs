using System.CommandLine;
using Suft3D.IO.Decks;

namespace Suft3D.Cli;

/// <summary>The arguments that the commands on a deck share.</summary>
internal sealed class DeckOptions
{
    private readonly Argument<string> deck = new("deck") { Description = "The YAML deck." };
    private readonly Option<string[]> settings = new("--set")
    {
        Description = "Changes a value of the deck. May be repeated.",
        HelpName = "path=value",
    };

    public DeckOptions(Command command)
    {
        command.Add(deck);
        command.Add(settings);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(deck);

    public string[] Settings(ParseResult parsed) => parsed.GetValue(settings) ?? [];

    public Deck Read(ParseResult parsed) => DeckReader.Read(Path(parsed), Settings(parsed));
}
