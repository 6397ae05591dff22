using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>Choices for carrying a model's solutes on particles.</summary>
/// <param name="Count">About so many carry each solute. With mixing, so many fill the water.</param>
internal sealed record ParticleSettings(int Count)
{
    public RandomStream Random { get; init; }

    /// <summary>How far a particle moves between two jumps, and how far it jumps, as a share of its cell.</summary>
    public double Step { get; init; } = 0.3;

    /// <summary>The share of dispersion that passes mass between neighbours, and does not move them. Above 0, particles are parcels of water.</summary>
    public double Mixing { get; init; }

    /// <summary>The particles whose paths are kept.</summary>
    public int Paths { get; init; } = 100;

    public bool AreParcels => Mixing > 0;
}
