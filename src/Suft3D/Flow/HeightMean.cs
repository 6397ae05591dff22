using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

/// <summary>Averages θ and kr over the height of one part of a control volume.</summary>
internal static class HeightMean
{
    /// <summary>The means and their slopes, given the law's <paramref name="node"/> sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Hydraulics Of(LawTable law, in Part part, in PressureProfile profile, in LawSample node) =>
        profile.IsUniformAt(node.PressureHead) ? node.Hydraulics : OfProfile(law, part, profile, node.PressureHead);

    /// <summary>It samples the node again, so that the caller's sample can stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Hydraulics OfProfile(LawTable law, in Part part, in PressureProfile profile, double pressureHead)
    {
        LawSample node = law.Sample(pressureHead);
        double fall = profile.FallFrom(node.PressureHead);
        double upperShare = fall > 0 ? part.UpperShare * profile.Weight : 0;
        double fallingShare = fall > 0 ? upperShare * fall / profile.MostFall : 0;
        var shares = new Shares(fallingShare, upperShare - fallingShare, part.LowerShare);
        LawSample top = law.Sample(node.PressureHead - fall);
        LawSample foot = law.Sample(node.PressureHead + profile.Rise);
        (double water, double capacity) = OfCurve(shares, node.Water, top.Water, foot.Water);
        (double conductivity, double slope) = OfCurve(shares, node.Conductivity, top.Conductivity, foot.Conductivity);
        return new(water, conductivity, capacity, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Value, double Slope) OfCurve(in Shares shares, in CurvePoint node, in CurvePoint top, in CurvePoint foot)
    {
        CurveMean falling = CurvePoint.Mean(node, top);
        CurveMean rising = CurvePoint.Mean(node, foot);
        double lumped = 1 - shares.Falling - shares.AtFloor - shares.Rising;
        return (
            (shares.Falling * falling.Value) + (shares.AtFloor * top.Value) + (shares.Rising * rising.Value) + (lumped * node.Value),
            (shares.Falling * falling.Slope) + (shares.Rising * rising.Slope) + (lumped * node.Slope)
        );
    }

    /// <summary>The shares of the volume in which the pressure head falls upward, stays at its floor, and rises downward.</summary>
    private readonly record struct Shares(double Falling, double AtFloor, double Rising);
}
