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

    /// <summary>The same on the edges that lead most steeply down from a node.</summary>
    public static double Under(FlowState state, int node)
    {
        List<int> column = [node];
        while (state.Drains && Deeper(state, column[^1]) is { } deeper)
        {
            column.Add(deeper);
        }

        return On(state, [.. Enumerable.Reverse(column).Select(NodeShares.Only)]);
    }

    /// <summary>The water table over a saturated node, or the next one under an unsaturated node.</summary>
    public static double Near(FlowState state, int node)
    {
        double[] heads = state.PressureHead;
        if (!state.Drains)
        {
            return state.Head[node] + state.Datum;
        }

        while (heads[node] < 0 && Onward(state, node, below: true) is { } upper)
        {
            node = state.Graph.Below[upper].Neighbour;
        }

        while (heads[node] >= 0 && Onward(state, node, below: false) is { } lower)
        {
            node = lower;
            VerticalEdge above = state.Graph.Above[node];
            if (heads[above.Neighbour] < 0)
            {
                return state.Elevation[node] + state.Datum + Crossing(state, node, above);
            }

            node = above.Neighbour;
        }

        return state.Head[node] + state.Datum;
    }

    /// <summary>The next node down, which may lie across a fracture.</summary>
    private static int? Deeper(FlowState state, int node)
    {
        Continua continua = state.Graph.Mesh.Continua;
        return continua
            .At(continua.VertexOf(node))
            .Prepend(node)
            .Where(other => continua.Of(other) == continua.Of(node) && HasGround(state.Graph, other, below: true))
            .Select(other => (int?)state.Graph.Below[other].Neighbour)
            .FirstOrDefault();
    }

    /// <summary>The node itself if it has ground that way, or else one across a fracture that has, and is as wet.</summary>
    private static int? Onward(FlowState state, int node, bool below)
    {
        Continua continua = state.Graph.Mesh.Continua;
        int vertex = continua.VertexOf(node);
        if (HasGround(state.Graph, node, below))
        {
            return node;
        }

        for (int other = continua.FirstAt(vertex); other < continua.FirstAt(vertex + 1); other++)
        {
            if (continua.Of(other) == continua.Of(node) && state.PressureHead[other] < 0 == below && HasGround(state.Graph, other, below))
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>A node on a sloping top or base has a neighbour higher or lower than itself, but no ground that way.</summary>
    private static bool HasGround(ControlVolumes graph, int node, bool below)
    {
        foreach (Part part in graph.PartsOf(node))
        {
            if ((below ? part.LowerShare : part.UpperShare) > 0)
            {
                return (below ? graph.Below : graph.Above)[node].Height > 0;
            }
        }

        return false;
    }

    /// <summary>The height of zero pressure on an edge. Under dry ground that drains, the pressure falls hydrostatically, not linearly (m).</summary>
    private static double Crossing(FlowState state, int node, VerticalEdge above)
    {
        double depth = state.PressureHead[node];
        double linear = above.Height * depth / (depth - state.PressureHead[above.Neighbour]);
        double conductivity = state.HydraulicsOf(state.Graph.PartStart[above.Neighbour]).RelativeConductivity;
        return linear <= depth ? linear : double.Lerp(depth, linear, conductivity);
    }
}
