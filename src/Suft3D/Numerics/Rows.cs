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

        return new(CompressedRows.CountsToStarts(start), [.. entries.OrderBy(entry => entry.Row).Select(entry => entry.Item)]);
    }
}
