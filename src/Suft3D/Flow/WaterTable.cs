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
    /// <remarks>Where those lead away from a rank, it is the level that <see cref="NearEach"/> gives.</remarks>
    public static double Under(FlowState state, int node, double[] nearEach)
    {
        List<int> column = [node];
        while (state.Drains && Deeper(state, column[^1]) is { } deeper)
        {
            column.Add(deeper);
        }

        return column.TrueForAll(state.Halo.Knows) ? On(state, [.. Enumerable.Reverse(column).Select(NodeShares.Only)]) : nearEach[node];
    }

    /// <summary>By node of the mesh: the water table over it if it is saturated, and otherwise the next one under it.</summary>
    /// <remarks>A search that comes to a ghost takes that one's answer, so the ranks go round until none is waiting.</remarks>
    public static double[] NearEach(FlowState state)
    {
        double[] levels = new double[state.Head.Length];
        Array.Fill(levels, double.NaN);
        int[] waiting = [.. state.Halo.OwnedItems.Where(node => node < state.Graph.MeshNodeCount)];
        int found;
        do
        {
            Array.ForEach(waiting, node => levels[node] = Near(state, node, levels));
            state.Halo.Update(levels);
            found = waiting.Length;
            waiting = Array.FindAll(waiting, node => double.IsNaN(levels[node]));
            found -= waiting.Length;
        } while (state.Ranks.Any(waiting.Length > 0) && state.Ranks.Any(found > 0));
        return levels;
    }

    /// <summary>The search of <see cref="NearEach"/> from one node. With no answers for the ghosts, it ends at the last node that this rank knows.</summary>
    private static double Near(FlowState state, int node, double[]? ofGhosts = null)
    {
        double[] heads = state.PressureHead;
        if (!state.Drains)
        {
            return state.Head[node] + state.Datum;
        }

        while (heads[node] < 0 && Follows(node) && Onward(state, node, below: true) is { } upper && state.Halo.Knows(state.Graph.Below[upper].Neighbour))
        {
            node = state.Graph.Below[upper].Neighbour;
        }

        while (heads[node] >= 0 && Follows(node) && Onward(state, node, below: false) is { } lower && state.Halo.Knows(state.Graph.Above[lower].Neighbour))
        {
            node = lower;
            VerticalEdge above = state.Graph.Above[node];
            if (heads[above.Neighbour] < 0)
            {
                return state.Elevation[node] + state.Datum + Crossing(state, node, above);
            }

            node = above.Neighbour;
        }

        return Follows(node) ? state.Head[node] + state.Datum : ofGhosts![node];

        bool Follows(int next) => ofGhosts is null || state.Halo.Owns(next);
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
