using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Reads the flow in a checkpoint of release 0.2.0, which had fewer edges, counted a bore's level from its lowest node,
/// and stored θ·V at each node's own head.
/// </summary>
internal static class FlowMigration
{
    public static bool IsNeeded(SavedState saved) => !saved.Knows("flow.profile");

    /// <summary>Whether all its arrays are in an order that a rank can work out from its own part of the mesh.</summary>
    public static bool SuitsRanks(SavedState saved) => saved.Knows(ThickCellCheck.SavedName);

    /// <summary>Rewrites the saved arrays for today's graph. Returns the water that each node's head accounted for then (m³).</summary>
    public static double[] Rewrite(SavedState saved, FlowState state, WorkTeam team)
    {
        ControlVolumes graph = state.Graph;
        SparsePattern old = Discretizer
            .Build(
                graph.Mesh,
                graph.Conductivities,
                new bool[state.Laws.Length],
                [.. graph.Bores.Select(bore => bore with { Inlets = [], Neighbours = bore.Screen.Shares.Nodes })],
                team
            )
            .Pattern;
        foreach (string name in ((string[])["flow.edge_flow", "flow.initial_flow"]).Where(saved.Knows))
        {
            saved.Replace(name, MoveEdges(saved.Read(name, old.SlotCount), old, graph.Pattern));
        }

        double[] heads = saved.Read("flow.pressure_head", graph.NodeCount);
        double[] stored = new double[heads.Length];
        for (int node = 0; node < heads.Length; node++)
        {
            stored[node] = state.Storage.Linear(node, heads[node]) * heads[node];
            foreach ((int material, double volume) in graph.PartsOf(node))
            {
                stored[node] += volume * state.Laws[material].At(heads[node]).Drainable;
            }

            heads[node] += state.Elevation[graph[node].Host] - state.Elevation[node];
        }

        saved.Replace("flow.pressure_head", heads);
        saved.Replace("flow.profile", new double[Unsafe.SizeOf<PressureProfile>() / sizeof(double) * state.Profile.Length]);
        saved.Replace("flow.diversions", []);
        return stored;
    }

    private static double[] MoveEdges(double[] flows, SparsePattern from, SparsePattern to)
    {
        double[] moved = new double[to.SlotCount];
        for (int node = 0; node < from.Size; node++)
        {
            // An edge that is gone was rounding, and carried nothing.
            for (int slot = from.RowStart[node]; slot < from.RowStart[node + 1]; slot++)
            {
                if (to.Neighbours(node).Contains(from.Columns[slot]))
                {
                    moved[to.Slot(node, from.Columns[slot])] = flows[slot];
                }
            }
        }

        return moved;
    }
}
