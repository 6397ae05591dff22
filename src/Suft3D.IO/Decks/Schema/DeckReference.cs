using System.Text;

namespace Suft3D.IO.Decks.Schema;

/// <summary>Writes the manual's page of keys from their declarations.</summary>
internal static class DeckReference
{
    public static string Anchor(string title) =>
        string.Concat(title.ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    public static string Markdown(Section root)
    {
        var page = new StringBuilder(
            "# Deck reference\n\n`suft3d reference` prints this page from the declarations that read and check decks.\n[Decks](decks.md) explains units, includes and files.\n"
        );
        Describe(root, page, []);
        return page.ToString();
    }

    private static void Describe(Section section, StringBuilder page, HashSet<string> described)
    {
        if (!described.Add(section.Title))
        {
            return;
        }

        page.Append($"\n## {section.Title}\n\n{section.Help}{(section.Help.Length > 0 ? "\n\n" : "")}");
        page.Append(section.Keys.Count > 0 ? "| Key | Value | Default | Meaning |\n|---|---|---|---|\n" : "It has no other keys.\n");
        foreach (Key key in section.Keys)
        {
            page.Append(
                $"| `{key.Name}` | {key.Description} | {(key.IsRequired ? "required" : key.Default is null ? "" : $"`{key.Default}`")} | {key.Help} |\n"
            );
        }

        foreach (Section inner in section.Keys.SelectMany(key => key.Sections))
        {
            Describe(inner, page, described);
        }
    }
}
