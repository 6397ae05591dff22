using System.Numerics.Tensors;

namespace Suft3D.Numerics;

/// <summary>
/// One level of aggregation multigrid, and through it all coarser ones. Each coarse problem gets up to two
/// Krylov steps (a K-cycle), which keeps the iteration count flat although interpolation is piecewise constant.
/// </summary>
internal sealed class Multigrid
{
    private const int DenseSize = 60;
    private const int PairingPasses = 3;

    private readonly PackedMatrix matrix;
    private readonly IncompleteLu smoother;
    private readonly WorkTeam team;
    private readonly Aggregation aggregation = new();
    private readonly BandedLu dense = new();
    private readonly Gcr krylov;
    private Multigrid? coarser;
    private bool hasCoarser,
        isDense;
    private double[] remainder = [],
        coarseResidual = [],
        coarseCorrection = [];

    public Multigrid(PackedMatrix matrix, IncompleteLu smoother, int restart, WorkTeam team)
    {
        (this.matrix, this.smoother, this.team) = (matrix, smoother, team);
        krylov = new Gcr(matrix, Cycle, restart, team);
    }

    /// <summary>Brings the coarse levels up to date. This level's smoother must already be factored.</summary>
    public void SetUp(bool keepAggregates)
    {
        isDense = matrix.Size <= DenseSize && FactorDense();
        if (isDense)
        {
            return;
        }

        if (coarser is null)
        {
            var coarse = new PackedMatrix(team);
            coarser = new Multigrid(coarse, new IncompleteLu(coarse, team), restart: 2, team);
        }

        if (!keepAggregates || !hasCoarser)
        {
            aggregation.Choose(matrix, PairingPasses, coarser.matrix);
            (hasCoarser, keepAggregates) = (aggregation.Count > 0 && aggregation.Count < 0.6 * matrix.Size, false);
        }
        else
        {
            aggregation.Coarsen(matrix, coarser.matrix);
        }

        if (hasCoarser)
        {
            remainder = CompressedRows.Reserve(remainder, matrix.Size);
            coarseResidual = CompressedRows.Reserve(coarseResidual, aggregation.Count);
            coarseCorrection = CompressedRows.Reserve(coarseCorrection, aggregation.Count);
            coarser.smoother.Factor();
            coarser.SetUp(keepAggregates);
        }
    }

    /// <inheritdoc cref="Gcr.Improve"/>
    public bool Improve(double[] x, double[] r, double target, int mostIterations, ref long iterations) =>
        krylov.Improve(x, r, target, mostIterations, ref iterations);

    private void Cycle(double[] residual, double[] correction)
    {
        if (isDense)
        {
            Array.Copy(residual, correction, matrix.Size);
            dense.Solve(correction);
            return;
        }

        smoother.Apply(residual, correction);
        if (!hasCoarser)
        {
            return;
        }

        var state = (Self: this, residual, correction);
        team.For(matrix.Size, state, static (s, batch) => s.Self.FindRemainder(s.residual, s.correction, batch));
        double size = Math.Sqrt(team.Sum(aggregation.Count, this, static (self, batch) => self.Restrict(batch)));
        long uncounted = 0;
        coarser!.Improve(coarseCorrection, coarseResidual, 0.2 * size, aggregation.Count < 0.4 * matrix.Size ? 2 : 1, ref uncounted);
        team.For(matrix.Size, state, static (s, batch) => s.Self.Prolong(s.correction, batch));
        team.For(Batches.Coarse(matrix.Size), state, static (s, batch) =>
        {
            s.Self.FindRemainder(s.residual, s.correction, batch);
            s.Self.smoother.Apply(s.Self.remainder, s.Self.remainder, batch);
        });
        team.For(matrix.Size, state, static (s, batch) =>
            TensorPrimitives.Add(batch.Of(s.correction), batch.Of(s.Self.remainder), batch.Of(s.correction))
        );
    }

    private void FindRemainder(double[] residual, double[] correction, Batch batch)
    {
        matrix.Multiply(correction, remainder, batch);
        TensorPrimitives.Subtract(batch.Of(residual), batch.Of(remainder), batch.Of(remainder));
    }

    private double Restrict(Batch batch)
    {
        double squares = 0;
        for (int aggregate = batch.From; aggregate < batch.To; aggregate++)
        {
            double sum = 0;
            foreach (int row in aggregation.Members(aggregate))
            {
                sum += remainder[row];
            }

            (coarseResidual[aggregate], coarseCorrection[aggregate]) = (sum, 0);
            squares += sum * sum;
        }

        return squares;
    }

    private void Prolong(double[] correction, Batch batch)
    {
        int[] aggregateOf = aggregation.AggregateOf;
        for (int row = batch.From; row < batch.To; row++)
        {
            correction[row] += aggregateOf[row] < 0 ? 0 : coarseCorrection[aggregateOf[row]];
        }
    }

    private bool FactorDense()
    {
        dense.Clear(matrix.Size, matrix.Size);
        for (int row = 0; row < matrix.Size; row++)
        {
            dense.Set(row, row, matrix.Diagonal[row]);
            foreach (Triangle side in (ReadOnlySpan<Triangle>)[matrix.Lower, matrix.Upper])
            {
                foreach ((int column, float value) in side.Row(row))
                {
                    dense.Set(row, column, value);
                }
            }
        }

        return dense.Factor();
    }
}
