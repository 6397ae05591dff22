using Suft3D.IO;

namespace Suft3D.Cli;

/// <summary>Writes files that are the user's to edit from then on, so none is overwritten unasked.</summary>
internal static class UserFiles
{
    public static void Write((string Path, string Text)[] files, bool force)
    {
        if (!force && Array.Find(files, file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new InputException(new(taken), "this file exists; choose another, or give --force");
        }

        foreach ((string path, string text) in files)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                File.WriteAllText(path, text);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new InputException(new(path), $"cannot be written: {error.Message}");
            }
        }
    }
}
