using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Sets the heads at time 0.</summary>
internal static class InitialState
{
    public static void Set(FlowEquations equations, Func<Vector3D, double>? pressureHead)
    {
        FlowState state = equations.State;
        for (int node = 0; node < state.Head.Length; node++)
        {
            state.Set(node, pressureHead?.Invoke(state.Graph[state.Graph[node].Host].Position) ?? 0);
        }

        equations.UpdateProfiles();
        LevelBores(equations, onlyClosed: false);
    }

    /// <summary>Fills bores to the level of the water at the foot of their screens. Ground that only drains past a bore leaves it empty.</summary>
    public static void LevelBores(FlowEquations equations, bool onlyClosed)
    {
        FlowState state = equations.State;
        ControlVolumes graph = state.Graph;
        foreach (int well in Enumerable.Range(0, graph.Bores.Count).Where(well => !onlyClosed || !equations.Wells.IsOpen[well]))
        {
            int bore = graph.NodeOfBore(well);
            int host = graph[bore].Host;
            double head = state.PressureHead[host];
            double below = state.Elevation[host] - state.Elevation[bore];
            if (equations.Wells.IsConfined[well])
            {
                state.Set(bore, head + below);
            }
            else
            {
                state.Set(bore, Math.Max(head + (head >= 0 ? below : Math.Min(below, state.Profile[host].Rise)), 0));
            }
        }
    }
}
