using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>A list of items for each node, stored end to end.</summary>
internal sealed record Rows<T>(int[] Start, T[] Items)
{
    public ReadOnlySpan<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.AsSpan(Start[row], Start[row + 1] - Start[row]);
    }
}

internal static class Rows
{
    /// <summary>Sorts items into their rows, and keeps their order within each.</summary>
    public static Rows<T> Of<T>(int size, IReadOnlyList<(int Row, T Item)> entries)
    {
        int[] start = new int[size + 1];
        foreach ((int row, _) in entries)
        {
            start[row + 1]++;
        }

        int[] next = [.. CompressedRows.CountsToStarts(start)];
        var items = new T[entries.Count];
        foreach ((int row, T item) in entries)
        {
            items[next[row]++] = item;
        }

        return new(start, items);
    }
}
