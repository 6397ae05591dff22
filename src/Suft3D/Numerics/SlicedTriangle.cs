using System.Numerics;
using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>
/// The entries on one side of a diagonal, in sliced ELLPACK form (Kreutzer et al. 2014). A slice has one row to each lane of a vector,
/// and holds their first entries, then their second ones, and so on. Shorter rows are padded with zeros.
/// </summary>
/// <param name="Start">By slice: its first entry.</param>
/// <param name="Columns">By entry: the position of its unknown, or 0 for padding.</param>
/// <param name="Slots">By entry: where the whole matrix has its value.</param>
/// <param name="Values">By entry. Single precision halves the memory traffic.</param>
internal readonly record struct SlicedTriangle(int[] Start, int[] Columns, int[] Slots, float[] Values)
{
    public static SlicedTriangle Empty => new([], [], [], []);

    /// <summary>Makes room for slices whose longest rows have some lengths. All is padding, whose slot is given.</summary>
    public SlicedTriangle Resize(ReadOnlySpan<int> lengths, int zeroSlot)
    {
        int[] start = CompressedRows.Reserve(Start, lengths.Length + 1);
        start[0] = 0;
        for (int slice = 0; slice < lengths.Length; slice++)
        {
            start[slice + 1] = start[slice] + (Lanes.Count * lengths[slice]);
        }

        int entries = start[lengths.Length];
        SlicedTriangle resized = new(start, CompressedRows.Reserve(Columns, entries), CompressedRows.Reserve(Slots, entries), CompressedRows.Reserve(Values, entries));
        resized.Columns.AsSpan(0, entries).Clear();
        resized.Slots.AsSpan(0, entries).Fill(zeroSlot);
        return resized;
    }

    /// <summary>A vector less a slice's rows times <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Subtract(Vector<double> from, int slice, ReadOnlySpan<double> x)
    {
        int end = Start.At(slice + 1);
        for (int entry = Start.At(slice); entry < end; entry += Lanes.Count)
        {
            from -= Lanes.Load(Values.Whole(), entry) * Lanes.Gather(x, Columns.Whole(), entry);
        }

        return from;
    }

    /// <summary>Copies a slice's values from the whole matrix, and returns what rounding has taken from each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Copy(int slice, ReadOnlySpan<double> offDiagonal, Vector<double> largest)
    {
        Vector<double> rounding = default;
        int end = Start.At(slice + 1);
        for (int entry = Start.At(slice); entry < end; entry += Lanes.Count)
        {
            Vector<double> value = Lanes.Gather(offDiagonal, Slots.Whole(), entry);
            Lanes.Store(value, Values.Whole(), entry);
            rounding += Vector.AsVectorDouble(Vector.LessThan(Vector.Abs(value), largest)) & (value - Lanes.Load(Values.Whole(), entry));
        }

        return rounding;
    }
}
