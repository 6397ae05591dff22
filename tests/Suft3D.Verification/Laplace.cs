using System.Numerics;

namespace Suft3D.Verification;

internal static class Laplace
{
    /// <summary>Inverts a transform on Talbot's contour, with the fixed parameters of Abate and Valkó.</summary>
    public static double Invert(Func<Complex, Complex> transform, double time)
    {
        const int Terms = 32;
        double radius = 0.4 * Terms / time;
        return time <= 0
            ? 0
            : radius
                / Terms
                * Enumerable
                    .Range(0, Terms)
                    .Sum(k =>
                    {
                        double angle = k * Math.PI / Terms,
                            cotangent = 1 / Math.Tan(angle);
                        Complex s = k == 0 ? radius : radius * angle * new Complex(cotangent, 1);
                        return (
                            Complex.Exp(time * s) * transform(s) * (k == 0 ? 0.5 : new Complex(1, angle + (((angle * cotangent) - 1) * cotangent)))
                        ).Real;
                    });
    }
}
