using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Materials;

namespace Suft3D.Flow;

/// <summary>The mean of θ - θr or of kr over the height of one part of a control volume.</summary>
/// <param name="Value">The mean.</param>
/// <param name="Slope">Its slope when the pressure head changes alike at every height (1/m).</param>
/// <param name="ByTop">Its slope in the pressure head at the top alone (1/m).</param>
/// <param name="ByFoot">Its slope in the pressure head at the foot alone (1/m).</param>
internal readonly record struct HeightMean(double Value, double Slope, double ByTop, double ByFoot)
{
    public static HeightMean OfWater(LawTable law, in Part part, double pressureHead, PressureRange range)
    {
        CurvePoint node = law.Sample(pressureHead).Water;
        CurvePoint top = range.Fall > 0 ? law.Sample(pressureHead - range.Fall).Water : node;
        CurvePoint foot = range.Rise > 0 ? law.Sample(pressureHead + range.Rise).Water : node;
        return Of(part, node, top, foot);
    }

    public static HeightMean OfConductivity(LawTable law, in Part part, in CurvePoint node, PressureRange range)
    {
        CurvePoint top = range.Fall > 0 ? law.Sample(node.PressureHead - range.Fall).Conductivity : node;
        CurvePoint foot = range.Rise > 0 ? law.Sample(node.PressureHead + range.Rise).Conductivity : node;
        return Of(part, node, top, foot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static HeightMean Of(in Part part, in CurvePoint node, in CurvePoint top, in CurvePoint foot)
    {
        CurveMean upper = CurvePoint.Mean(node, top);
        CurveMean lower = CurvePoint.Mean(node, foot);
        double value = node.Value + (part.UpperShare * (upper.Value - node.Value)) + (part.LowerShare * (lower.Value - node.Value));
        double slope =
            node.Slope
            + (part.UpperShare * (upper.ByFirst + upper.BySecond - node.Slope))
            + (part.LowerShare * (lower.ByFirst + lower.BySecond - node.Slope));
        return new(value, slope, part.UpperShare * upper.BySecond, part.LowerShare * lower.BySecond);
    }
}
