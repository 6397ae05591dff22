namespace Suft3D.Tracers.Channels;

/// <summary>Advection and dispersion alone (Bodin 2020, equation 3).</summary>
/// <inheritdoc cref="Channel"/>
public sealed record AdvectionDispersionChannel(double TransitTime, double Peclet) : Channel(TransitTime, Peclet)
{
    /// <summary>The slopes of the response's logarithm in the transit time and in the Péclet number.</summary>
    internal (double ByTransitTime, double ByPeclet) LogSlopes(double time) => time <= 0 ? (0, 0) : (
        (0.5 + (0.25 * Peclet * ((time / Retardation / TransitTime) - (TransitTime * Retardation / time)))) / TransitTime, (0.5 - MobileExponent(time / Retardation)) / Peclet);

    private protected override double Conservative(double time) => MobileScale(time) * Math.Exp(-MobileExponent(time));
}
