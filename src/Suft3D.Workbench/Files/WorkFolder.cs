using System.Text;
using Suft3D.IO;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Files;

/// <summary>The folder in which the workbench was started. Every path that it reads or writes comes from here, and lies within it.</summary>
internal sealed class WorkFolder(string root)
{
    public const int UploadBytes = 64 << 20;
    public const int UploadFiles = 20;

    private const string Uploads = "uploads";
    private const int HashDigits = 10;
    private const int LongestName = 120;
    private const int MostListed = 300;

    private static readonly string[] Endings = [".yaml", ".yml", ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".mv", ".xle", ".lev", ".mon", ".rdb"];

    private readonly Confinement whole = new(root, "start the workbench in a folder that holds it");

    public string Root => whole.Folder;

    public static bool IsDeck(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    /// <summary>A name from a user, as that of one plain file on any system.</summary>
    public static string PlainName(string name)
    {
        string last = name.Split('/', '\\')[^1];
        string plain = string.Concat(last.TakeLast(LongestName).Select(letter => char.IsControl(letter) || "<>:\"|?*".Contains(letter) ? '_' : letter)).Trim(' ', '.');
        return plain.Length > 0 ? plain : "file";
    }

    public string PathOf(string relative) => Path.GetFullPath(whole.Check(Path.Combine(Root, relative)));

    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');

    /// <summary>A message with its paths as the user knows them.</summary>
    public string Shorten(string message) => message.Replace($"{Root}{Path.DirectorySeparatorChar}", "");

    /// <summary>What a file may have read on its behalf. A deck that was uploaded may read only what came with it.</summary>
    public InputFiles FilesFor(string relative) =>
        new()
        {
            Confinement = IsDeck(relative) && Relative(PathOf(relative)).Split('/') is [Uploads, string batch, _, ..]
                ? new(Path.Combine(Root, Uploads, batch), "an uploaded deck reads only the files that are chosen with it")
                : whole,
        };

    public byte[] Read(string relative) => FilesFor(relative).Read(PathOf(relative), Limits.TableBytes);

    /// <summary>The file appears whole or not at all.</summary>
    public void Write(string relative, byte[] content)
    {
        string path = PathOf(relative);
        string draft = $"{path}.{Guid.NewGuid():N}.draft";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Keeps files that came together in a folder of their own, which is named for their content. Returns their paths.</summary>
    public string[] Keep(IReadOnlyList<(string Name, byte[] Content)> files)
    {
        IEnumerable<string> parts = files.Select(file => $"{file.Name} {Work.HashOf(file.Content)}").Order();
        string batch = Work.HashOf(Encoding.UTF8.GetBytes(string.Join('\n', parts)))[..HashDigits];
        string[] paths = [.. files.Select(file => $"{Uploads}/{batch}/{PlainName(file.Name)}")];
        if (paths.Distinct(StringComparer.OrdinalIgnoreCase).Count() < paths.Length)
        {
            throw new InputException(new(Uploads), "two of the files have the same name");
        }

        foreach ((string path, byte[] content) in paths.Zip(files.Select(file => file.Content)).Where(file => !File.Exists(PathOf(file.First))))
        {
            Write(path, content);
        }

        return paths;
    }

    /// <summary>The tables and decks in it and just below it.</summary>
    public string[] List()
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2, AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint };
        IEnumerable<string> found = Directory.EnumerateFiles(Root, "*", options).Where(path => Endings.Contains(Path.GetExtension(path).ToLowerInvariant()));
        return [.. found.Select(Relative).Where(path => !path.Contains("-results/", StringComparison.Ordinal)).Take(MostListed).OrderBy(path => path.Count('/')).ThenBy(path => path)];
    }
}
