using System.Text.RegularExpressions;
using Suft3D.IO;
using Suft3D.IO.Results;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>What is wrong, in the workbench's words, and the field that can put it right if one can.</summary>
internal sealed partial record Fault(string Message, Setting? Field = null)
{
    public static Fault Of(Exception error)
    {
        if (error is InputException input && Setting.Of(input.Where.File) is { } own)
        {
            return new(Reword(KeyPrefix().Replace(input.Cause, "")), own);
        }

        string message = error switch
        {
            InputException { Where.File: ['-', '-', ..] } ofOption => ofOption.Cause,
            InputException unsaved when Path.GetFileName(unsaved.Where.File).StartsWith(DeckStudy.UnsavedName, StringComparison.Ordinal) => unsaved.Cause,
            InputException or ModelException or OutputException or IOException or UnauthorizedAccessException => error.Message,
            OutOfMemoryException => "this needs more memory than the computer has",
            _ => $"Suft3D has a fault, and your work is as it was. {error.GetType().Name}: {error.Message}",
        };
        return new(Reword(message), OptionName().Matches(message).Select(match => Setting.Of(match.Value)).FirstOrDefault(setting => setting is not null));
    }

    /// <summary>The library's messages name options, where the workbench has fields.</summary>
    public static string Reword(string message) =>
        OptionName().Replace(message, match => match.Value switch
        {
            "--model all" => "all four models",
            "--prefer" => "a preferred value",
            _ => Setting.Of(match.Value) is { } setting ? $"“{setting.Label}”" : match.Value,
        });

    /// <summary>What it says of a deck's key, if it is about that key.</summary>
    public string? About(string key) => Message.StartsWith($"{key}: ", StringComparison.Ordinal) ? Message[(key.Length + 2)..] : null;

    [GeneratedRegex("--model all|--[a-z]+(-[a-z]+)*")]
    private static partial Regex OptionName();

    [GeneratedRegex(@"^[a-z_]+(\[[0-9]+\])?: ")]
    private static partial Regex KeyPrefix();
}
