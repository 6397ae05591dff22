using System.Numerics;

namespace Suft3D.Numerics;

/// <summary>A value whose sum with another is the larger, so that a <see cref="WorkTeam"/> can find a maximum.</summary>
internal readonly record struct Largest(double Value) : IAdditionOperators<Largest, Largest, Largest>
{
    public static Largest operator +(Largest a, Largest b) => new(Math.Max(a.Value, b.Value));
}
