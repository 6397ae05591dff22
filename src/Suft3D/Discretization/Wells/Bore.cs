using Suft3D.Meshes;

namespace Suft3D.Discretization.Wells;

/// <summary>Where a bore meets one node of the ground.</summary>
/// <param name="Node">That node.</param>
/// <param name="Conductance">The well index, between the ground's head and the level in the bore (m²/s).</param>
/// <param name="Foot">The foot of the stretch of screen that the node stands for (m).</param>
/// <param name="Top">The top of that stretch (m).</param>
/// <param name="Length">The node's share of the screen's length (m). It is 0 for the further nodes that a wide bore reaches.</param>
internal readonly record struct Inlet(int Node, double Conductance, double Foot, double Top, double Length)
{
    /// <summary>The nodes whose heads give that at the screen, and which share the flow by the same weights.</summary>
    public NodeShares Ground { get; init; } = NodeShares.Only(Node);
}

/// <summary>The inside of a well, which is one node of the graph.</summary>
/// <param name="Screen">Where it is open.</param>
/// <param name="Radius">0 if it has neither volume nor a drawdown of its own (m).</param>
/// <param name="Inlets">Lowest first.</param>
/// <param name="Neighbours">The inlets' nodes, and those beside them to which passing groundwater returns.</param>
internal sealed record Bore(Screen Screen, double Radius, Inlet[] Inlets, int[] Neighbours)
{
    /// <summary>Among all the model's wells, of which a rank has only some.</summary>
    public int Number { get; init; }

    /// <summary>The nodes of pipes that open into it.</summary>
    public int[] Adits { get; init; } = [];

    /// <summary>The pairs of nodes that share an inlet. Each one's flow to the bore depends on the other's head.</summary>
    public IEnumerable<(int First, int Second)> SharingPairs =>
        from inlet in Inlets
        let nodes = inlet.Ground.Nodes.Union([inlet.Node]).ToArray()
        from first in nodes
        from second in nodes
        where first < second
        select (first, second);
}
