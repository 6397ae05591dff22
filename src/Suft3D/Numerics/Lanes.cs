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

    /// <summary>An array as a span, without the test for null that a conversion makes in each turn of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Unchecked<T>(T[] items) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(items), items.Length);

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

    /// <summary>The values at some listed places. Single loads are faster than the processor's own gather.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Gather(ReadOnlySpan<double> values, ReadOnlySpan<int> places, int first)
    {
        ref double value = ref MemoryMarshal.GetReference(values);
        ref uint place = ref Unsafe.As<int, uint>(ref Unsafe.Add(ref MemoryMarshal.GetReference(places), (uint)first));
        if (Count == Vector256<double>.Count)
        {
            return Vector256.Create(Pair(ref value, ref place), Pair(ref value, ref Unsafe.Add(ref place, 2))).AsVector();
        }

        Vector<double> gathered = Pair(ref value, ref place).AsVector();
        for (int lane = Vector128<double>.Count; lane < Count; lane++)
        {
            gathered = gathered.WithElement(lane, values[places[first + lane]]);
        }

        return gathered;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Pair(ref double value, ref uint place) =>
        Vector128.Create(Unsafe.Add(ref value, place), Unsafe.Add(ref value, Unsafe.Add(ref place, 1)));
}
