namespace Suft3D.Numerics;

/// <summary>
/// Multigrid's smoother: the incomplete factors of <see cref="SlicedLu"/>, kept in the order of the rows, which the aggregates follow.
/// Each batch is factored apart from the others.
/// </summary>
internal sealed class IncompleteLu(PackedMatrix matrix, WorkTeam team)
{
    private double[] inversePivot = [];

    /// <summary>Whether a row has entries outside its batch. The others need no check on their columns.</summary>
    private bool[] crosses = [];

    public void Factor()
    {
        inversePivot = CompressedRows.Reserve(inversePivot, matrix.Size);
        crosses = CompressedRows.Reserve(crosses, matrix.Size);
        team.For(Batches.Coarse(matrix.Size), this, static (self, batch) => self.Factor(batch));
    }

    public void Apply(double[] residual, double[] correction) =>
        team.For(Batches.Coarse(matrix.Size), (Self: this, residual, correction), static (s, batch) => s.Self.Apply(s.residual, s.correction, batch));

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

            inverse[row] = 1 / (pivot > SlicedLu.LeastPivot * diagonal ? pivot : diagonal);
        }
    }
}
