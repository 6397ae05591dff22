using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace Suft3D.IO;

/// <summary>Reads users' files within a size limit. Each is read once and kept, so a later change on disk has no effect.</summary>
internal sealed class InputFiles
{
    private readonly ConcurrentDictionary<string, Content> contents;
    private readonly Dictionary<string, string> hashes;

    public InputFiles()
        : this([], []) { }

    private InputFiles(ConcurrentDictionary<string, Content> contents, Dictionary<string, string> hashes)
    {
        this.contents = contents;
        this.hashes = hashes;
    }

    /// <summary>Set where a deck is not trusted.</summary>
    public Confinement? Confinement { get; init; }

    /// <summary>SHA-256 by path.</summary>
    public IReadOnlyDictionary<string, string> Hashes => hashes;

    /// <summary>Text as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252.</summary>
    public static string Decode(byte[] bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [> 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }

    /// <summary>The same files, for a reading that keeps its own list of those it uses beyond these.</summary>
    public InputFiles Fork() => new(contents, new(hashes)) { Confinement = Confinement };

    public bool Exists(string path) => contents.ContainsKey(path) || File.Exists(Allowed(path));

    /// <summary>Returns the path, unless it may not be read.</summary>
    public string Allowed(string path) => Confinement?.Check(path) ?? path;

    public bool HoldsAnyIn(string folder) => contents.Keys.Any(path => path.StartsWith(folder, StringComparison.Ordinal));

    public byte[] Read(string path, int mostBytes) => Keep(path, () => ReadFromDisk(Allowed(path), mostBytes));

    /// <summary>Content that goes by a name, such as a mesh that a program has made. It is made only the first time that it is asked for.</summary>
    public byte[] Keep(string name, Func<byte[]> make)
    {
        // Threads wait for each other here, so that none reads or meshes what another already has.
        lock (contents)
        {
            if (!contents.TryGetValue(name, out Content? content))
            {
                byte[] bytes = make();
                content = new(bytes, Convert.ToHexStringLower(SHA256.HashData(bytes)));
                contents[name] = content;
            }

            hashes[name] = content.Hash;
            return content.Bytes;
        }
    }

    private static byte[] ReadFromDisk(string path, int mostBytes)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException(new(path), "this is a folder, where a file is needed");
            }

            // A pipe or a device has no length, so the limit is also held while reading.
            using FileStream file = File.OpenRead(path);
            bool fits = !file.CanSeek || file.Length <= mostBytes;
            using var content = new MemoryStream(fits && file.CanSeek ? (int)file.Length : 0);
            byte[] block = new byte[1 << 16];
            while (fits && file.Read(block) is > 0 and int count)
            {
                fits = content.Length + count <= (file.CanSeek && file.Length > 0 ? mostBytes : Math.Min(mostBytes, Limits.DeckBytes));
                content.Write(block, 0, fits ? count : 0);
            }

            return !fits ? throw new InputException(new(path), $"the file is larger than the limit of {mostBytes >> 20:N0} MiB")
                : content.Length == content.Capacity ? content.GetBuffer()
                : content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new(path),
                error is FileNotFoundException or DirectoryNotFoundException ? "no such file" : $"cannot be read: {error.Message}"
            );
        }
    }

    private sealed record Content(byte[] Bytes, string Hash);
}
