using System.Security.Cryptography;
using Suft3D.Decomposition;
using Suft3D.Native;

namespace Suft3D.IO.Checkpoints;

/// <summary>
/// A saved state on disk: a line of text, the format version, the deck's fingerprint, then named arrays
/// of little-endian doubles, and last a SHA-256 of all that.
/// </summary>
internal static class CheckpointFile
{
    public const string Name = "run.checkpoint";

    private const string Magic = "Suft3D checkpoint\n";
    private const int Version = 1;

    public static void Write(Stream stream, string fingerprint, IReadOnlyDictionary<string, double[]> arrays, IReadOnlyDictionary<string, StreamedArray>? streamed = null)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(Magic.AsSpan());
        writer.Write(Version);
        writer.Write(fingerprint);
        NamedArrays.Write(writer, arrays, streamed);
        writer.Write(Hash(stream, stream.Length));
    }

    public static Dictionary<string, double[]> Read(string path, string fingerprint) =>
        ReadIfWhole(path, fingerprint) ?? throw Damaged(path);

    /// <summary>For ranks, each of which reads only its own part of an array. The leader checks the hash.</summary>
    public static SavedState Open(FileStream stream, string path, string fingerprint, Communicator ranks)
    {
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        Dictionary<string, StreamedArray> arrays = ReadIfWhole(reader, path, fingerprint, checksHash: ranks.Leads, NamedArrays.Open) ?? throw Damaged(path);
        ranks.Barrier();
        return new(new Dictionary<string, double[]>()) { Streamed = arrays };
    }

    /// <summary>Null if the file is damaged.</summary>
    public static Dictionary<string, double[]>? ReadIfWhole(string path, string fingerprint)
    {
        using FileStream stream = File.OpenRead(path);
        return ReadIfWhole(stream, path, fingerprint);
    }

    /// <inheritdoc cref="ReadIfWhole(string, string)"/>
    public static Dictionary<string, double[]>? ReadIfWhole(Stream stream, string path, string fingerprint)
    {
        using var reader = new BinaryReader(stream);
        return ReadIfWhole(reader, path, fingerprint, checksHash: true, NamedArrays.Read);
    }

    private static InputException Damaged(string path) => new(new(path), "the checkpoint is damaged. Run without --resume to start again");

    private static T? ReadIfWhole<T>(BinaryReader reader, string path, string fingerprint, bool checksHash, Func<BinaryReader, T> readArrays)
        where T : class
    {
        Stream stream = reader.BaseStream;
        try
        {
            if (!reader.ReadBytes(Magic.Length).SequenceEqual(Magic.Select(letter => (byte)letter)))
            {
                throw new InvalidDataException();
            }

            if (reader.ReadInt32() is not Version and int version)
            {
                throw new InputException(
                    new(path),
                    $"it has format version {version}, and this program reads version {Version}; use the release that wrote it, or a later one"
                );
            }

            long start = stream.Position;
            stream.Position = !checksHash || Hash(stream, stream.Length - SHA256.HashSizeInBytes).SequenceEqual(reader.ReadBytes(SHA256.HashSizeInBytes))
                ? start
                : throw new InvalidDataException();
            if (reader.ReadString() != fingerprint)
            {
                throw new InputException(
                    new(path),
                    "it was saved from another deck, or the deck or its files have changed since. Run without --resume to start again"
                );
            }

            return readArrays(reader);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Hashes the start of a stream, and leaves it at the end of that part.</summary>
    private static byte[] Hash(Stream stream, long length)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> block = stackalloc byte[1 << 15];
        for (stream.Position = 0; stream.Position < length;)
        {
            int count = (int)Math.Min(block.Length, length - stream.Position);
            stream.ReadExactly(block[..count]);
            hash.AppendData(block[..count]);
        }

        return hash.GetHashAndReset();
    }
}
