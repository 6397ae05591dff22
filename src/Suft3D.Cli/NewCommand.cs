using System.CommandLine;
using Suft3D.IO;

namespace Suft3D.Cli;

internal static class NewCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var example = new Argument<string?>("example") { Description = "Without it, the examples are listed.", Arity = ArgumentArity.ZeroOrOne };
        var folder = new Argument<string?>("folder") { Description = "By default, one with the example's name.", Arity = ArgumentArity.ZeroOrOne };
        var force = new Option<bool>("--force") { Description = "Overwrites files of the same names." };
        var command = new Command("new", "Writes out an example, with the files that it needs. Example: suft3d new bovenistier site")
        {
            example,
            folder,
            force,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(example) is not { } name)
            {
                Array.ForEach(Examples.Names, known =>
                    output.WriteLine($"{known,-35} {Examples.Files(known).Values.Select(Examples.TitleOf).LastOrDefault(title => title is not null)}")
                );
                return;
            }

            SortedDictionary<string, string> files = Examples.Names.Contains(name)
                ? Examples.Files(name)
                : throw new InputException(
                    new("new"),
                    $"there is no example {InputException.Quote(name)}. {InputException.Suggest(name, Examples.Names)}"
                );
            string path = parsed.GetValue(folder) ?? Path.GetFileName(name);
            UserFiles.Write([.. files.Select(file => (Path.Combine(path, file.Key), file.Value))], parsed.GetValue(force));
            messages.WriteLine($"Wrote {files.Count} files to {path}. Each of these is a deck for 'suft3d run':");
            foreach ((string file, string text) in files.Where(file => Examples.TitleOf(file.Value) is not null))
            {
                output.WriteLine($"{Path.Combine(path, file),-44} {Examples.TitleOf(text)}");
            }
        });
        return command;
    }
}
