using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Suft3D.IO.Vtk;

/// <summary>An array as VTK's XML files hold it: zlib blocks after a header of their sizes, each of the two in base64.</summary>
internal sealed record VtkArray(string Name, string Type, int Components, byte[] Header, byte[] Blocks)
{
    private const int BlockBytes = 1 << 20;

    public static VtkArray Of<T>(string name, ReadOnlySpan<T> values, int components = 1)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        var header = new List<long> { (bytes.Length + BlockBytes - 1L) / BlockBytes, BlockBytes, bytes.Length % BlockBytes };
        using var blocks = new MemoryStream();
        for (; !bytes.IsEmpty; bytes = bytes[Math.Min(BlockBytes, bytes.Length)..])
        {
            long start = blocks.Length;
            using (var zlib = new ZLibStream(blocks, CompressionLevel.Fastest, leaveOpen: true))
            {
                zlib.Write(bytes[..Math.Min(BlockBytes, bytes.Length)]);
            }

            header.Add(blocks.Length - start);
        }

        return new(
            name,
            default(T) switch
            {
                double => "Float64",
                int => "Int32",
                _ => "UInt8",
            },
            components,
            [.. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(header))],
            blocks.ToArray()
        );
    }

    /// <summary>Reads the text of an array that this class wrote.</summary>
    public static T[] Decode<T>(string text)
        where T : unmanaged
    {
        text = text.Trim();
        int headerLength = checked(4 * (((8 * (3 + (int)BitConverter.ToInt64(Convert.FromBase64String(text[..12])))) + 2) / 3));
        byte[] blocks = Convert.FromBase64String(text[headerLength..]),
            block = new byte[BlockBytes];
        using var plain = new MemoryStream();
        int at = 0;
        foreach (long size in MemoryMarshal.Cast<byte, long>(Convert.FromBase64String(text[..headerLength]))[3..])
        {
            using var zlib = new ZLibStream(new MemoryStream(blocks, at, (int)size), CompressionMode.Decompress);
            plain.Write(block, 0, zlib.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
            at += (int)size;
        }

        return [.. MemoryMarshal.Cast<byte, T>(plain.GetBuffer().AsSpan(0, (int)plain.Length))];
    }
}
