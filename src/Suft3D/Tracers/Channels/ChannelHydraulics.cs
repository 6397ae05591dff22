namespace Suft3D.Tracers.Channels;

/// <summary>What a fitted channel says of its water (Bodin 2020), in the units of what is given.</summary>
/// <param name="Path">Its values.</param>
/// <param name="Share">Of the tracer, and so of the discharge.</param>
/// <param name="Discharge">Of all the channels.</param>
/// <param name="Length">If it is known.</param>
internal sealed record ChannelHydraulics(double[] Path, double Share, double Discharge, double? Length)
{
    /// <summary>Of the mobile water: V = Q·T0.</summary>
    public double Volume => Share * Discharge * Path[1];

    /// <summary>u = L/T0.</summary>
    public double? Velocity => Length / Path[1];

    /// <summary>α = L/Pe.</summary>
    public double? Dispersivity => Length / Path[2];

    /// <summary>D = α·u.</summary>
    public double? Dispersion => Dispersivity * Velocity;
}
