namespace Suft3D.Numerics;

/// <summary>
/// Incomplete LU that changes only the diagonal: M = (D + L)·D⁻¹·(D + U). On a seven-point stencil it is ILU(0).
/// Each batch is factored apart from the others, so the sweeps run on all threads and give the same result on one.
/// </summary>
internal sealed class IncompleteLu(PackedMatrix matrix, WorkTeam team)
{
    private double[] inversePivot = [];

    public void Factor()
    {
        inversePivot = CompressedRows.Reserve(inversePivot, matrix.Size);
        team.For(matrix.Size, this, static (self, batch) => self.Factor(batch));
    }

    public void Apply(double[] residual, double[] correction) =>
        team.For(matrix.Size, (Self: this, residual, correction), static (s, batch) => s.Self.Apply(s.residual, s.correction, batch));

    /// <summary>The two arrays may be the same one.</summary>
    public void Apply(double[] residual, double[] correction, Batch batch)
    {
        (Triangle lower, Triangle upper, double[] inverse) = (matrix.Lower, matrix.Upper, inversePivot);
        (int from, int length) = (batch.From, batch.Length);
        for (int row = from; row < batch.To; row++)
        {
            correction[row] = inverse[row] * lower.Subtract(residual[row], row, correction, from, length);
        }

        for (int row = batch.To - 1; row >= from; row--)
        {
            correction[row] += inverse[row] * upper.Subtract(0, row, correction, from, length);
        }
    }

    private void Factor(Batch batch)
    {
        (Triangle lower, Triangle upper, double[] inverse) = (matrix.Lower, matrix.Upper, inversePivot);
        for (int row = batch.From; row < batch.To; row++)
        {
            double diagonal = matrix.Diagonal[row], pivot = diagonal;
            foreach ((int column, float value) in lower.Row(row))
            {
                if (column >= batch.From)
                {
                    pivot -= value * upper.ValueAt(column, row) * inverse[column];
                }
            }

            // Negative couplings can drive a pivot through zero. The plain diagonal is then the safer one.
            inverse[row] = 1 / (pivot > 1e-6 * diagonal ? pivot : diagonal);
        }
    }
}
