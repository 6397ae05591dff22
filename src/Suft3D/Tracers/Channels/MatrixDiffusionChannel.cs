using System.Numerics;

namespace Suft3D.Tracers.Channels;

/// <summary>A fracture with diffusion into an unbounded matrix (Bodin 2020, equation 11).</summary>
/// <param name="TransitTime">T0.</param>
/// <param name="Peclet">uL/D.</param>
/// <param name="Beta">θp·√Dp/2b, in time^-½.</param>
public sealed record MatrixDiffusionChannel(double TransitTime, double Peclet, double Beta) : RetainingChannel(TransitTime, Peclet)
{
    private protected override double Conservative(double time) => Beta * Math.Sqrt(time) > 1e-7 ? Integrate(time) : MobileDensity(time);

    private protected override double[] ConservativeSlopes(double time)
    {
        double[] slopes = new double[5];
        return Beta * Math.Sqrt(time) > 1e-7
            ? [Integrate(time, slopes), slopes[1], slopes[2], slopes[3] / Beta]
            : [.. MobileSlopes(time, MobileDensity(time)), 0];
    }

    /// <summary>G = T0·(s + 2β·√s).</summary>
    private protected override Complex Storage(Complex s, Span<Complex> slopes)
    {
        Complex twiceRoot = 2 * Complex.Sqrt(s);
        slopes[1] = s + (Beta * twiceRoot);
        slopes[3] = TransitTime * twiceRoot;
        return TransitTime * slopes[1];
    }

    private protected override (double First, double Second) HeldLogSlopes(double moving, double held) => (1 - (2 * HeldExponent(moving, held)), 0);

    private protected override double HeldExponent(double moving, double held) => Beta * Beta * moving * moving / held;

    private protected override double HeldScale(double moving, double held) => Beta * moving / (held * Math.Sqrt(Math.PI * held));
}
