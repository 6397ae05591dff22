namespace Suft3D.Numerics;

/// <summary>Builds <see cref="Rows{T}"/> on many threads. Each fills one piece with a run of rows, in order.</summary>
internal sealed class RowBuilder<T>(int size, int pieceCount)
{
    private readonly int[] counts = new int[size + 1];
    private readonly List<T>?[] pieces = new List<T>?[pieceCount];

    public void Add(int piece, int row, T item)
    {
        (pieces[piece] ??= []).Add(item);
        counts[row + 1]++;
    }

    /// <summary>Joins the pieces, and lets them go.</summary>
    public Rows<T> Build()
    {
        T[] items = CompressedRows.Join([.. pieces.OfType<List<T>>()]);
        Array.Clear(pieces);
        return new(CompressedRows.CountsToStarts(counts), items);
    }
}
