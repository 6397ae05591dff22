using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

/// <summary>
/// Applies a Newton correction in a variable that suits each node. The variable is the part of the node's equation that its own head
/// controls: g(h) = stored water/Δt + drainage·kr(h) + coupling·Φ(h) + conductance·h. In dry soil g follows θ or Φ, just under
/// saturation it follows kr, and in saturated ground it follows h, so no law needs a switching rule of its own.
/// </summary>
internal readonly ref struct HeadUpdate
{
    /// <summary>The most that one iteration may change a saturation.</summary>
    private const double LargestSaturationChange = 0.5;

    /// <summary>The share of the intended change in g by which the update may miss.</summary>
    private const double Slack = 0.05;

    /// <summary>Over a change of less than this share of the suction, g is straight.</summary>
    private const double Small = 0.01;

    /// <summary>The farthest that one iteration moves a head near zero (m), and the multiple of its size that it may move any other.</summary>
    private const double LongestReach = 1e3;
    private const double LargestFactor = 10;

    private const int MostIterations = 40;

    /// <summary>Every so many iterations the bracket is bisected, in case Newton's method only creeps.</summary>
    private const int BisectionPeriod = 4;

    /// <summary>One iteration may multiply a suction by this, and add the second (m).</summary>
    private const double LargestDrying = 4;
    private const double FirstSuction = 0.1;

    private const double LeastSuction = 1e-12;

    /// <summary>Keeps g from being flat in saturated ground.</summary>
    private const double LeastShare = 1e-6;

    private readonly FlowEquations equations;
    private readonly int node;

    /// <summary>1 if the node's head moves on its own, and 0 if it stays hydrostatic with its column, where Φ would misjudge the flow.</summary>
    private readonly double independence;

    /// <summary>The share of the node's couplings whose flow follows its Φ.</summary>
    private readonly double kirchhoffShare;

    /// <summary>The slope of the outflow that is left, and is taken to be straight (m²/s).</summary>
    private readonly double conductance;

    /// <summary>The nodes that move with this one, itself among them, or none. Their g is summed.</summary>
    private readonly ReadOnlySpan<int> group;
    private readonly double[] target;

    /// <summary>The ties within a group, which holds the node, are left out of g.</summary>
    private HeadUpdate(FlowEquations equations, int node, double[] target, ReadOnlySpan<int> group = default)
    {
        this.equations = equations;
        this.node = node;
        this.target = target;
        this.group = group;
        independence = Independence(equations.State, node, target);
        double slope = equations.OutflowSlope[node] - (State.PressureHead[node] >= 0 ? equations.Seepage[node] : 0);
        foreach (int other in group)
        {
            slope += State.Graph.Pattern.Neighbours(node).Contains(other) ? equations.Jacobian.OffDiagonal[State.Graph.Pattern.Slot(node, other)] : 0;
        }

        double kirchhoffSlope = 0;
        for (int part = State.Graph.PartStart[node]; part < State.Graph.PartStart[node + 1]; part++)
        {
            slope -= equations.Drainage[part] * State.HydraulicsOf(part).ConductivitySlope;
            slope -= equations.Filling[part] * State.HydraulicsOf(part).Capacity;
            kirchhoffSlope += equations.PartCoupling[part] * State.HydraulicsOf(part).RelativeConductivity;
        }

        bool followsConductivity = equations.HasConductivitySlope && !equations.IsFrozen;
        kirchhoffShare = followsConductivity && kirchhoffSlope > 0 ? independence * Math.Clamp(slope / kirchhoffSlope, 0, 1) : 0;
        conductance = Math.Max(slope - (kirchhoffShare * kirchhoffSlope), 0);
    }

    private FlowState State => equations.State;

    /// <summary>The head that changes g by as much as its tangent does on the way to Newton's <paramref name="target"/>.</summary>
    public static double Corrected(FlowEquations equations, int node, double[] target, ReadOnlySpan<int> group = default)
    {
        double head = equations.State.PressureHead[node];
        double reach = LongestReach + (LargestFactor * Math.Abs(head));
        double correction = Math.Clamp(target[node] - head, -reach, reach);
        if (IsStraight(equations.State, node, head + correction))
        {
            return head + correction;
        }

        var update = new HeadUpdate(equations, node, target, group);
        (double value, double slope) = update.At(head);
        double found = update.Reach(value + (slope * correction), head, head + correction, Slack * Math.Abs(slope * correction));

        // Φ and θ flatten toward dry soil, where a tangent would send a node on its own far past any solution.
        double driest = (LargestDrying * Math.Min(head, 0)) - FirstSuction + ((1 - update.independence) * Math.Min(correction, 0));
        found = Math.Max(found, driest);
        foreach (int member in group)
        {
            found = update.LimitSaturationChange(member, found);
        }

        return update.LimitSaturationChange(node, found);
    }

    /// <summary>The head halfway, in g, between the present one and an earlier one.</summary>
    public static double Halfway(FlowEquations equations, int node, double[] earlierHeads)
    {
        double head = equations.State.PressureHead[node];
        double earlier = earlierHeads[node];
        double middle = 0.5 * (head + earlier);
        if (IsStraight(equations.State, node, earlier))
        {
            return middle;
        }

        var update = new HeadUpdate(equations, node, earlierHeads);
        double now = update.At(head).Value;
        double before = update.At(earlier).Value;
        double halfway = update.Reach(0.5 * (now + before), Math.Max(head, earlier), middle, Slack * Math.Abs(now - before));
        return Math.Clamp(halfway, Math.Min(head, earlier), Math.Max(head, earlier));
    }

    /// <summary>|ΔH|/(|Δh| + Δz) on the edge to the wetter of the nodes above and below, at some pressure heads.</summary>
    private static double Independence(FlowState state, int node, double[] heads)
    {
        VerticalEdge above = state.Graph.Above[node];
        VerticalEdge below = state.Graph.Below[node];
        bool looksUp = below.Height == 0 || (above.Height > 0 && heads[above.Neighbour] > heads[below.Neighbour]);
        (int other, double height) = looksUp ? above : below;
        double difference = heads[other] - heads[node];
        return height > 0 ? Math.Abs(difference + (looksUp ? height : -height)) / (Math.Abs(difference) + height) : 1;
    }

    /// <summary>Whether g is straight between a node's head and another.</summary>
    private static bool IsStraight(FlowState state, int node, double other)
    {
        double head = state.PressureHead[node];
        return (head >= 0 && other >= 0) || Math.Abs(other - head) < -Small * head || !state.DrainsAt(node);
    }

    /// <summary>g and its slope.</summary>
    private (double Value, double Slope) At(double head)
    {
        (double value, double slope) = OwnAt(head);
        foreach (int member in group)
        {
            (double Value, double Slope) more = member == node ? default : new HeadUpdate(equations, member, target, group).OwnAt(head);
            value += more.Value;
            slope += more.Slope;
        }

        return (value, slope);
    }

    private (double Value, double Slope) OwnAt(double head)
    {
        double slope = conductance + (equations.InverseTimeStep * State.Storage.Linear(node, head)) + (head >= 0 ? equations.Seepage[node] : 0);
        double value = slope * head;
        ControlVolumes graph = State.Graph;
        for (int index = graph.PartStart[node]; index < graph.PartStart[node + 1]; index++)
        {
            ref readonly Part part = ref graph.Parts[index];
            LawTable law = State.Laws[part.Material];
            LawSample sample = law.Sample(head);
            Hydraulics mean = HeightMean.Of(law, part, State.Profile[node], sample);
            double storage = (equations.InverseTimeStep * part.Volume) + equations.Filling[index];
            value += storage * mean.Drainable;
            slope += storage * mean.Capacity;

            // Saturated ground conducts through all its edges, whatever they do now.
            CurvePoint kr = sample.Conductivity;
            double coupling = equations.PartCoupling[index];
            double further = head >= 0 ? Math.Max(independence - kirchhoffShare, LeastShare) * coupling : 0;
            value += (equations.Drainage[index] * kr.Value) + (kirchhoffShare * coupling * (kr.Integral + kr.Origin)) + (further * head);
            slope += (equations.Drainage[index] * kr.Slope) + (kirchhoffShare * coupling * kr.Value) + further;
        }

        return (value, slope);
    }

    /// <summary>Solves g = goal by Newton's method in the logarithm of suction, within a bracket.</summary>
    private double Reach(double goal, double from, double guess, double tolerance)
    {
        // g flattens toward dry soil, so how far it may go is limited.
        double dry = Math.Max(Math.Max(-guess, -LargestDrying * from), FirstSuction);
        double wet = LeastSuction;
        double suction = Math.Max(-guess, 0);
        bool dryIsTried = false;
        bool wetIsTried = false;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            (double value, double slope) = At(-suction);
            if (suction == 0 && value <= goal)
            {
                return Math.Min((goal - value) / slope, Math.Max(guess, from) + LongestReach);
            }

            if (Math.Abs(value - goal) <= tolerance || (value > goal && suction >= dry))
            {
                break;
            }

            if (value > goal)
            {
                wet = Math.Max(suction, LeastSuction);
                wetIsTried = true;
            }
            else
            {
                dry = suction;
                dryIsTried = true;
            }

            double next = suction * Math.Exp((value - goal) / (slope * suction));
            suction =
                next > wet && next < dry && iteration % BisectionPeriod != 0 ? next
                : !wetIsTried ? 0
                : !dryIsTried ? dry
                : Math.Sqrt(wet * dry);
        }

        return -suction;
    }

    private double LimitSaturationChange(int member, double head)
    {
        ControlVolumes graph = State.Graph;
        for (int part = graph.PartStart[member]; part < graph.PartStart[member + 1]; part++)
        {
            LawTable law = State.Laws[graph.Parts[part].Material];
            double now = State.HydraulicsOf(part).Drainable;
            double change = law.At(head).Drainable - now;
            double largest = LargestSaturationChange * law.Law.Range;
            head = Math.Abs(change) > largest ? law.HeadAtDrainable(now + Math.CopySign(largest, change)) : head;
        }

        return head;
    }
}
