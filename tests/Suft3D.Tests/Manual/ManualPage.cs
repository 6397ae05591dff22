using System.Text.RegularExpressions;

namespace Suft3D.Tests.Manual;

/// <summary>A fenced block of a page, with the line of prose before it.</summary>
internal sealed record Block(string Language, string Text, string Lead);

internal static partial class ManualPage
{
    public static Block[] Blocks(string page) =>
        [
            .. Fenced()
                .Matches(File.ReadAllText(Repository.PathOf(page)))
                .Select(match => new Block(match.Groups["language"].Value, match.Groups["text"].Value, match.Groups["lead"].Value)),
        ];

    [GeneratedRegex(@"(?<lead>[^\n]*)\n\n```(?<language>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
