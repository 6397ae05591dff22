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
}
