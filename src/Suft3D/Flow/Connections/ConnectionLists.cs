using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>Pairs each kind of connection in a graph with its law.</summary>
internal static class ConnectionLists
{
    /// <summary>Darcy's law along the edges of cells.</summary>
    public static List<IConnectionList> OfCells(FlowState state, WorkTeam team)
    {
        Rows<Link> links = state.Graph.ConfinedLinks;
        IConnectionList confined = state.Buoyancy is { BySlot: var buoyancy }
            ? new ConnectionList<Link, BuoyantConfinedDarcy>(links, new(state.Graph.Pattern.Columns, state.Head, buoyancy))
            : new ConnectionList<Link, ConfinedDarcy>(links, new(state.Graph.Pattern.Columns, state.Head));
        return [confined, state.SteepLinks, state.LateralLinks, new CrossFlow(state, team)];
    }

    /// <summary>Between the rock, its fissures and its fractures.</summary>
    public static List<IConnectionList> BetweenContinua(FlowState state)
    {
        SparsePattern pattern = state.Graph.Pattern;
        return
        [
            TransferLink.ListOf(state, matrixOnlyStores: false, new HeadTransfer(state)),
            TransferLink.ListOf(state, matrixOnlyStores: true, new SaturationTransfer(state)),
            ConnectionList.BothWays(
                pattern,
                state.Exchanges.Ties,
                tie => (tie.First, tie.Second),
                (tie, _, slot) => new Link(slot, -1, -1, tie.Conductance),
                new ConfinedDarcy(pattern.Columns, state.PressureHead)
            ),
        ];
    }
}
