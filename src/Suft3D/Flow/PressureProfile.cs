using System.Runtime.CompilerServices;
using Suft3D.Discretization;

namespace Suft3D.Flow;

/// <summary>
/// How the pressure head varies over the height of a node's control volume. It is taken from the heads at the start of a step and
/// moves with the node's own head, so each node's water and kr rise with its head alone. docs/numerics.md has the equations.
/// </summary>
/// <param name="Weight">The share of the upper half in which it falls hydrostatically. The rest is lumped at the node.</param>
/// <param name="MostFall">The height of that half (m).</param>
/// <param name="Floor">The pressure head of the node above, if the fall ends there, and otherwise the lowest number (m).</param>
/// <param name="Fall">The mean fall over the upper half when the step began (m).</param>
/// <param name="Rise">Below the node it rises steadily by this much (m).</param>
/// <param name="Submerged">The depth of the node under the water table, or 0 (m).</param>
internal readonly record struct PressureProfile(double Weight, double MostFall, double Floor, double Fall, double Rise, double Submerged)
{
    /// <summary>A node this many times its two edges under water is taken to be hydrostatic and no deeper, so that its profile need not be renewed.</summary>
    private const double DeepLayers = 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PressureProfile At(ControlVolumes graph, double[] pressureHeads, int node)
    {
        ref readonly VerticalEdge above = ref graph.Above[node];
        ref readonly VerticalEdge below = ref graph.Below[node];
        double head = pressureHeads[node];
        double deep = DeepLayers * (above.Height + below.Height);
        if (head > deep && above.Height > 0)
        {
            return new(1, 0.5 * above.Height, double.MinValue, 0.5 * above.Height, 0.5 * below.Height, deep);
        }

        double upperDifference = head - pressureHeads[above.Neighbour];
        double lowerDifference = pressureHeads[below.Neighbour] - head;
        double lower = lowerDifference > 0 ? Hydrostatic(lowerDifference / below.Height) : below.Height > 0 ? 0 : 1;
        double upper = upperDifference > 0 ? Hydrostatic(upperDifference / above.Height) : 0;
        double weight = upper + lower - (upper * lower);
        double half = 0.5 * above.Height;
        return new(
            weight,
            half,
            weight > 0 && upperDifference < half ? pressureHeads[above.Neighbour] : double.MinValue,
            weight * double.MinNative(double.MaxNative(upperDifference, 0), half),
            0.5 * below.Height * lower,
            double.MaxNative(head, 0)
        );
    }

    /// <summary>Written out because the compiler's own is not inlined, and every node calls it in every step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool DiffersFrom(in PressureProfile other) =>
        Weight != other.Weight
        || Floor != other.Floor
        || Fall != other.Fall
        || Rise != other.Rise
        || Submerged != other.Submerged
        || MostFall != other.MostFall;

    /// <summary>How far the pressure head falls in the upper half (m).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FallFrom(double pressureHead) => double.MinNative(double.MaxNative(pressureHead - Floor, 0), MostFall);

    /// <summary>Whether θ and kr are the node's own at every height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsUniformAt(double pressureHead) => Weight == 0 || pressureHead >= FallFrom(pressureHead);

    /// <summary>The smooth step 3σ² - 2σ³ in σ = -∂h/∂z. It is 1 at a water table, and 0 in ground that drains freely or wets from above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Hydrostatic(double gradient) => gradient >= 1 ? 1 : gradient * gradient * (3 - (2 * gradient));
}
