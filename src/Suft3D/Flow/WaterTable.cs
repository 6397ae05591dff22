using Suft3D.Discretization;
using Suft3D.Meshes;

namespace Suft3D.Flow;

/// <summary>Finds the surface of zero pressure between the nodes. Levels are elevations (m).</summary>
internal static class WaterTable
{
    /// <summary>
    /// The top of the lowest saturated ground on a vertical line. If it is saturated to the top, this is the head there.
    /// If none is, it is the head at the base, which lies below the mesh.
    /// </summary>
    public static double On(FlowState state, NodeShares[] line)
    {
        bool IsSaturated(NodeShares crossing) => !state.Drains || crossing.Average(node => state.PressureHead[node]) >= 0;
        NodeShares top = line.SkipWhile(crossing => !IsSaturated(crossing)).TakeWhile(IsSaturated).LastOrDefault(line[0]);
        return top.Average(node => Near(state, node));
    }

    /// <summary>The water table over a saturated node, or the next one under an unsaturated node.</summary>
    public static double Near(FlowState state, int node)
    {
        double[] heads = state.PressureHead;
        if (!state.Drains)
        {
            return state.Head[node] + state.Datum;
        }

        while (heads[node] < 0 && state.Graph.Below[node].Height > 0 && HasGround(state.Graph, node, below: true))
        {
            node = state.Graph.Below[node].Neighbour;
        }

        while (heads[node] >= 0 && state.Graph.Above[node].Height > 0 && HasGround(state.Graph, node, below: false))
        {
            VerticalEdge above = state.Graph.Above[node];
            if (heads[above.Neighbour] < 0)
            {
                return state.Elevation[node] + state.Datum + Crossing(state, node, above);
            }

            node = above.Neighbour;
        }

        return state.Head[node] + state.Datum;
    }

    /// <summary>A node on a sloping top or base has a neighbour higher or lower than itself, but no ground that way.</summary>
    private static bool HasGround(ControlVolumes graph, int node, bool below)
    {
        foreach (Part part in graph.PartsOf(node))
        {
            if ((below ? part.LowerShare : part.UpperShare) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The height of zero pressure on an edge. Under dry ground that drains, the pressure falls hydrostatically, not linearly (m).</summary>
    private static double Crossing(FlowState state, int node, VerticalEdge above)
    {
        double depth = state.PressureHead[node];
        double linear = above.Height * depth / (depth - state.PressureHead[above.Neighbour]);
        double conductivity = state.Hydraulics[state.Graph.PartStart[above.Neighbour]].RelativeConductivity;
        return linear <= depth ? linear : double.Lerp(depth, linear, conductivity);
    }
}
