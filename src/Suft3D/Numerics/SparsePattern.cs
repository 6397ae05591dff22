using System.Runtime.CompilerServices;

namespace Suft3D.Numerics;

/// <summary>
/// Which nodes are neighbours, in compressed rows. It is symmetric and leaves out the diagonal.
/// A slot is one directed edge, and indexes every per-edge array.
/// </summary>
internal sealed class SparsePattern(int[] rowStart, int[] columns)
{
    public int[] RowStart { get; } = rowStart;

    /// <summary>The far node of each slot, ascending within a row.</summary>
    public int[] Columns { get; } = columns;

    public int Size => RowStart.Length - 1;

    public int SlotCount => Columns.Length;

    public int Bandwidth => Enumerable.Range(0, Size).Max(row => RowStart[row] < RowStart[row + 1] ? row - Columns[RowStart[row]] : 0);

    /// <summary>Builds a pattern from a function that lists a row's neighbours, in any order and with repeats.</summary>
    public static SparsePattern FromRows(int size, WorkTeam team, Action<int, List<int>> listNeighbours)
    {
        int[] rowStart = new int[size + 1];
        var pieces = new List<int>[Batches.Fine(size).Count];
        team.For(size, pieces, (pieces, batch) =>
        {
            List<int> piece = pieces[batch.Index] = [],
                row = [];
            for (int node = batch.From; node < batch.To; node++)
            {
                row.Clear();
                listNeighbours(node, row);
                row.Sort();
                int before = piece.Count;
                for (int k = 0; k < row.Count; k++)
                {
                    if (row[k] != node && (k == 0 || row[k] != row[k - 1]))
                    {
                        piece.Add(row[k]);
                    }
                }

                rowStart[node + 1] = piece.Count - before;
            }
        });
        return new SparsePattern(CompressedRows.CountsToStarts(rowStart), CompressedRows.Join(pieces));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int row) => Columns.Run(RowStart.At(row), RowStart[row + 1] - RowStart.At(row));

    /// <summary>The slot of an edge that exists.</summary>
    public int Slot(int row, int column) => RowStart[row] + Neighbours(row).IndexOf(column);

    /// <summary>Adds to the flow along an edge that exists, in both of its slots.</summary>
    public void AddFlow(double[] flows, int from, int to, double rate)
    {
        flows[Slot(from, to)] += rate;
        flows[Slot(to, from)] -= rate;
    }
}
