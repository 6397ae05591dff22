namespace Suft3D.Tracers.Channels;

/// <summary>Advection and dispersion alone (Bodin 2020, equation 3).</summary>
/// <inheritdoc cref="Channel"/>
public sealed record AdvectionDispersionChannel(double TransitTime, double Peclet) : Channel(TransitTime, Peclet)
{
    private protected override double Conservative(double time) => MobileDensity(time);

    private protected override double[] ConservativeSlopes(double time) => MobileSlopes(time, MobileDensity(time));
}
