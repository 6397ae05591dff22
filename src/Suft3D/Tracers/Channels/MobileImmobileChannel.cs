using System.Numerics;
using MathNet.Numerics;

namespace Suft3D.Tracers.Channels;

/// <summary>First-order exchange with immobile water (Bodin 2020, equation 15).</summary>
/// <param name="TransitTime">T0, of the mobile water.</param>
/// <param name="Peclet">uL/D.</param>
/// <param name="MobileFraction">ψ, above 0 and at most 1.</param>
/// <param name="Exchange">ω·L. The two act only through this product.</param>
public sealed record MobileImmobileChannel(double TransitTime, double Peclet, double MobileFraction, double Exchange)
    : RetainingChannel(TransitTime, Peclet)
{
    private protected override IEnumerable<(double Time, double Width)> Peaks =>
        base.Peaks.Append((TransitTime / MobileFraction, Math.Sqrt((2 / Peclet) + (2 * Math.Pow(1 - MobileFraction, 2) / (Exchange + 1e-9)))));

    /// <summary>The rates at which tracer enters the immobile water, and leaves it.</summary>
    private double Capture => Exchange / TransitTime;

    private double Return => Capture * MobileFraction / (1 - MobileFraction);

    /// <summary>Some tracer passes without ever being caught.</summary>
    private protected override double Conservative(double time) =>
        Exchange > 0 && MobileFraction < 1 ? (MobileDensity(time) * Math.Exp(-Capture * time)) + Integrate(time) : MobileDensity(time);

    private protected override double[] ConservativeSlopes(double time)
    {
        double uncaught = MobileDensity(time) * Math.Exp(-Capture * time);
        double[] slopes = [.. MobileSlopes(time, uncaught), -Capture * time * uncaught, 0];
        double value = uncaught + Integrate(time, slopes),
            byBothRates = slopes[3] + slopes[4];
        return
        [
            value,
            slopes[1] - (byBothRates / TransitTime),
            slopes[2],
            slopes[4] / (MobileFraction * (1 - MobileFraction)),
            byBothRates / Exchange,
        ];
    }

    /// <summary>G = u + ωL·v/(v + ωL), with u = T0·s for the mobile water and v = u·(1 - ψ)/ψ for the immobile.</summary>
    private protected override Complex Storage(Complex s, Span<Complex> slopes)
    {
        Complex mobile = TransitTime * s;
        Complex immobile = (1 - MobileFraction) / MobileFraction * mobile;
        Complex filled = Exchange / (immobile + Exchange);
        slopes[1] = (mobile + (filled * filled * immobile)) / TransitTime;
        slopes[3] = -filled * filled * mobile / (MobileFraction * MobileFraction);
        slopes[4] = (1 - filled) * (1 - filled);
        return mobile + (filled * immobile);
    }

    private protected override (double First, double Second) HeldLogSlopes(double moving, double held)
    {
        double z = 2 * Math.Sqrt(Capture * Return * moving * held);
        double shared = 0.5 * (z < 100 ? z * SpecialFunctions.BesselI0(z) / SpecialFunctions.BesselI1(z) : z + 0.5 + (0.375 / z) + (0.375 / (z * z)));
        return (shared - (Capture * moving), shared - (Return * held));
    }

    private protected override double HeldExponent(double moving, double held) =>
        Math.Sqrt(Capture * moving) - Math.Sqrt(Return * held) is var gap ? gap * gap : 0;

    /// <summary>I1 is taken with its own exponential divided out, and from its asymptotic series where it would overflow.</summary>
    private protected override double HeldScale(double moving, double held)
    {
        double z = 2 * Math.Sqrt(Capture * Return * moving * held),
            w = 0.125 / z;
        double scaled =
            z < 100
                ? Math.Exp(-z) * SpecialFunctions.BesselI1(z)
                : (1 - (w * (3 + (w * (7.5 + (w * (52.5 + (w * 590.625)))))))) / Math.Sqrt(2 * Math.PI * z);
        return 0.5 * z / held * scaled;
    }
}
