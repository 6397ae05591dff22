using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Suft3D.Numerics;

/// <summary>Moves vectors of doubles to and from arrays. The caller's loop keeps within the bounds, which are not checked again.</summary>
internal static class Lanes
{
    public static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector<double>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> values, int first) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<float> values, int first)
    {
        if (Avx.IsSupported && Count == Vector256<double>.Count)
        {
            return Avx.ConvertToVector256Double(Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first)).AsVector();
        }

        Vector<double> wide = default;
        for (int lane = 0; lane < Count; lane++)
        {
            wide = wide.WithElement(lane, values[first + lane]);
        }

        return wide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> vector, Span<double> values, int first) => vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> vector, Span<float> values, int first)
    {
        if (Avx.IsSupported && Count == Vector256<double>.Count)
        {
            Avx.ConvertToVector128Single(vector.AsVector256()).StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)first);
            return;
        }

        for (int lane = 0; lane < Count; lane++)
        {
            values[first + lane] = (float)vector[lane];
        }
    }
}
