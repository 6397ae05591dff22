namespace Suft3D.Numerics;

/// <summary>
/// Incomplete LU that changes only the diagonal: M = (P + L)·P⁻¹·(P + U), with pivots P. On a seven-point stencil it is ILU(0).
/// Each batch is factored apart from the others, so the sweeps run on all threads and give the same result on one.
/// </summary>
internal sealed class IncompleteLu(PackedMatrix matrix, WorkTeam team)
{
    private double[] inversePivot = [],
        pivots = [],
        swept = [];

    /// <summary>Whether a row has entries outside its batch. The others need no check on their columns.</summary>
    private bool[] crosses = [];

    public void Factor()
    {
        (inversePivot, pivots, swept) = (
            CompressedRows.Reserve(inversePivot, matrix.Size),
            CompressedRows.Reserve(pivots, matrix.Size),
            CompressedRows.Reserve(swept, matrix.Size)
        );
        crosses = CompressedRows.Reserve(crosses, matrix.Size);
        team.For(matrix.Size, this, static (self, batch) => self.Factor(batch));
    }

    public void Apply(double[] residual, double[] correction) =>
        team.For(matrix.Size, (Self: this, residual, correction), static (s, batch) => s.Self.Apply(s.residual, s.correction, batch));

    /// <summary>Applies M⁻¹. The two arrays may be the same one.</summary>
    public void Apply(double[] residual, double[] correction, Batch batch)
    {
        (Triangle lower, Triangle upper, double[] inverse, bool[] crossing) = (matrix.Lower, matrix.Upper, inversePivot, crosses);
        for (int row = batch.From; row < batch.To; row++)
        {
            correction[row] = inverse[row] * (residual[row] - (crossing[row] ? lower.Within(row, correction, batch) : lower.Dot(row, correction)));
        }

        for (int row = batch.To - 1; row >= batch.From; row--)
        {
            correction[row] -= inverse[row] * (crossing[row] ? upper.Within(row, correction, batch) : upper.Dot(row, correction));
        }
    }

    /// <summary>Turns a residual r into that of the split system, P·(P + L)⁻¹·r.</summary>
    public void Split(double[] residual, Batch batch)
    {
        (Triangle lower, double[] inverse, double[] w) = (matrix.Lower, inversePivot, swept);
        for (int row = batch.From; row < batch.To; row++)
        {
            w[row] = inverse[row] * (residual[row] -= lower.Within(row, w, batch));
        }
    }

    /// <summary>Undoes <see cref="Split"/>.</summary>
    public void Join(double[] residual, Batch batch)
    {
        for (int row = batch.From; row < batch.To; row++)
        {
            swept[row] = inversePivot[row] * residual[row];
            residual[row] += matrix.Lower.Within(row, swept, batch);
        }
    }

    /// <summary>The first half of a product with the split system: t = (P + U)⁻¹·v.</summary>
    public void SweepUp(double[] v, double[] t, Batch batch)
    {
        (Triangle upper, double[] inverse, bool[] crossing) = (matrix.Upper, inversePivot, crosses);
        for (int row = batch.To - 1; row >= batch.From; row--)
        {
            t[row] = inverse[row] * (v[row] - (crossing[row] ? upper.Within(row, t, batch) : upper.Dot(row, t)));
        }
    }

    /// <summary>
    /// The second half, P·(P + L)⁻¹·A·t, once every batch has its t. A is (P + L) + (P + U) + (D - 2P) and what crosses between batches,
    /// so this needs no product with A (Eisenstat's trick).
    /// </summary>
    public void SweepDown(double[] v, double[] t, double[] product, Batch batch)
    {
        (Triangle lower, Triangle upper, double[] diagonal) = (matrix.Lower, matrix.Upper, matrix.Diagonal);
        (double[] inverse, double[] pivot, double[] w, bool[] crossing) = (inversePivot, pivots, swept, crosses);
        for (int row = batch.From; row < batch.To; row++)
        {
            double own = pivot[row] * t[row],
                rest = v[row] + (diagonal[row] * t[row]) - (2 * own);
            rest -= crossing[row] ? lower.Within(row, w, batch) - lower.Beyond(row, t, batch) - upper.Beyond(row, t, batch) : lower.Dot(row, w);
            (w[row], product[row]) = (inverse[row] * rest, own + rest);
        }
    }

    private void Factor(Batch batch)
    {
        (Triangle lower, Triangle upper, double[] inverse, bool[] crossing) = (matrix.Lower, matrix.Upper, inversePivot, crosses);
        batch.Of(crossing).Clear();
        for (int row = batch.From; row < batch.To; row++)
        {
            double diagonal = matrix.Diagonal[row],
                pivot = diagonal;
            foreach ((int column, float value) in lower.Row(row))
            {
                if (column >= batch.From)
                {
                    pivot -= value * upper.ValueAt(column, row) * inverse[column];
                }
                else
                {
                    crossing[row] = true;
                }
            }

            foreach (PackedEntry entry in batch.To < matrix.Size ? upper.Row(row) : [])
            {
                crossing[row] |= entry.Column >= batch.To;
            }

            // Negative couplings can drive a pivot through zero. The plain diagonal is then the safer one.
            inverse[row] = 1 / (pivots[row] = pivot > 1e-6 * diagonal ? pivot : diagonal);
        }
    }
}
