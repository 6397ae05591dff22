using System.Numerics.Tensors;

namespace Suft3D.Numerics;

/// <summary>Van der Vorst's BiCGStab with incomplete LU on the right. Vector work is fused into four passes an iteration.</summary>
internal sealed class BiCgStab(PackedMatrix matrix, IncompleteLu preconditioner, WorkTeam team)
{
    private double[] shadow = [], direction = [], image = [], corrected = [], correctedImage = [];
    private double[] residual = [], solution = [];

    /// <summary>Adds to <paramref name="x"/> until the norm of <paramref name="r"/>, its residual, is at most the target.</summary>
    public bool Improve(double[] x, double[] r, double target, int mostIterations, ref long iterations)
    {
        int size = matrix.Size;
        (solution, residual) = (x, r);
        (shadow, direction, image) = (CompressedRows.Reserve(shadow, size), CompressedRows.Reserve(direction, size), CompressedRows.Reserve(image, size));
        (corrected, correctedImage) = (CompressedRows.Reserve(corrected, size), CompressedRows.Reserve(correctedImage, size));
        double rho = team.Sum(size, this, static (self, batch) => self.Start(batch));
        for (int iteration = 0; iteration < mostIterations; iteration++)
        {
            iterations++;
            double alpha = rho / team.Sum(size, this, static (self, batch) => self.ProjectDirection(batch));
            if (!double.IsFinite(alpha))
            {
                return false;
            }

            if (team.Sum(size, (Self: this, alpha), static (s, batch) => s.Self.Step(s.alpha, s.Self.image, batch)) <= target * target)
            {
                return true;
            }

            preconditioner.Apply(residual, corrected);
            (double along, double square) = team.Sum(size, this, static (self, batch) => self.ProjectResidual(batch));
            double omega = along / square;
            if (!double.IsFinite(omega))
            {
                return false;
            }

            (double left, double nextRho) = team.Sum(size, (Self: this, omega), static (s, batch) => s.Self.Stabilise(s.omega, batch));
            if (left <= target * target)
            {
                return true;
            }

            team.For(size, (Self: this, Beta: nextRho / rho * (alpha / omega), omega), static (s, batch) => s.Self.Turn(s.Beta, s.omega, batch));
            rho = nextRho;
        }

        return false;
    }

    private double Start(Batch batch)
    {
        batch.Of(residual).CopyTo(batch.Of(shadow));
        batch.Of(residual).CopyTo(batch.Of(direction));
        preconditioner.Apply(direction, corrected, batch);
        return TensorPrimitives.SumOfSquares<double>(batch.Of(residual));
    }

    private double ProjectDirection(Batch batch)
    {
        matrix.Multiply(corrected, image, batch);
        return TensorPrimitives.Dot<double>(batch.Of(shadow), batch.Of(image));
    }

    private SumPair ProjectResidual(Batch batch)
    {
        matrix.Multiply(corrected, correctedImage, batch);
        return new(TensorPrimitives.Dot<double>(batch.Of(correctedImage), batch.Of(residual)), TensorPrimitives.SumOfSquares<double>(batch.Of(correctedImage)));
    }

    private double Step(double length, double[] change, Batch batch)
    {
        TensorPrimitives.MultiplyAdd(batch.Of(corrected), length, batch.Of(solution), batch.Of(solution));
        TensorPrimitives.MultiplyAdd(batch.Of(change), -length, batch.Of(residual), batch.Of(residual));
        return TensorPrimitives.SumOfSquares<double>(batch.Of(residual));
    }

    private SumPair Stabilise(double omega, Batch batch) =>
        new(Step(omega, correctedImage, batch), TensorPrimitives.Dot<double>(batch.Of(shadow), batch.Of(residual)));

    private void Turn(double beta, double omega, Batch batch)
    {
        TensorPrimitives.MultiplyAdd(batch.Of(image), -omega, batch.Of(direction), batch.Of(direction));
        TensorPrimitives.MultiplyAdd(batch.Of(direction), beta, batch.Of(residual), batch.Of(direction));
        preconditioner.Apply(direction, corrected, batch);
    }
}
