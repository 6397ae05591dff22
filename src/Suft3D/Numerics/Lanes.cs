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

    /// <inheritdoc cref="Gather(ReadOnlySpan{double}, ReadOnlySpan{int}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Gather(ReadOnlySpan<float> values, ReadOnlySpan<int> places, int first)
    {
        ref float value = ref MemoryMarshal.GetReference(values);
        ref uint place = ref Unsafe.As<int, uint>(ref Unsafe.Add(ref MemoryMarshal.GetReference(places), (uint)first));
        if (Avx.IsSupported && Count == Vector256<double>.Count)
        {
            var narrow = Vector128.Create(
                Unsafe.Add(ref value, place),
                Unsafe.Add(ref value, Unsafe.Add(ref place, 1)),
                Unsafe.Add(ref value, Unsafe.Add(ref place, 2)),
                Unsafe.Add(ref value, Unsafe.Add(ref place, 3))
            );
            return Avx.ConvertToVector256Double(narrow).AsVector();
        }

        Vector<double> wide = default;
        for (int lane = 0; lane < Count; lane++)
        {
            wide = wide.WithElement(lane, values[places[first + lane]]);
        }

        return wide;
    }

    /// <summary>Takes two fields from one record of doubles for each lane. Where there are two lanes, the last two records are not read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(in double a, in double b, in double c, in double d, nuint field, out Vector<double> first, out Vector<double> second)
    {
        if (Avx.IsSupported && Vector<double>.Count == Vector256<double>.Count)
        {
            Vector256<double> even = Vector128.LoadUnsafe(in a, field).ToVector256Unsafe().WithUpper(Vector128.LoadUnsafe(in c, field));
            Vector256<double> odd = Vector128.LoadUnsafe(in b, field).ToVector256Unsafe().WithUpper(Vector128.LoadUnsafe(in d, field));
            first = Avx.UnpackLow(even, odd).AsVector();
            second = Avx.UnpackHigh(even, odd).AsVector();
        }
        else if (Vector<double>.Count == Vector128<double>.Count)
        {
            Vector128<double> even = Vector128.LoadUnsafe(in a, field);
            Vector128<double> odd = Vector128.LoadUnsafe(in b, field);
            first = even.WithElement(1, odd[0]).AsVector();
            second = odd.WithElement(0, even[1]).AsVector();
        }
        else
        {
            throw new PlatformNotSupportedException("Vectors must have 128 or 256 bits. Unset DOTNET_MaxVectorTBitWidth.");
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
