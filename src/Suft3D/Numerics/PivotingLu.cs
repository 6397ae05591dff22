using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace Suft3D.Numerics;

/// <summary>CSparse's sparse LU with pivoting. It allocates as it factors, so it serves small systems and rescues.</summary>
internal static class PivotingLu
{
    /// <summary>Factors the rows and columns of a set. Returns null if they are singular.</summary>
    public static SparseLU? Factor(SparseMatrix matrix, NodeSet rows)
    {
        SparsePattern pattern = matrix.Pattern;
        var entries = new CoordinateStorage<double>(rows.Count, rows.Count, rows.Count + pattern.SlotCount);
        foreach (int node in rows.Members)
        {
            entries.At(rows.Place[node], rows.Place[node], matrix.Diagonal[node]);
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                if (rows.Contains(pattern.Columns[slot]))
                {
                    entries.At(rows.Place[node], rows.Place[pattern.Columns[slot]], matrix.OffDiagonal[slot]);
                }
            }
        }

        try
        {
            return SparseLU.Create(CompressedColumnStorage<double>.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, 1e-3);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // CSparse reports a missing pivot with the base exception type.
            return null;
        }
    }
}
