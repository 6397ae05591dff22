using Suft3D.Discretization;
using Suft3D.Discretization.Wells;

namespace Suft3D.Flow.Connections;

/// <summary>The screens of all the wells, as one list of connections.</summary>
internal sealed class WellConnections
{
    public WellConnections(FlowEquations equations)
    {
        FlowState state = equations.State;
        ControlVolumes graph = state.Graph;
        List<ScreenStretch> stretches = [];
        IsConfined = [.. graph.Bores.Select(bore => !bore.Inlets.SelectMany(inlet => inlet.Ground.Nodes).Any(state.DrainsAt))];
        IsOpen = [.. graph.Bores.Select(_ => true)];
        foreach ((int well, Bore bore) in graph.Bores.Index())
        {
            int node = graph.NodeOfBore(well);
            foreach (Inlet inlet in bore.Inlets)
            {
                double foot = IsConfined[well] ? double.NegativeInfinity : inlet.Foot - state.Datum;
                (int Node, double Weight)[] ground = [.. inlet.Ground.Nodes.Zip(inlet.Ground.Weights)];
                stretches.Add(new(well, node, inlet.Node, ground, inlet.Conductance, foot, inlet.Top - state.Datum));
                foreach ((int beside, double weight) in ground)
                {
                    equations.Seepage[beside] += IsConfined[well] ? 0 : weight * weight * inlet.Conductance;
                }
            }
        }

        Screens = new WellScreens(state, stretches, IsOpen);
    }

    public IConnectionList Screens { get; }

    /// <summary>By well: whether its bore exists at present.</summary>
    public bool[] IsOpen { get; }

    /// <summary>By well: whether all its screen is in ground that never drains, so that it cannot run dry.</summary>
    public bool[] IsConfined { get; }
}
