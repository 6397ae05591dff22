namespace Suft3D.Numerics;

/// <summary>Steps in building lists of lists that are stored end to end.</summary>
internal static class CompressedRows
{
    /// <summary>Turns row lengths, held one place to the right of their rows, into row starts.</summary>
    public static int[] CountsToStarts(int[] counts)
    {
        for (int row = 1; row < counts.Length; row++)
        {
            counts[row] = checked(counts[row] + counts[row - 1]);
        }

        return counts;
    }

    public static T[] Join<T>(IReadOnlyList<List<T>> pieces)
    {
        T[] all = GC.AllocateUninitializedArray<T>(pieces.Sum(piece => piece.Count));
        int at = 0;
        foreach (List<T> piece in pieces)
        {
            piece.CopyTo(all, at);
            at += piece.Count;
        }

        return all;
    }

    /// <summary>Makes room in a work array. It allocates only while a problem is still growing, and keeps no contents.</summary>
    public static T[] Reserve<T>(T[] buffer, int length) =>
        buffer.Length >= length ? buffer : GC.AllocateUninitializedArray<T>(Math.Max(length, buffer.Length + (buffer.Length / 2)));
}
