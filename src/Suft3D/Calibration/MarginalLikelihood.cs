using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.RootFinding;

namespace Suft3D.Calibration;

/// <summary>
/// A noise model's likelihood with the fitted parameters integrated out by Laplace's method, which is restricted likelihood (Patterson and Thompson 1971).
/// Parameters take up the slowest part of the noise, so the plain likelihood finds too little of it, and rewards a channel that is only noise.
/// </summary>
/// <param name="plain">About the fit.</param>
/// <param name="slopes">The residuals', in the logarithm of each free parameter.</param>
internal sealed class MarginalLikelihood(NoiseLikelihood plain, double[][] slopes)
{
    /// <summary>Of each logarithm, before the data: a standard deviation of a factor 20.</summary>
    private const double PriorSpread = 3;

    /// <summary>Kashyap's (1982) criterion: -2·ln L + k + ln|I + σ²·F|, with F Fisher's information and σ the prior's spread.</summary>
    public double Kic(NoiseModel noise) => Linearize(noise).Kic;

    public NoiseModel Maximize(NoiseModel start) => plain.Minimize(Kic, [start, plain.Starts()[^1]]);

    /// <summary>
    /// A short record shows its noise only roughly. This is the factor by which each parameter's 95 % interval widens when it is averaged over
    /// the noises that the record allows, with a flat prior on their logarithms.
    /// </summary>
    public double[] Widening(NoiseModel best)
    {
        const double NormalQuantile = 1.96;
        double[] variances = Linearize(best).Variances();
        (Vector<double> Shift, double[] Variances)[] draws = [.. Draw(best).Select(draw => (draw.Shift, draw.Variances()))];
        return [.. variances.Select((variance, k) => Reach(k, Math.Sqrt(variance)) / (NormalQuantile * Math.Sqrt(variance)))];

        double Reach(int k, double error)
        {
            const double Widest = 1e3;
            return Bisection.TryFindRoot(reach => Covered(k, reach) - 0.95, 0, Widest * error, 1e-3 * error, 100, out double root) ? root : Widest * error;
        }

        double Covered(int k, double reach) =>
            draws.Average(draw => Normal.CDF(draw.Shift[k], Math.Sqrt(draw.Variances[k]), reach) - Normal.CDF(draw.Shift[k], Math.Sqrt(draw.Variances[k]), -reach));
    }

    /// <summary>Metropolis's chain, with a fixed seed, one logarithm at a time. A long record settles its noise, and gets fewer steps.</summary>
    private IEnumerable<Linearized> Draw(NoiseModel start)
    {
        const int Thinning = 8;
        const double ReadingsInAllSteps = 4e6;
        int steps = (int)Math.Clamp(ReadingsInAllSteps / plain.Residuals.Length, 100, 4000);
        var random = new Random(1);
        double[] lengths = [1.5, 0.5, 0.7, 0.7];
        NoiseModel noise = start;
        Linearized current = Linearize(noise);
        for (int step = 0; step < steps; step++)
        {
            double[] place = noise.Logarithms;
            double stride = lengths[step % place.Length] * Normal.Sample(random, 0, 1);

            // Noise that is like a random walk shows only the ratio of its variance to its memory, so some steps keep that.
            place[step % place.Length] += stride;
            place[1] += step % Thinning == 2 ? 0.5 * stride : 0;
            var trial = NoiseModel.FromLogarithms(place);
            if (IsNear(plain.WithinBounds(trial), trial) && Linearize(trial) is var next && Math.Log(random.NextDouble()) < 0.5 * (current.Kic - next.Kic))
            {
                noise = trial;
                current = next;
            }

            if (step % Thinning == 0)
            {
                yield return current;
            }
        }

        static bool IsNear(NoiseModel one, NoiseModel other) => one.Logarithms.Zip(other.Logarithms).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9);
    }

    private Linearized Linearize(NoiseModel noise)
    {
        Whitening whitening = plain.WhiteningOf(noise);
        double[] residuals = whitening.Apply(plain.Residuals);
        double[][] columns = Array.ConvertAll(slopes, whitening.Apply);
        Matrix<double> information = Matrix<double>.Build.Dense(columns.Length, columns.Length);
        for (int i = 0; i < columns.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                information[i, j] = Dot(columns[i], columns[j]);
                information[j, i] = information[i, j];
            }

            // The relative part keeps rounding from making the matrix indefinite.
            information[i, i] += (1 / (PriorSpread * PriorSpread)) + (1e-11 * information[i, i]);
        }

        Cholesky<double> factors = information.Cholesky();
        Vector<double> gradient = Vector<double>.Build.Dense(Array.ConvertAll(columns, column => Dot(column, residuals)));
        Vector<double> shift = -factors.Solve(gradient);
        double occam = factors.DeterminantLn + (columns.Length * (1 + (2 * Math.Log(PriorSpread))));
        return new(plain.Deviance(whitening, residuals) + (gradient * shift) + occam, shift, factors);
    }

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int k = 0; k < one.Length; k++)
        {
            sum += one[k] * other[k];
        }

        return sum;
    }

    /// <summary>The fit under one noise: how far its parameters would move, and the factors of their inverse covariance.</summary>
    private sealed record Linearized(double Kic, Vector<double> Shift, Cholesky<double> Factors)
    {
        public double[] Variances() => [.. Factors.Solve(Matrix<double>.Build.DenseIdentity(Shift.Count)).Diagonal()];
    }
}
