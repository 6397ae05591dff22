using System.Text;

namespace Suft3D.IO.Results;

/// <summary>Results could not be written. The files already there are whole.</summary>
internal sealed class OutputException(string message) : Exception(message);

/// <summary>
/// A folder of results. It keeps a list of the files that Suft3D wrote there, and touches no others. That list is
/// also a lock against a second run. Each file appears whole or not at all.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    public const string ListName = ".suft3d-files";

    /// <summary>Null on a rank that does not lead.</summary>
    private readonly FileStream? list;
    private readonly HashSet<string> owned;
    private readonly Func<string, bool> mayWrite;

    /// <summary>Opens a folder for the files whose names pass a test. With <paramref name="force"/>, it takes over any that are there.</summary>
    public ResultFolder(string path, Func<string, bool> mayWrite, bool force)
    {
        (Path, this.mayWrite) = (path, mayWrite);
        try
        {
            string[] present = Directory.Exists(path)
                ? [.. Directory.EnumerateFileSystemEntries(path).Select(entry => System.IO.Path.GetFileName(entry)).Where(mayWrite)]
                : [];
            owned = File.Exists(PathOf(ListName)) ? [.. File.ReadLines(PathOf(ListName))] : [];
            string[] foreign = [.. present.Except(owned).Order()];
            if (foreign.Length > 0 && !force)
            {
                throw new InputException(
                    new(PathOf(foreign[0])),
                    "this file was not written by suft3d, and would be overwritten. Move it, choose another folder with -o, or give --force"
                );
            }

            // A name whose file has gone is given up, so that a user may put a file of their own there.
            owned.RemoveWhere(name => !File.Exists(PathOf(name)));
            owned.UnionWith(foreign);
            Directory.CreateDirectory(path);
            list = new FileStream(PathOf(ListName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            SaveList();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            list?.Dispose();
            throw IsDiskFull(error)
                ? Failure(path, error)
                : new InputException(
                    new(path),
                    IsLocked(error)
                        ? "another run is writing to this folder; wait for it, or choose another with -o"
                        : $"results cannot be written here; choose another folder with -o. {error.Message}"
                );
        }
    }

    private ResultFolder(string path)
    {
        Path = path;
        owned = [];
        mayWrite = _ => false;
    }

    public string Path { get; }

    /// <summary>The leader's folder as another rank sees it. It has no files, and drops all that is written.</summary>
    public static ResultFolder OfFollower(string path) => new(path);

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    public bool Has(string name) => owned.Contains(name) && File.Exists(PathOf(name));

    /// <summary>Deletes the files of ours that pass a test. Returns how many there were.</summary>
    public int Delete(Func<string, bool> isStale) => Guard(Path, () =>
        {
            string[] stale = [.. owned.Where(mayWrite).Where(isStale)];
            Array.ForEach(stale, name => File.Delete(PathOf(name)));
            owned.ExceptWith(stale);
            SaveList();
            return stale.Length;
        });

    public void Write(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(string name, Action<Stream> write, bool mustSurvivePowerLoss = false) => Guard(PathOf(name), () =>
        {
            if (list is null)
            {
                return 0;
            }

            string draft = PathOf($".suft3d-draft-{System.IO.Path.GetExtension(name).TrimStart('.')}");
            try
            {
                File.Delete(draft);
                using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
                {
                    write(stream);
                    stream.Flush(mustSurvivePowerLoss);
                }

                if (owned.Add(name))
                {
                    list.Write(Encoding.UTF8.GetBytes($"{name}\n"));
                }

                File.Move(draft, PathOf(name), overwrite: true);
                return 0;
            }
            finally
            {
                File.Delete(draft);
            }
        });

    public void Dispose() => list?.Dispose();

    /// <summary>ENOSPC and EDQUOT on Unix, and their twins on Windows.</summary>
    private static bool IsDiskFull(Exception error) => error is IOException && (error.HResult & 0xFFFF) is 28 or 122 or 69 or 112 or 39;

    /// <summary>EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.</summary>
    private static bool IsLocked(Exception error) => error is IOException && (error.HResult & 0xFFFF) is 11 or 35 or 32;

    private static OutputException Failure(string path, Exception error)
    {
        string cause =
            IsDiskFull(error) ? "the disk is full. Free some space"
            : error is ArgumentOutOfRangeException ? "it is larger than the system allows a file to be (ulimit -f). Raise that limit"
            : $"{error.Message} Put that right";
        return new($"{path}: could not be written: {cause}, then run again with --resume.");
    }

    private static int Guard(string path, Func<int> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // .NET reports a file beyond the system's size limit as an argument out of range.
            throw Failure(path, error);
        }
    }

    private void SaveList()
    {
        list?.Position = 0;
        list?.Write(Encoding.UTF8.GetBytes(string.Concat(owned.Select(name => $"{name}\n"))));
        list?.SetLength(list.Position);
    }
}
