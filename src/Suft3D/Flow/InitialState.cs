using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Meshes;
using Suft3D.Numerics;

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
            double head = problem.Initial is not { } given || !state.Halo.Owns(node) ? 0 : problem.StartsFromWaterContent ? HeadThatHolds(state, host, given) : MeanHead(state.Graph, host, given);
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

    /// <summary>A node between materials has their mean by volume.</summary>
    private static double MeanHead(ControlVolumes graph, int node, Func<Vector3D, int, double> given)
    {
        ReadOnlySpan<Part> parts = graph.PartsOf(node);
        double first = given(graph[node].Position, parts[0].Material);
        double excess = 0;
        foreach (Part part in parts[1..])
        {
            excess += part.Volume * (given(graph[node].Position, part.Material) - first);
        }

        return first + (excess / graph.VolumeOf(node));
    }

    /// <summary>The one head at which a node's materials and their fissures hold the water that is given. A fracture or a pipe takes the rock's.</summary>
    private static double HeadThatHolds(FlowState state, int node, Func<Vector3D, int, double> given)
    {
        const double WettestSuction = 1e-9;
        const double DriestSuction = 1e5;
        const int Bisections = 50;
        ControlVolumes graph = state.Graph;
        Continua continua = graph.Mesh.Continua;
        node = continua.Of(node) is Continuum.Fracture or Continuum.Pipe ? continua.FirstAt(continua.VertexOf(node)) : node;
        Part[] parts = [.. graph.PartsOf(node), .. continua.TwinOf(node) == Continua.None ? [] : graph.PartsOf(continua.TwinOf(node))];
        double water = parts.Sum(part => part.Volume * given(graph[node].Position, part.Material));
        double wet = Math.Log(WettestSuction);
        double dry = Math.Log(DriestSuction);
        for (int halving = 0; halving < Bisections; halving++)
        {
            double middle = 0.5 * (wet + dry);
            if (HeldAt(-Math.Exp(middle)) > water)
            {
                wet = middle;
            }
            else
            {
                dry = middle;
            }
        }

        return HeldAt(-WettestSuction) <= water * (1 + 1e-12) ? 0 : -Math.Exp(wet);

        double HeldAt(double head) => parts.Sum(part => part.Volume * (state.Laws[part.Material].Law.ResidualWater + state.Laws[part.Material].At(head).Drainable));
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
