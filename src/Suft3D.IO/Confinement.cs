namespace Suft3D.IO;

/// <summary>A folder that a deck may not read beyond. Such a deck may run no other program either, since that could read anything.</summary>
internal sealed class Confinement(string folder, string remedy)
{
    public string Folder { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <summary>A link may lead anywhere, so no path through one is inside.</summary>
    public bool Holds(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            return false;
        }

        for (string? place = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)); place is not null; place = Path.GetDirectoryName(place))
        {
            if (place == Folder)
            {
                return true;
            }

            if (place.StartsWith(Folder, StringComparison.Ordinal) && new FileInfo(place).LinkTarget is not null)
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>Returns the path. It says the same of a file that is absent, so nothing is learnt of what lies outside.</summary>
    public string Check(string path) => Holds(path) ? path : throw new InputException(new(path), $"it lies outside the folder that may be used, or behind a link; {remedy}");
}
