using System.Numerics.Tensors;

namespace Suft3D.Numerics;

/// <summary>
/// The form of a matrix that multigrid reads: only the rows of a set, renumbered, split at the diagonal, and in
/// single precision off it. The diagonal takes up the rounding, so that row sums, and with them the smooth modes, stay exact.
/// </summary>
internal sealed class PackedMatrix(WorkTeam team)
{
    private (NodeSet? Rows, int Revision) packedFor;

    public int Size { get; private set; }

    public double[] Diagonal { get; private set; } = [];

    public Triangle Lower { get; private set; } = Triangle.Empty;

    public Triangle Upper { get; private set; } = Triangle.Empty;

    /// <summary>Copies the rows and columns of a set. Returns whether they are the same ones as last time.</summary>
    public bool Pack(SparseMatrix matrix, NodeSet rows)
    {
        bool sameRows = packedFor == (rows, rows.Revision);
        if (!sameRows)
        {
            Reserve(rows.Count, 0);
            team.For(Size, (Self: this, matrix.Pattern, rows), static (s, batch) => s.Self.Count(s.Pattern, s.rows, batch));
            for (int row = 0; row < Size; row++)
            {
                Lower.Start[row + 1] += Lower.Start[row];
                Upper.Start[row + 1] += Upper.Start[row];
            }

            Reserve(Size, Lower.Start[Size]);
            packedFor = (rows, rows.Revision);
        }

        team.For(Size, (Self: this, matrix, rows), static (s, batch) => s.Self.Copy(s.matrix, s.rows, batch));
        return sameRows;
    }

    /// <summary>Makes room for a matrix with at most so many entries on each side of its diagonal.</summary>
    public void Reserve(int size, int entries)
    {
        Size = size;
        packedFor = default;
        Diagonal = CompressedRows.Reserve(Diagonal, size);
        (Lower, Upper) = (Lower.Reserve(size, entries), Upper.Reserve(size, entries));
        Lower.Start[0] = Upper.Start[0] = 0;
    }

    public void Multiply(double[] x, double[] product) =>
        team.For(Size, (Self: this, x, product), static (s, batch) => s.Self.Multiply(s.x, s.product, batch));

    public void Multiply(double[] x, double[] product, Batch batch)
    {
        Span<double> result = batch.Of(product);
        TensorPrimitives.Multiply(batch.Of(Diagonal), batch.Of(x), result);
        Lower.AddProduct(x, result, batch.From);
        Upper.AddProduct(x, result, batch.From);
    }

    private void Count(SparsePattern pattern, NodeSet rows, Batch batch)
    {
        for (int row = batch.From; row < batch.To; row++)
        {
            int below = 0,
                above = 0;
            foreach (int neighbour in pattern.Neighbours(rows.Nodes[row]))
            {
                int column = rows.Place[neighbour];
                below += (uint)column < (uint)row ? 1 : 0;
                above += column > row ? 1 : 0;
            }

            (Lower.Start[row + 1], Upper.Start[row + 1]) = (below, above);
        }
    }

    private void Copy(SparseMatrix matrix, NodeSet rows, Batch batch)
    {
        (int[] rowStart, int[] columns, double[] values, int[] place) = (
            matrix.Pattern.RowStart,
            matrix.Pattern.Columns,
            matrix.OffDiagonal,
            rows.Place
        );
        (Triangle lower, Triangle upper) = (Lower, Upper);
        for (int row = batch.From; row < batch.To; row++)
        {
            // The upper side is stored backwards, so that both sweeps meet their newest unknown last.
            int node = rows.Nodes[row],
                below = lower.Start[row],
                above = upper.Start[row + 1];
            double diagonal = matrix.Diagonal[node],
                rounding = 0;
            for (int slot = rowStart[node], end = rowStart[node + 1]; slot < end; slot++)
            {
                int column = place[columns[slot]];
                if (column < 0)
                {
                    continue;
                }

                double value = values[slot];
                var entry = new PackedEntry(column, (float)value);
                rounding += Math.Abs(value) < 4 * diagonal ? value - entry.Value : 0;
                if (column < row)
                {
                    lower.Entries[below++] = entry;
                }
                else
                {
                    upper.Entries[--above] = entry;
                }
            }

            Diagonal[row] = diagonal + rounding;
        }
    }
}
