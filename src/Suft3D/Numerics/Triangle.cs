using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>One entry of a packed row. Single precision halves the memory traffic that bounds a sparse product.</summary>
internal readonly record struct PackedEntry(int Column, float Value);

/// <summary>The entries on one side of a packed matrix's diagonal, in compressed rows.</summary>
internal readonly record struct Triangle(int[] Start, PackedEntry[] Entries)
{
    public static Triangle Empty => new([], []);

    public Triangle Reserve(int rows, int entries) => new(CompressedRows.Reserve(Start, rows + 1), CompressedRows.Reserve(Entries, entries));

    public ReadOnlySpan<PackedEntry> Row(int row) => Entries.AsSpan(Start[row], Start[row + 1] - Start[row]);

    /// <summary>A row times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, double[] x)
    {
        double sum = 0;
        for (int k = Start.At(row), end = Start.At(row + 1); k < end; k++)
        {
            ref PackedEntry entry = ref Entries.At(k);
            sum += entry.Value * x.At(entry.Column);
        }

        return sum;
    }

    /// <summary>Adds the products of consecutive rows with a vector. Three entries to a turn is a whole row of a seven-point stencil.</summary>
    public void AddProduct(double[] x, Span<double> sums, int firstRow)
    {
        ReadOnlySpan<int> ends = Start.AsSpan(firstRow + 1, sums.Length);
        (PackedEntry[] entries, int k) = (Entries, Start[firstRow]);
        for (int row = 0; row < ends.Length; row++)
        {
            (double sum, int end) = (sums[row], ends[row]);
            for (; k + 3 <= end; k += 3)
            {
                sum +=
                    (entries.At(k).Value * x.At(entries.At(k).Column))
                    + (entries.At(k + 1).Value * x.At(entries.At(k + 1).Column))
                    + (entries.At(k + 2).Value * x.At(entries.At(k + 2).Column));
            }

            for (; k < end; k++)
            {
                sum += entries.At(k).Value * x.At(entries.At(k).Column);
            }

            sums[row] = sum;
        }
    }

    /// <summary>The part of <see cref="Dot"/> whose columns lie in a batch.</summary>
    public double Within(int row, double[] x, Batch batch)
    {
        double sum = 0;
        foreach ((int column, float value) in Row(row))
        {
            sum += batch.Contains(column) ? value * x[column] : 0;
        }

        return sum;
    }

    /// <summary>The entry at a place, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(int row, int column)
    {
        for (int k = Start.At(row), end = Start.At(row + 1); k < end; k++)
        {
            if (Entries.At(k).Column == column)
            {
                return Entries.At(k).Value;
            }
        }

        return 0;
    }
}
