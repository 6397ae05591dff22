using System.Runtime.InteropServices;

namespace Suft3D.Native;

/// <summary>Whole numbers for a library that may have been built with indices of 4 bytes or of 8.</summary>
internal sealed class NativeIndices(int width, int capacity)
{
    public byte[] Bytes { get; } = new byte[width * Math.Max(capacity, 1)];

    public long this[int place]
    {
        get => width == sizeof(int) ? MemoryMarshal.Cast<byte, int>(Bytes)[place] : MemoryMarshal.Cast<byte, long>(Bytes)[place];
        set
        {
            if (width == sizeof(int))
            {
                MemoryMarshal.Cast<byte, int>(Bytes.AsSpan())[place] = checked((int)value);
            }
            else
            {
                MemoryMarshal.Cast<byte, long>(Bytes.AsSpan())[place] = value;
            }
        }
    }

    public static byte[] Of(int width, params ReadOnlySpan<int> values)
    {
        var indices = new NativeIndices(width, values.Length);
        for (int place = 0; place < values.Length; place++)
        {
            indices[place] = values[place];
        }

        return indices.Bytes;
    }
}
