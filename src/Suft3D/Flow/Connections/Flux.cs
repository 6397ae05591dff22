using System.Runtime.CompilerServices;

namespace Suft3D.Flow.Connections;

/// <summary>The flow along a connection, away from its near node, and how that changes with the heads.</summary>
/// <param name="Rate">m³/s.</param>
/// <param name="ByOwn">Its slope in the near node's head (m²/s).</param>
/// <param name="ByOther">Its slope in the far node's head (m²/s).</param>
/// <param name="Conductance">About the rate per metre of difference in head, which sets the size of rounding errors (m²/s).</param>
/// <param name="Drainage">The part of the rate that the near node's kr multiplies, at kr = 1 (m³/s).</param>
internal readonly record struct Flux(double Rate, double ByOwn, double ByOther, double Conductance, double Drainage = 0)
{
    /// <summary>The same flow, seen from the far node.</summary>
    public Flux Reversed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(-Rate, -ByOther, -ByOwn, Conductance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flux operator *(double factor, in Flux flux) =>
        new(factor * flux.Rate, factor * flux.ByOwn, factor * flux.ByOther, factor * flux.Conductance, factor * flux.Drainage);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flux Linear(double conductance, double headDrop) => new(conductance * headDrop, conductance, -conductance, conductance);
}
