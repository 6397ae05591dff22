using System.CommandLine;
using Suft3D.IO.Hydrus;
using Suft3D.IO.OmMade;

namespace Suft3D.Cli;

internal static class ImportCommand
{
    public static Command Create(TextWriter output, TextWriter messages) =>
        new("import", "Turns another program's input into a deck. Example: suft3d import hydrus TEST1 -o test1.yaml") { Hydrus(output, messages), OmMade(output, messages) };

    private static Command Hydrus(TextWriter output, TextWriter messages)
    {
        var folder = new Argument<string>("folder") { Description = "The project's, which holds SELECTOR.IN." };
        var leaveOut = new Option<string[]>("--leave-out") { Description = $"Imports it without these, with a notice: {string.Join(", ", Omissions.Names)}.", HelpName = "process,..." };
        var command = new Command("hydrus", "Turns a HYDRUS-1D project into a deck. Example: suft3d import hydrus TEST2 -o test2.yaml --leave-out heat") { folder, leaveOut };
        return Writing(command, output, messages, parsed =>
        {
            string[] names = [.. (parsed.GetValue(leaveOut) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
            (string deck, IReadOnlyList<string> notices) = HydrusImport.ToDeck(parsed.GetRequiredValue(folder), names);
            notices.ToList().ForEach(notice => messages.WriteLine($"notice: {notice}"));
            return deck;
        });
    }

    private static Command OmMade(TextWriter output, TextWriter messages)
    {
        var paths = new Argument<string[]>("paths")
        {
            Description = "Their folder, or an _INPUTFILES.txt, or the simulation, boundary and parameter files.",
            Arity = new(1, 3),
        };
        var command = new Command("om-made", "Turns OM-MADE's input files into a deck. Example: suft3d import om-made Demo -o demo.yaml") { paths };
        return Writing(command, output, messages, parsed => OmMadeImport.ToDeck(parsed.GetRequiredValue(paths)));
    }

    /// <summary>Lets a command print the deck that it makes, or write it to a file.</summary>
    private static Command Writing(Command command, TextWriter output, TextWriter messages, Func<ParseResult, string> import)
    {
        var deck = new Option<string?>("--output", "-o") { Description = "The deck to write. By default it is printed.", HelpName = "deck" };
        var force = new Option<bool>("--force") { Description = "Overwrites that deck." };
        command.Add(deck);
        command.Add(force);
        command.SetAction(parsed =>
        {
            string text = import(parsed);
            if (parsed.GetValue(deck) is not { } path)
            {
                output.Write(text);
                return;
            }

            UserFiles.Write([(path, text)], parsed.GetValue(force));
            messages.WriteLine($"Wrote {path}.");
        });
        return command;
    }
}
