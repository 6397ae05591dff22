using System.Runtime.CompilerServices;

namespace Suft3D.Materials;

/// <summary>A point on the curve θ(h) or kr(h), with the area under the curve. For kr that area is the Kirchhoff potential Φ.</summary>
/// <param name="PressureHead">h (m).</param>
/// <param name="Value">θ - θr, or kr.</param>
/// <param name="Slope">Its slope in h (1/m).</param>
/// <param name="Integral">The area from the nearer end of the curve, saturated or dry, so that it keeps its digits at both (m).</param>
/// <param name="Origin">The area from the dry end to that nearer end (m).</param>
internal readonly record struct CurvePoint(double PressureHead, double Value, double Slope, double Integral, double Origin)
{
    /// <summary>∫ from <paramref name="second"/> to <paramref name="first"/> (m).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Area(in CurvePoint first, in CurvePoint second) => first.Integral - second.Integral + (first.Origin - second.Origin);
}
