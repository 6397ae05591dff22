using System.CommandLine;
using Suft3D.IO.OmMade;

namespace Suft3D.Cli;

internal static class ImportCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var paths = new Argument<string[]>("paths")
        {
            Description = "Their folder, or an _INPUTFILES.txt, or the simulation, boundary and parameter files.",
            Arity = new(1, 3),
        };
        var deck = new Option<string?>("--output", "-o") { Description = "The deck to write. By default it is printed.", HelpName = "deck" };
        var force = new Option<bool>("--force") { Description = "Overwrites that deck." };
        var command = new Command("om-made", "Turns OM-MADE's input files into a deck. Example: suft3d import om-made Demo -o demo.yaml")
        {
            paths,
            deck,
            force,
        };
        command.SetAction(parsed =>
        {
            string text = OmMadeImport.ToDeck(parsed.GetRequiredValue(paths));
            if (parsed.GetValue(deck) is not { } path)
            {
                output.Write(text);
                return;
            }

            UserFiles.Write([(path, text)], parsed.GetValue(force));

            messages.WriteLine($"Wrote {path}.");
        });
        return new Command("import", "Turns another program's input into a deck. Example: suft3d import om-made Demo") { command };
    }
}
