using MathNet.Numerics.LinearAlgebra;
using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>
/// A continuous surface through scattered points, such as borehole picks, by moving least squares.
/// It passes through each point, and is exact for a plane.
/// </summary>
internal sealed class ScatteredSurface(IReadOnlyList<Vector3D> points)
{
    private const int Neighbours = 16;

    private readonly NearestPoint inPlan = new([.. points.Select(point => point with { Z = 0 })]);

    public double At(double x, double y)
    {
        var here = new Vector3D(x, y, 0);
        Vector3D[] near = [.. inPlan.To(here, Neighbours + 1).Select(point => points[point] - here)];
        double reach = near[^1].HorizontalLength * (near.Length > Neighbours ? 1.0001 : 10);
        if (near[0].HorizontalLength <= 1e-7 * reach)
        {
            return near[0].Z;
        }

        // Weights fall to zero at the reach, so points enter and leave the fit without a jump.
        double[] weights = Array.ConvertAll(near, offset => (reach / offset.HorizontalLength) - 1);
        Vector3D mean =
            Vector3D.Sum(near.Zip(weights, (offset, weight) => weight * weight * offset)) / weights.Sum(weight => weight * weight);
        Matrix<double> spread = Matrix<double>.Build.Dense(near.Length, 2, (row, axis) => weights[row] * (near[row] - mean)[axis]);
        Vector<double> rise = Vector<double>.Build.Dense(near.Length, row => weights[row] * (near[row].Z - mean.Z));

        // The small ridge leaves the surface level across points that lie along one line.
        Matrix<double> normal = spread.TransposeThisAndMultiply(spread);
        normal += Matrix<double>.Build.DenseIdentity(2) * ((1e-10 * normal.Trace()) + 1e-300);
        Vector<double> slope = normal.Solve(spread.TransposeThisAndMultiply(rise));
        return mean.Z - (slope[0] * mean.X) - (slope[1] * mean.Y);
    }
}
