using System.Runtime.CompilerServices;

namespace Suft3D.Materials;

/// <summary>The mean of a curve between two pressure heads, and its slope in each of them.</summary>
internal readonly record struct CurveMean(double Value, double ByFirst, double BySecond)
{
    /// <summary>Its slope when both heads move together.</summary>
    public double Slope => ByFirst + BySecond;
}

/// <summary>A point on the curve θ(h) or kr(h), with the area under the curve. For kr that area is the Kirchhoff potential Φ.</summary>
/// <param name="PressureHead">h (m).</param>
/// <param name="Value">θ - θr, or kr.</param>
/// <param name="Slope">Its slope in h (1/m).</param>
/// <param name="Integral">The area from the nearer end of the curve, saturated or dry, so that it keeps its digits at both (m).</param>
/// <param name="Origin">The area from the dry end to that nearer end (m).</param>
internal readonly record struct CurvePoint(double PressureHead, double Value, double Slope, double Integral, double Origin)
{
    /// <summary>Between heads that differ by less than this share, the trapezoid rule is more exact than a difference of areas.</summary>
    private const double Close = 5e-5;

    /// <summary>∫ from <paramref name="second"/> to <paramref name="first"/> (m).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Area(in CurvePoint first, in CurvePoint second) => first.Integral - second.Integral + (first.Origin - second.Origin);

    /// <summary>(Φ(h₁) - Φ(h₂))/(h₁ - h₂). It is the same, to the last bit, with the points swapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CurveMean Mean(in CurvePoint first, in CurvePoint second)
    {
        double range = first.PressureHead - second.PressureHead;
        if (first.Value == second.Value || Math.Abs(range) <= Close * Math.Abs(first.PressureHead + second.PressureHead))
        {
            return new(0.5 * (first.Value + second.Value), 0.5 * first.Slope, 0.5 * second.Slope);
        }

        double perRange = 1 / range;
        double mean = Area(first, second) * perRange;
        return new(mean, (first.Value - mean) * perRange, (mean - second.Value) * perRange);
    }
}
