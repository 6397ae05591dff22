using System.CommandLine;
using Suft3D.IO.Results;

namespace Suft3D.Cli;

/// <summary>Where a command's results go.</summary>
internal sealed class FolderOptions
{
    private readonly Option<string?> folder = new("--output", "-o")
    {
        Description = "The folder for results. By default one in the working folder, named after the input.",
        HelpName = "folder",
    };
    private readonly Option<bool> force = new("--force") { Description = "Overwrites files in that folder that suft3d did not write." };

    public FolderOptions(Command command)
    {
        command.Add(folder);
        command.Add(force);
    }

    public ResultFolder OpenWithin(ParseResult parsed, ResultFolder outer, string name, Func<string, bool> mayWrite) =>
        new(outer.PathOf(name), mayWrite, parsed.GetValue(force));

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(folder) is not null;

    public string PathFor(ParseResult parsed, string input, string ending = "results") => parsed.GetValue(folder) ?? $"{Path.GetFileNameWithoutExtension(input)}-{ending}";

    public ResultFolder Open(ParseResult parsed, string input, Func<string, bool> mayWrite, string ending = "results") => new(PathFor(parsed, input, ending), mayWrite, parsed.GetValue(force));
}
