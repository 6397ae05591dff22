using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

/// <summary>
/// Applies a Newton correction in a variable that suits each node. The variable is the part of the node's equation
/// that its own head controls: g(h) = stored water/Δt + outflow·kr(h) + conductance·h. In dry soil g follows θ, just
/// under saturation it follows kr, and in saturated ground it follows h, so no law needs a switching rule of its own.
/// </summary>
internal readonly struct HeadUpdate(FlowEquations equations, int node)
{
    /// <summary>The most that one iteration may change a saturation.</summary>
    private const double LargestSaturationChange = 0.5;

    /// <summary>The share of the intended change in g by which the update may miss.</summary>
    private const double Slack = 0.05;

    private const double LeastSuction = 1e-12;

    private FlowState State => equations.State;

    /// <summary>The head that changes g by as much as its tangent does over the correction.</summary>
    public double Corrected(double correction)
    {
        double head = State.PressureHead[node],
            reach = 1e3 + (10 * Math.Abs(head));
        correction = Math.Clamp(correction, -reach, reach);
        if ((head >= 0 && head + correction >= 0) || Math.Abs(correction) < -0.01 * head || !Drains())
        {
            return head + correction;
        }

        (double value, double slope) = At(head);
        return LimitSaturationChange(Reach(value + (slope * correction), head, head + correction, Slack * Math.Abs(slope * correction)));
    }

    /// <summary>The head halfway, in g, between the present one and an earlier one.</summary>
    public double Halfway(double earlier)
    {
        double head = State.PressureHead[node],
            middle = 0.5 * (head + earlier);
        if (Math.Min(head, earlier) >= 0 || Math.Abs(head - earlier) < -0.01 * head || !Drains())
        {
            return middle;
        }

        (double now, double before) = (At(head).Value, At(earlier).Value);
        return Math.Clamp(
            Reach(0.5 * (now + before), Math.Max(head, earlier), middle, Slack * Math.Abs(now - before)),
            Math.Min(head, earlier),
            Math.Max(head, earlier)
        );
    }

    private bool Drains()
    {
        foreach (Part part in State.Graph.PartsOf(node))
        {
            if (State.Laws[part.Material].Law.Drains)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>g and its slope.</summary>
    private (double Value, double Slope) At(double head)
    {
        double slope = equations.Conductance[node] + (equations.InverseTimeStep * State.ConfinedStorage[node]);
        slope += head >= 0 ? equations.Seepage[node] + (equations.InverseTimeStep * State.SaturatedStorage[node]) : 0;
        double value = slope * head;
        ControlVolumes graph = State.Graph;
        for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
        {
            Hydraulics law = State.Laws[graph.Parts[part].Material].At(head);
            (double storage, double outflow) = (equations.InverseTimeStep * graph.Parts[part].Volume, equations.SaturatedOutflow[part]);
            value += (storage * law.Drainable) + (outflow * law.RelativeConductivity);
            slope += (storage * law.Capacity) + (outflow * law.ConductivitySlope);
        }

        return (value, slope);
    }

    /// <summary>Solves g = target by Newton's method in the logarithm of suction, within a bracket.</summary>
    private double Reach(double target, double from, double guess, double tolerance)
    {
        // g flattens toward dry soil, so how far it may go is limited.
        double dry = Math.Max(Math.Max(-guess, -4 * from), 0.1),
            wet = LeastSuction,
            suction = Math.Max(-guess, 0);
        bool dryIsTried = false,
            wetIsTried = false;
        for (int iteration = 0; iteration < 40; iteration++)
        {
            (double value, double slope) = At(-suction);
            if (suction == 0 && value <= target)
            {
                return Math.Min((target - value) / slope, Math.Max(guess, from) + 1e3);
            }

            if (Math.Abs(value - target) <= tolerance || (value > target && suction >= dry))
            {
                break;
            }

            (wet, dry) = value > target ? (Math.Max(suction, LeastSuction), dry) : (wet, suction);
            (wetIsTried, dryIsTried) = (wetIsTried || value > target, dryIsTried || value < target);
            double next = suction * Math.Exp((value - target) / (slope * suction));
            suction =
                next > wet && next < dry && iteration % 4 != 3 ? next
                : !wetIsTried ? 0
                : !dryIsTried ? dry
                : Math.Sqrt(wet * dry);
        }

        return -suction;
    }

    private double LimitSaturationChange(double head)
    {
        ControlVolumes graph = State.Graph;
        for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
        {
            LawTable law = State.Laws[graph.Parts[part].Material];
            double now = State.Hydraulics[part].Drainable,
                change = law.At(head).Drainable - now,
                largest = LargestSaturationChange * law.Law.Range;
            head = Math.Abs(change) > largest ? law.HeadAtDrainable(now + Math.CopySign(largest, change)) : head;
        }

        return head;
    }
}
