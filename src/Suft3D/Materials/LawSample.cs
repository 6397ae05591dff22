using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Suft3D.Materials.Laws;

namespace Suft3D.Materials;

/// <summary>Both curves of a retention law at one pressure head. Each vector holds θ - θr and then kr.</summary>
internal readonly record struct LawSample(
    double PressureHead,
    Vector128<double> Value,
    Vector128<double> Slope,
    Vector128<double> Integral,
    Vector128<double> Origin
)
{
    /// <summary>Between heads that differ by less than this share, the trapezoid rule is more exact than a difference of areas.</summary>
    public const double Close = 5e-5;

    public Hydraulics Hydraulics
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Value[0], Value[1], Slope[0], Slope[1]);
    }

    public CurvePoint Water
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(PressureHead, Value[0], Slope[0], Integral[0], Origin[0]);
    }

    public CurvePoint Conductivity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(PressureHead, Value[1], Slope[1], Integral[1], Origin[1]);
    }

    /// <summary>The means of both curves between two pressure heads, and their slopes when both heads move together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector128<double> Value, Vector128<double> Slope) Mean(in LawSample first, in LawSample second)
    {
        double range = first.PressureHead - second.PressureHead;
        if (Math.Abs(range) <= Close * Math.Abs(first.PressureHead + second.PressureHead))
        {
            return (0.5 * (first.Value + second.Value), 0.5 * (first.Slope + second.Slope));
        }

        double perRange = 1 / range;
        Vector128<double> area = first.Integral - second.Integral + (first.Origin - second.Origin);
        return (Vector128.ConditionalSelect(Vector128.Equals(first.Value, second.Value), first.Value, perRange * area), perRange * (first.Value - second.Value));
    }
}
