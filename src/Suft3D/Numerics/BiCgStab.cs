using System.Numerics.Tensors;

namespace Suft3D.Numerics;

/// <summary>Van der Vorst's BiCGStab on the system that incomplete LU splits. Vector work is fused into four passes an iteration.</summary>
internal sealed class BiCgStab(PackedMatrix matrix, IncompleteLu preconditioner, WorkTeam team)
{
    private double[] shadow = [],
        direction = [],
        image = [],
        corrected = [],
        correctedImage = [];
    private double[] residual = [],
        solution = [];

    /// <summary>Adds to <paramref name="x"/> until its residual has fallen as far as would bring the norm of <paramref name="r"/> to the target. If it fails, r is the residual left.</summary>
    public bool Improve(double[] x, double[] r, double target, int mostIterations, ref long iterations)
    {
        int size = matrix.Size;
        (solution, residual) = (x, r);
        (shadow, direction, image) = (
            CompressedRows.Reserve(shadow, size),
            CompressedRows.Reserve(direction, size),
            CompressedRows.Reserve(image, size)
        );
        (corrected, correctedImage) = (CompressedRows.Reserve(corrected, size), CompressedRows.Reserve(correctedImage, size));
        if (Iterate(target, mostIterations, ref iterations))
        {
            return true;
        }

        team.For(size, (preconditioner, r), static (s, batch) => s.preconditioner.Join(s.r, batch));
        return false;
    }

    private bool Iterate(double target, int mostIterations, ref long iterations)
    {
        int size = matrix.Size;
        (double rho, double unsplit) = team.Sum(size, this, static (self, batch) => self.Start(batch));
        target *= Math.Sqrt(rho / unsplit);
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

            team.For(size, this, static (self, batch) => self.SweepResidual(batch));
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

    private SumPair Start(Batch batch)
    {
        double unsplit = TensorPrimitives.SumOfSquares<double>(batch.Of(residual));
        preconditioner.Split(residual, batch);
        batch.Of(residual).CopyTo(batch.Of(shadow));
        batch.Of(residual).CopyTo(batch.Of(direction));
        preconditioner.SweepUp(direction, corrected, batch);
        return new(TensorPrimitives.SumOfSquares<double>(batch.Of(residual)), unsplit);
    }

    private void SweepResidual(Batch batch) => preconditioner.SweepUp(residual, corrected, batch);

    private double ProjectDirection(Batch batch)
    {
        preconditioner.SweepDown(direction, corrected, image, batch);
        return TensorPrimitives.Dot<double>(batch.Of(shadow), batch.Of(image));
    }

    private SumPair ProjectResidual(Batch batch)
    {
        preconditioner.SweepDown(residual, corrected, correctedImage, batch);
        return new(
            TensorPrimitives.Dot<double>(batch.Of(correctedImage), batch.Of(residual)),
            TensorPrimitives.SumOfSquares<double>(batch.Of(correctedImage))
        );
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
        preconditioner.SweepUp(direction, corrected, batch);
    }
}
