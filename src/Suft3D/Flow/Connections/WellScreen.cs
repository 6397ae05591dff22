using Suft3D.Discretization;

namespace Suft3D.Flow.Connections;

/// <summary>One direction of the connection between a bore and a node of the ground, through one stretch of screen.</summary>
/// <param name="Neighbour">The far node.</param>
/// <param name="Slot">Its place in the pattern.</param>
/// <param name="Well">The number of the well.</param>
/// <param name="Ground">The node of the ground, whichever end that is.</param>
/// <param name="Conductance">When submerged (m²/s).</param>
/// <param name="Foot">The elevation of the stretch's foot (m), or -∞ in ground that never drains.</param>
/// <param name="Top">The elevation of its top (m).</param>
internal readonly record struct ScreenLink(int Neighbour, int Slot, int Well, int Ground, double Conductance, double Foot, double Top) : IConnection
{
    public int OwnPart => -1;
}

/// <summary>
/// Q = C·(D(H₁) - D(H₂)), where D is the mean depth of water over the stretch of screen at a level H. Under water that is C·ΔH,
/// and above the bore's level the screen is a seepage face.
/// </summary>
internal readonly struct WellScreen(FlowState state, bool[] isOpen) : IFluxLaw<ScreenLink>
{
    /// <summary>In the Jacobian alone, a bore whose level is under its screen keeps this share of its conductance, or it would be singular.</summary>
    private const double LeastBoreSlope = 1e-3;

    public Flux Flow(int node, in ScreenLink connection, Linearization slopes)
    {
        if (!isOpen[connection.Well])
        {
            return default;
        }

        int bore = node == connection.Ground ? connection.Neighbour : node;
        if (double.IsNegativeInfinity(connection.Foot))
        {
            return Flux.Linear(connection.Conductance, state.Drop(node, connection.Neighbour, connection.Slot));
        }

        (double foot, double top) = Stretch(connection);
        (double groundDepth, double groundSlope) = Depth(state.Head[connection.Ground], foot, top);
        double lift = state.Buoyancy?.BySlot[connection.Slot] ?? 0;
        (double boreDepth, double boreSlope) = Depth(state.Head[bore] + (node == bore ? lift : -lift), foot, top);
        boreSlope = connection.Foot <= state.Elevation[bore] ? Math.Max(boreSlope, LeastBoreSlope) : boreSlope;
        Flux inward = connection.Conductance * new Flux(groundDepth - boreDepth, groundSlope, -boreSlope, Math.Max(groundSlope, boreSlope));
        return node == bore ? inward.Reversed : inward;
    }

    /// <summary>The mean of max(H - z, 0) from foot to top (m), and its slope in H.</summary>
    private static (double Depth, double Slope) Depth(double level, double foot, double top) =>
        level >= top ? (level - (0.5 * (foot + top)), 1)
        : level <= foot ? (0, 0)
        : (0.5 * (level - foot) * (level - foot) / (top - foot), (level - foot) / (top - foot));

    /// <summary>A node's head holds over its stretch only as far as the water is hydrostatic. Draining ground gives the well nothing.</summary>
    private (double Foot, double Top) Stretch(in ScreenLink link)
    {
        double node = state.Elevation[link.Ground];
        PressureProfile profile = state.Profile[link.Ground];
        double anchor = Math.Max(node, link.Foot);
        return (Math.Clamp(link.Foot, anchor - profile.Rise, anchor), Math.Clamp(link.Top, anchor - profile.Rise, anchor + profile.Fall));
    }
}
