using System.Numerics.Tensors;

namespace Suft3D.Numerics;

/// <summary>
/// Restarted generalised conjugate residuals. Unlike BiCGStab it allows a preconditioner that changes
/// from one call to the next, as a multigrid K-cycle does.
/// </summary>
internal sealed class Gcr(PackedMatrix matrix, Action<double[], double[]> precondition, int restart, WorkTeam team)
{
    private readonly double[][] directions = [.. Enumerable.Repeat<double[]>([], restart)];
    private readonly double[][] images = [.. Enumerable.Repeat<double[]>([], restart)];
    private readonly double[] squares = new double[restart];

    /// <summary>Adds to <paramref name="x"/> until the norm of <paramref name="r"/>, its residual, is at most the target.</summary>
    public bool Improve(double[] x, double[] r, double target, int mostIterations, ref long iterations)
    {
        int size = matrix.Size;
        for (int iteration = 0; iteration < mostIterations; iteration++)
        {
            iterations++;
            int k = iteration % restart;
            double[] direction = directions[k] = CompressedRows.Reserve(directions[k], size);
            double[] image = images[k] = CompressedRows.Reserve(images[k], size);
            precondition(r, direction);
            matrix.Multiply(direction, image);
            for (int earlier = 0; earlier < k; earlier++)
            {
                double share = Project(image, images[earlier]).First / squares[earlier];
                Shift(direction, image, -share, directions[earlier], -share, images[earlier]);
            }

            (double along, squares[k]) = Project(image, r);
            double length = along / squares[k];
            if (!double.IsFinite(length))
            {
                return false;
            }

            if (Shift(x, r, length, direction, -length, image) <= target * target)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>a·b and a·a.</summary>
    private SumPair Project(double[] a, double[] b) =>
        team.Sum(matrix.Size, (a, b), static (s, batch) =>
            new SumPair(TensorPrimitives.Dot<double>(batch.Of(s.a), batch.Of(s.b)), TensorPrimitives.SumOfSquares<double>(batch.Of(s.a)))
        );

    /// <summary>Adds a multiple of a vector to each of x and y, and returns y·y.</summary>
    private double Shift(double[] x, double[] y, double xFactor, double[] xChange, double yFactor, double[] yChange) =>
        team.Sum(matrix.Size, (x, y, xFactor, xChange, yFactor, yChange), static (s, batch) =>
        {
            TensorPrimitives.MultiplyAdd(batch.Of(s.xChange), s.xFactor, batch.Of(s.x), batch.Of(s.x));
            TensorPrimitives.MultiplyAdd(batch.Of(s.yChange), s.yFactor, batch.Of(s.y), batch.Of(s.y));
            return TensorPrimitives.SumOfSquares<double>(batch.Of(s.y));
        });
}
