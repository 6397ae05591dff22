using System.Runtime.CompilerServices;
using Suft3D.Discretization;

namespace Suft3D.Flow;

/// <summary>How far the pressure head falls from a node to the top of its control volume, and rises from it to the foot (m).</summary>
/// <remarks>
/// With h linear between nodes, each would be σ·Δz/2, where σ = -∂h/∂z. In its place stands the smooth step 3σ² - 2σ³, held between 0 and 1.
/// A water table (σ = 1) is then seen between nodes, and ground that drains freely (σ = 0) or wets from above (σ &lt; 0) stays lumped.
/// </remarks>
internal readonly record struct PressureRange(double Fall, double Rise)
{
    public bool IsEmpty => Fall == 0 && Rise == 0;

    /// <summary>The range across half of a vertical edge, and its slope in the pressure difference between the edge's foot and top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Range, double Slope) AcrossHalf(in VerticalEdge edge, double pressureDifference)
    {
        if (!(pressureDifference > 0))
        {
            return (0, 0);
        }

        if (pressureDifference >= edge.Height)
        {
            return (0.5 * edge.Height, 0);
        }

        double gradient = pressureDifference / edge.Height;
        return (0.5 * pressureDifference * gradient * (3 - (2 * gradient)), 3 * gradient * (1 - gradient));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PressureRange At(ControlVolumes graph, double[] pressureHeads, int node)
    {
        ref readonly VerticalEdge above = ref graph.Above[node];
        ref readonly VerticalEdge below = ref graph.Below[node];
        double head = pressureHeads[node];
        return new(AcrossHalf(above, head - pressureHeads[above.Neighbour]).Range, AcrossHalf(below, pressureHeads[below.Neighbour] - head).Range);
    }
}
