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

    /// <summary>By position.</summary>
    private double[] diagonals = [];
    private float[] roundings = [];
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

    public void Factor(LinearSystem system)
    {
        (SparseMatrix matrix, NodeSet rows, ushort[] tiles) = system;
        Layout.Arrange(matrix.Pattern, rows, tiles);
        diagonals = Reserve(diagonals);
        roundings = CompressedRows.Reserve(roundings, Layout.Size);
        pivots = Reserve(pivots);
        inversePivots = Reserve(inversePivots);
        swept = Reserve(swept);
        crossed = Reserve(crossed);
        team.For(Layout.Blocks, (Self: this, matrix, rows), static (s, batch) => s.Self.Factor(s.Self.Layout[batch.Index], s.matrix, s.rows.Nodes));
    }

    /// <summary>Takes a new diagonal for A, and keeps M. It serves as well while the two diagonals are alike.</summary>
    public void UpdateDiagonal(LinearSystem system) =>
        team.For(Layout.Blocks, (Self: this, system), static (s, batch) => s.Self.LoadDiagonal(s.Self.Layout[batch.Index], s.system.Matrix, s.system.Rows.Nodes));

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
        double[] sums = crossed;
        int last = 0;
        double sum = 0;
        foreach (ref readonly Crossing crossing in CollectionsMarshal.AsSpan(block.Crossings))
        {
            sum = (crossing.Position == last ? sum : 0) + (crossing.Value * t[crossing.Column]);
            sums[crossing.Position] = sum;
            last = crossing.Position;
        }
    }

    private void LoadDiagonal(SlicedBlock block, SparseMatrix matrix, int[] nodes)
    {
        ReadOnlySpan<int> rows = block.Positions.Of(Layout.RowAt);
        ReadOnlySpan<float> rounding = block.Positions.Of(roundings);
        Span<double> own = block.Positions.Of(diagonals);
        double[] byNode = matrix.Diagonal;
        for (int place = 0; place < rows.Length; place++)
        {
            own[place] = rows[place] == SlicedLayout.Padding ? 1 : byNode.At(nodes.At(rows[place])) + rounding[place];
        }
    }

    private void Factor(SlicedBlock block, SparseMatrix matrix, int[] nodes)
    {
        block.Positions.Of(roundings).Clear();
        block.Positions.Of(crossed).Clear();
        LoadDiagonal(block, matrix, nodes);
        ReadOnlySpan<double> values = matrix.OffDiagonal;
        foreach (ref Crossing crossing in CollectionsMarshal.AsSpan(block.Crossings))
        {
            crossing.Value = values[crossing.Slot];
        }

        CopyEntries(block, values);
        FindPivots(block);
    }

    private void CopyEntries(SlicedBlock block, ReadOnlySpan<double> values)
    {
        SlicedTriangle lower = block.Lower;
        SlicedTriangle upper = block.Upper;
        Span<double> diagonal = diagonals;
        Span<float> rounding = roundings;
        int at = block.First;
        for (int slice = 0; slice < block.SliceCount; slice++)
        {
            Vector<double> largest = LargestCompensated * Lanes.Load(diagonal, at);
            Vector<double> lost = lower.Copy(slice, values, largest) + upper.Copy(slice, values, largest);
            Lanes.Store(lost, rounding, at);
            Lanes.Store(Lanes.Load(diagonal, at) + lost, diagonal, at);
            at += Lanes.Count;
        }
    }

    private void FindPivots(SlicedBlock block)
    {
        (int[] start, int[] columns, _, float[] below) = block.Lower;
        float[] above = block.Upper.Values;
        int[] transposes = block.Transposes;
        Span<double> inverse = inversePivots;
        int at = block.First;
        for (int slice = 0; slice < block.SliceCount; slice++)
        {
            Vector<double> diagonal = Lanes.Load(diagonals.Whole(), at);
            Vector<double> pivot = diagonal;
            int end = start.At(slice + 1);
            for (int entry = start.At(slice); entry < end; entry += Lanes.Count)
            {
                pivot -= Lanes.Load(below.Whole(), entry) * Lanes.Gather(above.Whole(), transposes.Whole(), entry) * Lanes.Gather(inverse, columns.Whole(), entry);
            }

            pivot = Vector.ConditionalSelect(Vector.GreaterThan(pivot, LeastPivot * diagonal), pivot, diagonal);
            Lanes.Store(pivot, pivots.Whole(), at);
            Lanes.Store(Vector<double>.One / pivot, inverse, at);
            at += Lanes.Count;
        }
    }
}
