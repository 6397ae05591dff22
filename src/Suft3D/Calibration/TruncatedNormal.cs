using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Suft3D.Numerics;

namespace Suft3D.Calibration;

/// <summary>Draws x = mean + S·u within bounds on x, where u is standard normal. Gibbs sampling on u mixes well however the x are correlated.</summary>
internal static class TruncatedNormal
{
    private const int SweepsBetweenDraws = 5;

    /// <param name="mean">Within the bounds.</param>
    /// <param name="spread">S.</param>
    /// <param name="bounds">On each x.</param>
    /// <param name="random">It decides the draws.</param>
    public static IEnumerable<double[]> Draw(double[] mean, Matrix<double> spread, (double Lower, double Upper)[] bounds, RandomStream random)
    {
        double[] place = [.. mean];
        double[][] axes = spread.ToColumnArrays();
        double[] scores = new double[axes.Length];
        for (int sweep = 1; ; sweep++)
        {
            foreach ((int k, double[] axis) in axes.Index())
            {
                (double back, double forward) = RoomAlong(axis, place, bounds);
                double share = double.Lerp(Normal.CDF(0, 1, scores[k] + back), Normal.CDF(0, 1, scores[k] + forward), random.Uniform());
                double step = Math.Clamp(Normal.InvCDF(0, 1, share) - scores[k], back, forward);
                scores[k] += step;
                for (int row = 0; row < place.Length; row++)
                {
                    place[row] += step * axis[row];
                }
            }

            if (sweep % SweepsBetweenDraws == 0)
            {
                yield return [.. place];
            }
        }
    }

    private static (double Back, double Forward) RoomAlong(double[] axis, double[] place, (double Lower, double Upper)[] bounds)
    {
        double back = double.NegativeInfinity;
        double forward = double.PositiveInfinity;
        foreach ((int row, double slope) in axis.Index().Where(entry => entry.Item != 0))
        {
            double toLower = (bounds[row].Lower - place[row]) / slope;
            double toUpper = (bounds[row].Upper - place[row]) / slope;
            back = Math.Max(back, Math.Min(toLower, toUpper));
            forward = Math.Min(forward, Math.Max(toLower, toUpper));
        }

        return (Math.Min(back, 0), Math.Max(forward, 0));
    }
}
