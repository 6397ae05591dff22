using System.Numerics;

namespace Suft3D.Numerics;

/// <summary>Two sums taken in one pass.</summary>
internal readonly record struct SumPair(double First, double Second) : IAdditionOperators<SumPair, SumPair, SumPair>
{
    public static SumPair operator +(SumPair a, SumPair b) => new(a.First + b.First, a.Second + b.Second);
}
