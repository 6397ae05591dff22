using System.Runtime.InteropServices;

namespace Suft3D.Native;

/// <summary>Named arrays of little-endian doubles, as they pass between machines and lie in checkpoints.</summary>
internal static class NamedArrays
{
    /// <summary>A span of bytes must stay under 2 GB, so an array goes in pieces.</summary>
    private const int Piece = 1 << 20;

    /// <summary>In place of a length that does not fit 32 bits. It then follows in 64.</summary>
    private const int LongLength = -1;

    public static void Write(BinaryWriter writer, IReadOnlyDictionary<string, double[]> arrays, IReadOnlyDictionary<string, StreamedArray>? streamed = null)
    {
        writer.Write(arrays.Count + (streamed?.Count ?? 0));
        foreach ((string name, double[] values) in arrays)
        {
            WriteHeading(writer, name, values.Length);
            for (int at = 0; at < values.Length; at += Piece)
            {
                writer.Write(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Piece, values.Length - at))));
            }
        }

        foreach ((string name, StreamedArray array) in streamed ?? new Dictionary<string, StreamedArray>())
        {
            WriteHeading(writer, name, array.Length);
            for (long at = 0; at < array.Length; at += Piece)
            {
                double[] piece = new double[Math.Min(Piece, array.Length - at)];
                array.Read(at, piece);
                writer.Write(MemoryMarshal.AsBytes(piece.AsSpan()));
            }
        }
    }

    public static Dictionary<string, double[]> Read(BinaryReader reader)
    {
        Dictionary<string, double[]> arrays = [];
        foreach ((string name, StreamedArray array) in Open(reader))
        {
            arrays[name] = new double[array.Length];
            array.Read(0, arrays[name]);
        }

        return arrays;
    }

    /// <summary>Finds the arrays, and reads none. The stream must stay open for as long as they are wanted.</summary>
    public static Dictionary<string, StreamedArray> Open(BinaryReader reader)
    {
        Dictionary<string, StreamedArray> arrays = [];
        Stream stream = reader.BaseStream;
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            string name = reader.ReadString();
            long length = reader.ReadInt32() is not LongLength and int small ? small : reader.ReadInt64();
            long start = stream.Position;
            stream.Position += length >= 0 && length <= (stream.Length - start) / sizeof(double) ? length * sizeof(double) : throw new InvalidDataException();
            arrays[name] = new(length, (first, values) => ReadAt(stream, start + (first * sizeof(double)), values));
        }

        return arrays;
    }

    private static void WriteHeading(BinaryWriter writer, string name, long length)
    {
        writer.Write(name);
        writer.Write(length > int.MaxValue ? LongLength : (int)length);
        if (length > int.MaxValue)
        {
            writer.Write(length);
        }
    }

    private static void ReadAt(Stream stream, long position, double[] values)
    {
        stream.Position = position;
        for (int at = 0; at < values.Length; at += Piece)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Piece, values.Length - at))));
        }
    }
}
