using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Suft3D.Numerics;

/// <summary>Array access for the innermost loops, whose cost the checks would double. Each index must come from a structure that was built for that array.</summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] items, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Run<T>(this T[] items, int first, int length) => MemoryMarshal.CreateSpan(ref items.At(first), length);

    /// <summary>The array as a span, without the test for null that a conversion makes in each turn of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Whole<T>(this T[] items) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(items), items.Length);
}
