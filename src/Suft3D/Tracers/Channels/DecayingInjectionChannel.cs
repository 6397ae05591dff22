using MathNet.Numerics;

namespace Suft3D.Tracers.Channels;

/// <summary>An inlet held at C0·exp(-λt) (Bodin 2020, equation 7). Its response is C/C0.</summary>
/// <param name="TransitTime">T0.</param>
/// <param name="Peclet">uL/D.</param>
/// <param name="Gamma">√(1 - 4·λ·R·T0/Pe), from 0 to 1. At 1 the inlet never fades.</param>
public sealed record DecayingInjectionChannel(double TransitTime, double Peclet, double Gamma) : Channel(TransitTime, Peclet)
{
    /// <inheritdoc/>
    public override double Response(double time) => time > 0 ? Outlet(time / Retardation, Decay * Retardation) : 0;

    private protected override double Conservative(double time) => Outlet(time, 0);

    /// <summary>exp(z²)·erfc(z), for z of at least 0.</summary>
    private static double ScaledErfc(double z) =>
        z < 25 ? Math.Exp(z * z) * SpecialFunctions.Erfc(z)
        : 0.5 / (z * z) is var w ? (1 - (w * (1 - (3 * w * (1 - (5 * w)))))) / (z * Math.Sqrt(Math.PI))
        : 0;

    /// <summary>Each exponential is combined with its erfc, since apart they overflow. Decay on the way shifts γ.</summary>
    private double Outlet(double time, double decay)
    {
        (double gamma, double age) = (Math.Sqrt((Gamma * Gamma) + (4 * decay * TransitTime / Peclet)), time / TransitTime);
        (double scale, double bell) = (Math.Sqrt(Peclet / (4 * age)), Math.Exp(-MobileExponent(time) - (decay * time)));
        double front = (1 - (gamma * age)) * scale;
        return (0.5 * bell * (ScaledErfc((1 + (gamma * age)) * scale) + Math.CopySign(ScaledErfc(Math.Abs(front)), front)))
            + (front < 0 ? Math.Exp(0.5 * Peclet * (1 - gamma - (0.5 * (1 - (Gamma * Gamma)) * age))) : 0);
    }
}
