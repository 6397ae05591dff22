using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;

namespace Suft3D.Flow;

/// <summary>Sets the heads at time 0.</summary>
internal static class InitialState
{
    public static void Set(FlowEquations equations, FlowProblem problem)
    {
        FlowState state = equations.State;
        for (int node = 0; node < state.Head.Length; node++)
        {
            int host = state.Graph[node].Host;
            double head = problem.InitialPressureHead?.Invoke(state.Graph[host].Position) ?? 0;
            double weight = problem.StartsAtRest ? state.Buoyancy?.Weight(state.Elevation[host] + head, state.Elevation[host]) ?? 0 : 0;
            state.Set(node, head + weight);
        }

        foreach (FissureContact contact in state.Exchanges.Fissures.Where(contact => state.Graph.ContinuumOf(contact.Matrix) == Continuum.Store))
        {
            MatchSaturation(state, contact);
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
            double below = state.Elevation[host] - state.Elevation[bore] + (state.Buoyancy?.Between(host, bore) ?? 0);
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

    /// <summary>A matrix that only stores starts at rest with its fissures, which is at their effective saturation.</summary>
    private static void MatchSaturation(FlowState state, FissureContact contact)
    {
        LawTable matrix = state.Laws[state.Graph.Parts[contact.MatrixPart].Material];
        double saturation = state.HydraulicsOf(contact.FissurePart).Drainable / state.Laws[state.Graph.Parts[contact.FissurePart].Material].Law.Range;
        double head = matrix.HeadAtDrainable(saturation * matrix.Law.Range);
        state.Set(contact.Matrix, saturation < 1 ? Math.Max(head, OvenDrying.Driest) : state.PressureHead[contact.Fissures]);
    }
}
