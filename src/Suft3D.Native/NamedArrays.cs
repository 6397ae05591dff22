using System.Runtime.InteropServices;

namespace Suft3D.Native;

/// <summary>Named arrays of little-endian doubles, as they pass between machines and lie in checkpoints.</summary>
internal static class NamedArrays
{
    /// <summary>A span of bytes must stay under 2 GB, so an array goes in pieces.</summary>
    private const int Piece = 1 << 20;

    public static void Write(BinaryWriter writer, IReadOnlyDictionary<string, double[]> arrays)
    {
        writer.Write(arrays.Count);
        foreach ((string name, double[] values) in arrays)
        {
            writer.Write(name);
            writer.Write(values.Length);
            for (int at = 0; at < values.Length; at += Piece)
            {
                writer.Write(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Piece, values.Length - at))));
            }
        }
    }

    public static Dictionary<string, double[]> Read(BinaryReader reader)
    {
        (Dictionary<string, double[]> arrays, Stream stream) = ([], reader.BaseStream);
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            (string name, int length) = (reader.ReadString(), reader.ReadInt32());
            double[] values = arrays[name] =
                length >= 0 && length <= (stream.Length - stream.Position) / sizeof(double) ? new double[length] : throw new InvalidDataException();
            for (int at = 0; at < values.Length; at += Piece)
            {
                stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Piece, values.Length - at))));
            }
        }

        return arrays;
    }
}
