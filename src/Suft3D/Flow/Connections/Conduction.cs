using System.Runtime.CompilerServices;
using Suft3D.Materials;

namespace Suft3D.Flow.Connections;

/// <summary>All that Darcy's law needs to know of one part of a node. <see cref="ConductionLanes"/> relies on its order.</summary>
/// <param name="Curve">kr at the node.</param>
/// <param name="Elevation">z (m).</param>
/// <param name="HeightMean">kr averaged over the height of the part.</param>
/// <param name="HeightMeanSlope">The slope of that mean (1/m).</param>
/// <param name="Range">The range of pressure head over that height (m).</param>
/// <param name="Submerged">The depth of the node under the water table when the step began, or 0 (m).</param>
internal record struct Conduction(CurvePoint Curve, double Elevation, double HeightMean, double HeightMeanSlope, double Range, double Submerged)
{
    /// <summary>Moves a saturated part to another pressure head above zero, where Φ = h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Submerge(double pressureHead) => Curve = Curve with { PressureHead = pressureHead, Integral = pressureHead };
}
