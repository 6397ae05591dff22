using Suft3D.Materials;

namespace Suft3D.Flow.Connections;

/// <summary>
/// The flow between two nodes of a pipe, by friction alone. Its depth is that of the upstream node.
/// Water falls freely into a node that is dry, since no level counts as lower than the invert.
/// </summary>
/// <param name="first">A node, and the elevation of the invert there (m).</param>
/// <param name="second">The other.</param>
/// <param name="length">m.</param>
/// <param name="pipe">Its law.</param>
internal sealed class PipeSegment((int Node, double Invert) first, (int Node, double Invert) second, double length, PipeHydraulics pipe)
{
    /// <summary>The relative change that slopes are found with.</summary>
    private const double Nudge = 1e-6;

    /// <summary>The range of gradients. At the least all flow is laminar.</summary>
    private const double LeastGradient = 1e-20;
    private const double MostGradient = 1e4;

    /// <summary>A flow that misses its prediction by less than this share takes the tangent. If its depth has changed by more than the second, it had no prediction.</summary>
    private const double SmallMiss = 0.01;
    private const double LargeDeepening = 0.1;

    private const int Bisections = 24;

    /// <summary>A dry pipe conducts this share of <see cref="unitFlow"/>, so that its nodes still have heads.</summary>
    private const double Damp = 1e-15;

    /// <summary>What it would carry if full and upright, for each metre of head. A trickle that is rounding beside that is not chased (m²/s).</summary>
    private readonly double unitFlow = pipe.Discharge(pipe.Section.Diameter, 1);

    /// <summary>The last iteration's straight line of flow against gradient, and the depth that it was for.</summary>
    private (double Gradient, double Flow, double Slope, double Depth) last;

    public int First => first.Node;

    public int Second => second.Node;

    /// <summary>The well whose bore is its second node, if it is an adit's mouth.</summary>
    public int? Well { get; init; }

    /// <summary>From the first node to the second, as of the last <see cref="Update"/>.</summary>
    public Flux Flux { get; private set; }

    public void Forget() => last = default;

    public void Update(FlowEquations equations)
    {
        FlowState state = equations.State;
        double lift = state.Buoyancy?.Between(First, Second) ?? 0;
        double gradient = (Math.Max(state.Head[First], first.Invert) - Math.Max(state.Head[Second], second.Invert) + lift) / length;
        double depth = Math.Clamp(gradient >= 0 ? state.Head[First] - first.Invert : state.Head[Second] - second.Invert, 0, pipe.Section.Diameter);
        double flow = FlowAt(depth, gradient);
        double slope = SlopeAt(depth, gradient, flow);
        double byDepth = depth > 0 && depth < pipe.Section.Diameter ? (flow - FlowAt((1 - Nudge) * depth, gradient)) / (Nudge * depth) : 0;
        last = (gradient, flow, slope, depth);

        // What continuation adds is a share of the full pipe's flow, which suction drives too.
        double drop = state.Head[First] - state.Head[Second] + lift;
        double steepness = Math.Max(Math.Abs(drop) / length, LeastGradient);
        double added = Damp * unitFlow;
        added += equations.AddedConductivity > 0 ? equations.AddedConductivity * FlowAt(pipe.Section.Diameter, steepness) / (steepness * length) : 0;
        double conductance = slope / length;
        Flux = Well is { } well && !equations.Wells.IsOpen[well]
            ? default
            : new(
                flow + (added * drop),
                (state.Head[First] > first.Invert ? conductance + Math.Max(byDepth, 0) : 0) + added,
                (state.Head[Second] > second.Invert ? Math.Min(byDepth, 0) - conductance : 0) - added,
                conductance + Math.Abs(byDepth) + added + unitFlow
            );
    }

    private double FlowAt(double depth, double gradient) => gradient == 0 || depth == 0 ? 0 : Math.CopySign(pipe.Discharge(depth, Math.Abs(gradient)), gradient);

    /// <summary>
    /// Newton's method swings to and fro on Q ∝ √S. So the slope is that of the chord to the flow that the last iteration predicted,
    /// which is what a gradient method in Q would do (Todini and Pilati 1988).
    /// </summary>
    private double SlopeAt(double depth, double gradient, double flow)
    {
        double predicted = last.Flow + (last.Slope * (gradient - last.Gradient));
        if (last != default && Math.Abs(depth - last.Depth) > LargeDeepening * depth && flow != 0)
        {
            return flow / gradient;
        }

        if (last != default && Math.Abs(predicted - flow) > SmallMiss * Math.Abs(flow))
        {
            double chord = (predicted - flow) / (GradientFor(depth, predicted) - gradient);
            if (chord > 0 && double.IsFinite(chord))
            {
                return chord;
            }
        }

        double size = Math.Max(Math.Abs(gradient), LeastGradient);
        return (FlowAt(depth, (1 + Nudge) * size) - FlowAt(depth, size)) / (Nudge * size);
    }

    private double GradientFor(double depth, double flow)
    {
        double low = LeastGradient;
        double high = MostGradient;
        for (int bisection = 0; bisection < Bisections; bisection++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = pipe.Discharge(depth, middle) < Math.Abs(flow) ? (middle, high) : (low, middle);
        }

        return Math.CopySign(high, flow);
    }
}
