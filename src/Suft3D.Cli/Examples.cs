using System.Text.RegularExpressions;
using Suft3D.IO;

namespace Suft3D.Cli;

/// <summary>The folders of <c>cases</c>, which are built into the program.</summary>
internal static partial class Examples
{
    private const string Cases = "cases/",
        SharedMeshes = "../../meshes/";

    /// <summary>By path, with forward slashes whichever system built the program.</summary>
    private static readonly Dictionary<string, string> Resources = typeof(Examples)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    public static string[] Names =>
        [
            .. Resources
                .Keys.Where(path => path.StartsWith(Cases, StringComparison.Ordinal))
                .Select(path => path[Cases.Length..path.LastIndexOf('/')])
                .Distinct()
                .Order(),
        ];

    /// <summary>An example's files by name. The meshes that its decks share with others come along, and the decks then point to those copies.</summary>
    public static SortedDictionary<string, string> Files(string example)
    {
        var files = new SortedDictionary<string, string>();
        foreach (string path in Resources.Keys.Where(path => path == $"{Cases}{example}/{Path.GetFileName(path)}"))
        {
            string text = Read(path);
            files[Path.GetFileName(path)] = text.Replace(SharedMeshes, "");
            foreach (Match mesh in MeshName().Matches(text))
            {
                foreach (string twin in Resources.Keys.Where(other => other.StartsWith($"meshes/{mesh.Groups[1].Value}.", StringComparison.Ordinal)))
                {
                    files[Path.GetFileName(twin)] = Read(twin);
                }
            }
        }

        return files;
    }

    /// <summary>A deck's title. A file that only others include has none.</summary>
    public static string? TitleOf(string deck) => Title().Match(deck) is { Success: true } title ? title.Groups[1].Value.Trim() : null;

    private static string Read(string path) => Embedded.Text(Resources[path], typeof(Examples).Assembly);

    [GeneratedRegex(@"\.\./\.\./meshes/([\w-]+)\.")]
    private static partial Regex MeshName();

    [GeneratedRegex("^title:(.*)$", RegexOptions.Multiline)]
    private static partial Regex Title();
}
