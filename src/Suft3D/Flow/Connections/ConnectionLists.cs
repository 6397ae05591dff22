using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>Pairs each kind of connection in a graph with its law.</summary>
internal static class ConnectionLists
{
    /// <summary>Darcy's law along the edges of cells.</summary>
    public static List<IConnectionList> OfCells(FlowState state)
    {
        ControlVolumes graph = state.Graph;
        return state.Buoyancy is { BySlot: var buoyancy }
            ?
            [
                new ConnectionList<Link, BuoyantConfinedDarcy>(graph.ConfinedLinks, new(state.Head, buoyancy)),
                new ConnectionList<Link, BuoyantDarcy>(graph.SteepLinks, new(state.Conduction, buoyancy, isSteep: true)),
                new ConnectionList<Link, BuoyantDarcy>(graph.LateralLinks, new(state.Conduction, buoyancy, isSteep: false)),
                new CrossFlow(state),
            ]
            :
            [
                new ConnectionList<Link, ConfinedDarcy>(graph.ConfinedLinks, new(state.Head)),
                new ConnectionList<Link, SteepDarcy>(graph.SteepLinks, new(state.Conduction)),
                new ConnectionList<Link, LateralDarcy>(graph.LateralLinks, new(state.Conduction)),
                new CrossFlow(state),
            ];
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
                (tie, neighbour, slot) => new Link(neighbour, slot, -1, -1, tie.Conductance),
                new ConfinedDarcy(state.PressureHead)
            ),
        ];
    }
}
