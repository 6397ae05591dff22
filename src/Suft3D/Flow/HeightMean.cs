using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        profile.IsUniformAt(node.PressureHead) ? node.Hydraulics : OfProfile(law, part, profile, node);

    /// <summary>The pressure head falls upward in one share of the volume, stays at its floor in a second, and rises downward in a third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Hydraulics OfProfile(LawTable law, in Part part, in PressureProfile profile, in LawSample node)
    {
        double fall = profile.FallFrom(node.PressureHead);
        double upperShare = fall > 0 ? part.UpperShare * profile.Weight : 0;
        double lumped = 1 - upperShare - part.LowerShare;
        (Vector128<double> value, Vector128<double> slope) = LawSample.Mean(node, law.Sample(node.PressureHead + profile.Rise));
        value = (part.LowerShare * value) + (lumped * node.Value);
        slope = (part.LowerShare * slope) + (lumped * node.Slope);
        if (upperShare > 0)
        {
            double falling = upperShare * fall / profile.MostFall;
            LawSample top = law.Sample(node.PressureHead - fall);
            (Vector128<double> Value, Vector128<double> Slope) above = LawSample.Mean(node, top);
            value += (falling * above.Value) + ((upperShare - falling) * top.Value);
            slope += falling * above.Slope;
        }

        return new(value[0], value[1], slope[0], slope[1]);
    }
}
