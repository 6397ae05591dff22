using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>One stretch of screen, between a bore and the ground.</summary>
/// <param name="Well">The number of the well.</param>
/// <param name="Bore">Its node.</param>
/// <param name="Nearest">The node of the ground that the stretch belongs to.</param>
/// <param name="Ground">The nodes that interpolate to the screen.</param>
/// <param name="Conductance">When submerged (m²/s).</param>
/// <param name="Foot">The elevation of the stretch's foot (m), or -∞ in ground that never drains.</param>
/// <param name="Top">The elevation of its top (m).</param>
internal sealed record ScreenStretch(int Well, int Bore, int Nearest, (int Node, double Weight)[] Ground, double Conductance, double Foot, double Top);

/// <summary>
/// Q = C·(D(H) - D(Hb)), where D is the mean depth of water over a stretch of screen at a level. Under water that is C·ΔH, and above the bore's
/// level Hb the screen is a seepage face. H = Σ w·Hi is interpolated to the screen, and each node gives w·Q, so no water short-circuits among them.
/// </summary>
internal sealed class WellScreens(FlowState state, IReadOnlyList<ScreenStretch> stretches, bool[] isOpen) : IConnectionList
{
    /// <summary>In the Jacobian alone, a bore whose level is under its screen keeps this share of its conductance, or it would be singular.</summary>
    private const double LeastBoreSlope = 1e-3;

    private readonly SparsePattern pattern = state.Graph.Pattern;

    /// <summary>By node: the stretches that it has a part in, and its share of their flow to the bore. The bore's is -1.</summary>
    private readonly Rows<(int Stretch, double Weight)> parts = Rows.Of<(int, double)>(
        stretches.Count > 0 ? state.Graph.NodeCount : 0,
        [.. stretches.SelectMany((stretch, index) => stretch.Ground.Append((Node: stretch.Bore, Weight: -1)).Select(part => (part.Node, (index, part.Weight))))]
    );

    public bool IsEmpty => stretches.Count == 0;

    public bool Touches(int node) => !IsEmpty && !parts[node].IsEmpty;

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            foreach ((int index, double weight) in parts[node])
            {
                ScreenStretch stretch = stretches[index];
                if (isOpen[stretch.Well] && node == stretch.Bore)
                {
                    AddToBore(equations, stretch, Inward(stretch).Reversed);
                }
                else if (isOpen[stretch.Well])
                {
                    AddToGround(equations, stretch, node, weight, weight * Inward(stretch));
                }
            }
        }
    }

    /// <summary>The mean of max(H - z, 0) from foot to top (m), and its slope in H.</summary>
    private static (double Depth, double Slope) Depth(double level, double foot, double top) =>
        level >= top ? (level - (0.5 * (foot + top)), 1)
        : level <= foot ? (0, 0)
        : (0.5 * (level - foot) * (level - foot) / (top - foot), (level - foot) / (top - foot));

    private void AddToBore(FlowEquations equations, ScreenStretch stretch, in Flux outward)
    {
        foreach ((int ground, double weight) in stretch.Ground)
        {
            int slot = pattern.Slot(stretch.Bore, ground);
            equations.EdgeFlow[slot] += weight * outward.Rate;
            equations.Jacobian.OffDiagonal[slot] += weight * outward.ByOther;
        }

        equations.AddOutflow(stretch.Bore, outward.Rate, outward.ByOwn, outward.Conductance);
    }

    private void AddToGround(FlowEquations equations, ScreenStretch stretch, int node, double ownWeight, in Flux inward)
    {
        int slot = pattern.Slot(node, stretch.Bore);
        equations.EdgeFlow[slot] += inward.Rate;
        equations.Jacobian.OffDiagonal[slot] += inward.ByOther;
        foreach ((int other, double weight) in stretch.Ground)
        {
            if (other != node)
            {
                equations.Jacobian.OffDiagonal[pattern.Slot(node, other)] += weight * inward.ByOwn;
            }
        }

        equations.AddOutflow(node, inward.Rate, ownWeight * inward.ByOwn, inward.Conductance);
    }

    /// <summary>The flow into the bore, with its slopes in the interpolated head and in the bore's.</summary>
    private Flux Inward(ScreenStretch stretch)
    {
        int nearest = stretch.Nearest;
        int slot = pattern.Slot(nearest, stretch.Bore);
        double aboveNearest = 0;
        foreach ((int node, double weight) in stretch.Ground)
        {
            aboveNearest += node == nearest ? 0 : weight * state.Drop(node, nearest, pattern.Slot(node, nearest));
        }

        if (double.IsNegativeInfinity(stretch.Foot))
        {
            return Flux.Linear(stretch.Conductance, state.Drop(nearest, stretch.Bore, slot) + aboveNearest);
        }

        (double foot, double top) = Hydrostatic(stretch);
        (double groundDepth, double groundSlope) = Depth(state.Head[nearest] + aboveNearest, foot, top);
        (double boreDepth, double boreSlope) = Depth(state.Head[stretch.Bore] - (state.Buoyancy?.BySlot[slot] ?? 0), foot, top);
        boreSlope = stretch.Foot <= state.Elevation[stretch.Bore] ? Math.Max(boreSlope, LeastBoreSlope) : boreSlope;
        return stretch.Conductance * new Flux(groundDepth - boreDepth, groundSlope, -boreSlope, Math.Max(groundSlope, boreSlope));
    }

    /// <summary>A node's head holds over its stretch only as far as the water is hydrostatic. Draining ground gives the well nothing.</summary>
    private (double Foot, double Top) Hydrostatic(ScreenStretch stretch)
    {
        PressureProfile profile = state.Profile[stretch.Nearest];
        double anchor = Math.Max(state.Elevation[stretch.Nearest], stretch.Foot);
        return (Math.Clamp(stretch.Foot, anchor - profile.Rise, anchor), Math.Clamp(stretch.Top, anchor - profile.Rise, anchor + profile.Fall));
    }
}
