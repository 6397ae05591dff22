using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Suft3D.Numerics;

namespace Suft3D.Stochastic;

internal enum Covariance
{
    /// <summary>exp(-r), with r in correlation lengths.</summary>
    Exponential,

    /// <summary>exp(-r²).</summary>
    Gaussian,
}

/// <summary>
/// A stationary random field of mean 0 and variance 1, as a sum of waves drawn from its spectrum (Kraichnan's method).
/// It is a function of place, so one seed gives one field on every mesh, however irregular or fine.
/// </summary>
internal sealed class GaussianField
{
    private const int Waves = 1024;

    private readonly double[] x = new double[Waves],
        y = new double[Waves],
        z = new double[Waves],
        phases = new double[Waves];

    /// <summary>The correlation lengths (m) lie along the axes of <see cref="Axes"/>.</summary>
    public GaussianField(Covariance covariance, Vector3D lengths, (Vector3D First, Vector3D Second, Vector3D Third) axes, RandomStream random)
    {
        for (int wave = 0; wave < Waves; wave++)
        {
            // The Gaussian's spectrum is normal, and the exponential's is Cauchy's. One draw from each stratum covers its long tail evenly.
            double scale = covariance == Covariance.Gaussian ? Math.Sqrt(2) : -1 / Normal.InvCDF(0, 1, 0.5 * (wave + random.Uniform()) / Waves);
            Vector3D number = scale * random.Normal();
            (x[wave], y[wave], z[wave]) =
                (number.X / lengths.X * axes.First) + (number.Y / lengths.Y * axes.Second) + (number.Z / lengths.Z * axes.Third);
            phases[wave] = 2 * Math.PI * random.Uniform();
        }
    }

    /// <summary>1/n!, for the even n from 18 down. The next term is under 4e-15.</summary>
    private static ReadOnlySpan<double> TaylorCoefficients =>
        [1.0 / 6402373705728000, 1.0 / 20922789888000, 1.0 / 87178291200, 1.0 / 479001600, 1.0 / 3628800, 1.0 / 40320, 1.0 / 720, 1.0 / 24, 1.0 / 2, 1];

    /// <summary>The first axis has an azimuth, clockwise from y, and dips below the horizontal (radians). The second is level.</summary>
    public static (Vector3D First, Vector3D Second, Vector3D Third) Axes(double azimuth, double dip)
    {
        var first = new Vector3D(Math.Sin(azimuth) * Math.Cos(dip), Math.Cos(azimuth) * Math.Cos(dip), -Math.Sin(dip));
        var second = new Vector3D(-Math.Cos(azimuth), Math.Sin(azimuth), 0);
        return (first, second, first.Cross(second));
    }

    /// <remarks><c>TensorPrimitives.Cos</c> is avoided: its last digit depends on where its array lies in memory, so runs would not repeat.</remarks>
    public double At(Vector3D place)
    {
        Vector256<double> sum = Vector256<double>.Zero;
        for (int wave = 0; wave < Waves; wave += Vector256<double>.Count)
        {
            Vector256<double> angle = Load(phases, wave) + (place.X * Load(x, wave)) + (place.Y * Load(y, wave)) + (place.Z * Load(z, wave));
            sum += Cosine(angle);
        }

        return Math.Sqrt(2.0 / Waves) * Vector256.Sum(sum);
    }

    /// <summary>cos 2x = 2·cos²x - 1, with Taylor's series for cos x within a quarter turn. The library's takes four times as long, and far longer at map coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Cosine(Vector256<double> angle)
    {
        Vector256<double> turns = 1 / Math.Tau * angle;
        Vector256<double> half = Math.PI * (turns - Vector256.Round(turns));
        Vector256<double> square = half * half;
        Vector256<double> series = default;
        foreach (double coefficient in TaylorCoefficients)
        {
            series = Vector256.Create(coefficient) - (square * series);
        }

        return (2 * series * series) - Vector256<double>.One;
    }

    private static Vector256<double> Load(double[] values, int first) => Vector256.Create(values, first);
}
