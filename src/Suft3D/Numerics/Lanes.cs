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

    /// <summary>Turns one record of doubles for each lane, which start at some places, into one vector for each of their fields. Those are even in number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(ReadOnlySpan<double> values, ReadOnlySpan<int> places, Span<Vector<double>> fields)
    {
        if (!Avx.IsSupported || Count != Vector256<double>.Count)
        {
            for (int field = 0; field < fields.Length; field++)
            {
                fields[field] = Gather(values[field..], places, 0);
            }

            return;
        }

        ref double origin = ref MemoryMarshal.GetReference(values);
        ref double first = ref Unsafe.Add(ref origin, (uint)places[0]);
        ref double second = ref Unsafe.Add(ref origin, (uint)places[1]);
        ref double third = ref Unsafe.Add(ref origin, (uint)places[2]);
        ref double fourth = ref Unsafe.Add(ref origin, (uint)places[3]);
        ref Vector<double> vectors = ref MemoryMarshal.GetReference(fields);
        for (nuint field = 0; field < (uint)fields.Length; field += 2)
        {
            var even = Vector256.Create(Vector128.LoadUnsafe(ref first, field), Vector128.LoadUnsafe(ref third, field));
            var odd = Vector256.Create(Vector128.LoadUnsafe(ref second, field), Vector128.LoadUnsafe(ref fourth, field));
            Unsafe.Add(ref vectors, field) = Avx.UnpackLow(even, odd).AsVector();
            Unsafe.Add(ref vectors, field + 1) = Avx.UnpackHigh(even, odd).AsVector();
        }
    }

    /// <summary>One lane of a vector that lies in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(in Vector<double> vector, int lane) => Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref Unsafe.AsRef(in vector)), (uint)lane);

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
