using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>A point that carries solute. It draws on a random stream of its own, so its path does not depend on the thread that moves it.</summary>
internal struct Particle
{
    public const int None = -1;

    public Vector3D Position;
    public RandomStream Random;

    /// <summary>When it entered, and the time up to which it has moved (s).</summary>
    public double Born,
        Time;

    /// <summary>The share of a step that is left before its next jump.</summary>
    public double Phase;

    /// <summary>The integral of the rate of leaving its cell's mobile water that it will still survive.</summary>
    public double Survival;

    /// <summary>Of a parcel: its water, plus the sorption beside it as an equivalent volume (m³). It enters as water, and keeps this sum.</summary>
    public double Capacity;

    /// <summary>Its cell, or the complement of a bore's node.</summary>
    public int Cell;

    /// <summary>The compartment of its immobile or isolated water, if it is in any, and the corner that this belongs to.</summary>
    public int Store,
        Corner;

    /// <summary>The solute whose sorption and diffusion it follows.</summary>
    public int Kind;

    /// <summary>The port through which it has left.</summary>
    public int Exit;

    /// <summary>Where its path is kept, if it is.</summary>
    public int Path;

    public readonly bool IsMobile => Cell >= 0 && Store == None;
}
