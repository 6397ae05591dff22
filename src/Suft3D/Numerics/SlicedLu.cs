using System.Numerics;
using System.Runtime.InteropServices;

namespace Suft3D.Numerics;

/// <summary>
/// A matrix A and its incomplete factors M = (P + L)·P⁻¹·(P + U), which differ from it only in the pivots P. On a seven-point stencil that is
/// ILU(0). Each block is factored apart from the others, so the sweeps run on all threads and give the same result on one.
/// </summary>
internal sealed class SlicedLu(WorkTeam team)
{
    /// <summary>Negative couplings can drive a pivot through zero. Under this share of the diagonal, the plain diagonal is the safer one.</summary>
    public const double LeastPivot = 1e-6;

    /// <summary>The diagonal takes up the rounding of entries up to this multiple of it, so that row sums, and with them the smooth modes, stay exact.</summary>
    private const double LargestCompensated = 4;

    private double[] offDiagonal = [];

    /// <summary>By position.</summary>
    private double[] diagonals = [];
    private double[] pivots = [];
    private double[] inversePivots = [];
    private double[] swept = [];
    private double[] crossed = [];

    public SlicedLayout Layout { get; } = new(team);

    /// <summary>Makes room in a vector of positions.</summary>
    public double[] Reserve(double[] vector)
    {
        vector = CompressedRows.Reserve(vector, Layout.Size);
        Array.Clear(vector, 0, Lanes.Count);
        return vector;
    }

    /// <summary>The matrix must not change while the factors are in use.</summary>
    public void Factor(LinearSystem system)
    {
        (SparseMatrix matrix, NodeSet rows, ushort[] tiles) = system;
        Layout.Arrange(matrix.Pattern, rows, tiles);
        offDiagonal = matrix.OffDiagonal;
        diagonals = Reserve(diagonals);
        pivots = Reserve(pivots);
        inversePivots = Reserve(inversePivots);
        swept = Reserve(swept);
        crossed = Reserve(crossed);
        team.For(Layout.Blocks, (Self: this, matrix, rows), static (s, batch) => s.Self.Factor(s.Self.Layout[batch.Index], s.matrix.Diagonal, s.rows.Nodes));
    }

    /// <summary>Turns a residual r into that of the split system, P·(P + L)⁻¹·r.</summary>
    public void Split(SlicedBlock block, Span<double> residual)
    {
        SlicedTriangle lower = block.Lower;
        for (int slice = 0; slice < block.SliceCount; slice++)
        {
            int at = block.First + (slice * Lanes.Count);
            Vector<double> rest = lower.Subtract(Lanes.Load(residual, at), slice, swept);
            Lanes.Store(rest, residual, at);
            Lanes.Store(rest * Lanes.Load(inversePivots, at), swept, at);
        }
    }

    /// <summary>Undoes <see cref="Split"/>.</summary>
    public void Join(SlicedBlock block, Span<double> residual)
    {
        for (int slice = 0; slice < block.SliceCount; slice++)
        {
            int at = block.First + (slice * Lanes.Count);
            Vector<double> split = Lanes.Load(residual, at);
            Lanes.Store(-split * Lanes.Load(inversePivots, at), swept, at);
            Lanes.Store(block.Lower.Subtract(split, slice, swept), residual, at);
        }
    }

    /// <summary>The first half of a product with the split system: t = (P + U)⁻¹·v.</summary>
    public void SweepUp(SlicedBlock block, ReadOnlySpan<double> v, Span<double> t)
    {
        SlicedTriangle upper = block.Upper;
        ReadOnlySpan<double> inverse = inversePivots;
        int at = block.Positions.To;
        for (int slice = block.SliceCount - 1; slice >= 0; slice--)
        {
            at -= Lanes.Count;
            Lanes.Store(Lanes.Load(inverse, at) * upper.Subtract(Lanes.Load(v, at), slice, t), t, at);
        }
    }

    /// <summary>
    /// The second half, P·(P + L)⁻¹·A·t, once every block has its t. A is (P + L) + (P + U) + (D - 2P) and what crosses between blocks,
    /// so this needs no product with A (Eisenstat's trick).
    /// </summary>
    public void SweepDown(SlicedBlock block, ReadOnlySpan<double> v, ReadOnlySpan<double> t, Span<double> product)
    {
        SumCrossings(block, t);
        SlicedTriangle lower = block.Lower;
        ReadOnlySpan<double> diagonal = diagonals;
        ReadOnlySpan<double> pivot = pivots;
        ReadOnlySpan<double> inverse = inversePivots;
        ReadOnlySpan<double> across = crossed;
        Span<double> w = swept;
        int slices = block.SliceCount;
        int at = block.First;
        for (int slice = 0; slice < slices; slice++)
        {
            Vector<double> own = Lanes.Load(pivot, at) * Lanes.Load(t, at);
            Vector<double> rest = Lanes.Load(v, at) + Lanes.Load(across, at) + ((Lanes.Load(diagonal, at) * Lanes.Load(t, at)) - (own + own));
            rest = lower.Subtract(rest, slice, w);
            Lanes.Store(Lanes.Load(inverse, at) * rest, w, at);
            Lanes.Store(own + rest, product, at);
            at += Lanes.Count;
        }
    }

    private void SumCrossings(SlicedBlock block, ReadOnlySpan<double> t)
    {
        double[] values = offDiagonal;
        double[] sums = crossed;
        int last = 0;
        double sum = 0;
        foreach (Crossing crossing in CollectionsMarshal.AsSpan(block.Crossings))
        {
            sum = (crossing.Position == last ? sum : 0) + (values[crossing.Slot] * t[crossing.Column]);
            sums[crossing.Position] = sum;
            last = crossing.Position;
        }
    }

    private void Factor(SlicedBlock block, double[] byNode, int[] nodes)
    {
        ReadOnlySpan<int> rows = block.Positions.Of(Layout.RowAt);
        Span<double> own = block.Positions.Of(diagonals);
        for (int place = 0; place < rows.Length; place++)
        {
            own[place] = rows[place] == SlicedLayout.Padding ? 1 : byNode[nodes[rows[place]]];
        }

        block.Positions.Of(crossed).Clear();
        SlicedTriangle lower = block.Lower;
        SlicedTriangle upper = block.Upper;
        ReadOnlySpan<double> values = offDiagonal;
        ReadOnlySpan<int> transposes = block.Transposes;
        Span<double> inverse = inversePivots;
        for (int slice = 0; slice < block.SliceCount; slice++)
        {
            int at = block.First + (slice * Lanes.Count);
            Vector<double> diagonal = Lanes.Load(diagonals, at);
            Vector<double> largest = LargestCompensated * diagonal;
            diagonal += lower.Copy(slice, values, largest) + upper.Copy(slice, values, largest);
            Vector<double> pivot = diagonal;
            for (int entry = lower.Start[slice]; entry < lower.Start[slice + 1]; entry += Lanes.Count)
            {
                pivot -= Lanes.Load(lower.Values, entry) * Lanes.Gather(values, transposes, entry) * Lanes.Gather(inverse, lower.Columns, entry);
            }

            pivot = Vector.ConditionalSelect(Vector.GreaterThan(pivot, LeastPivot * diagonal), pivot, diagonal);
            Lanes.Store(diagonal, diagonals, at);
            Lanes.Store(pivot, pivots, at);
            Lanes.Store(Vector<double>.One / pivot, inverse, at);
        }
    }
}
