using Suft3D.Discretization;
using Suft3D.Discretization.Wells;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>The screens of all the wells, as one list of connections.</summary>
internal sealed class WellConnections
{
    public WellConnections(FlowEquations equations)
    {
        FlowState state = equations.State;
        ControlVolumes graph = state.Graph;
        var links = new List<(int Row, ScreenLink Link)>();
        IsConfined = [.. graph.Bores.Select(bore => !bore.Inlets.Any(inlet => state.DrainsAt(inlet.Node)))];
        IsOpen = [.. graph.Bores.Select(_ => true)];
        foreach ((int well, Bore bore) in graph.Bores.Index())
        {
            int node = graph.NodeOfBore(well);
            foreach (Inlet inlet in bore.Inlets)
            {
                double foot = IsConfined[well] ? double.NegativeInfinity : inlet.Foot - state.Datum;
                var link = new ScreenLink(node, graph.Pattern.Slot(inlet.Node, node), well, inlet.Node, inlet.Conductance, foot, inlet.Top - state.Datum);
                links.Add((inlet.Node, link));
                links.Add((node, link with { Neighbour = inlet.Node, Slot = graph.Pattern.Slot(node, inlet.Node) }));
                equations.Seepage[inlet.Node] += IsConfined[well] ? 0 : inlet.Conductance;
            }
        }

        Screens = new ConnectionList<ScreenLink, WellScreen>(Rows.Of(links.Count > 0 ? graph.NodeCount : 0, links), new(state, IsOpen));
    }

    public IConnectionList Screens { get; }

    /// <summary>By well: whether its bore exists at present.</summary>
    public bool[] IsOpen { get; }

    /// <summary>By well: whether all its screen is in ground that never drains, so that it cannot run dry.</summary>
    public bool[] IsConfined { get; }
}
