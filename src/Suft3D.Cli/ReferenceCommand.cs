using System.CommandLine;
using Suft3D.IO.Decks;

namespace Suft3D.Cli;

internal static class ReferenceCommand
{
    public static Command Create(TextWriter output)
    {
        var command = new Command("reference", "Prints every key of a deck, as Markdown. Example: suft3d reference > keys.md");
        command.SetAction(_ => output.Write(DeckReader.Reference));
        return command;
    }
}
