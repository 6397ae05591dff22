using System.Runtime.CompilerServices;
using Suft3D.Discretization;

namespace Suft3D.Flow.Connections;

/// <summary>Darcy's law where kr is always 1.</summary>
internal readonly struct ConfinedDarcy(int[] columns, double[] heads) : IFluxLaw<Link>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Flux Flow(int node, in Link connection, Linearization slopes) => Flux.Linear(connection.Coupling, heads[node] - heads[columns[connection.Slot]]);
}

/// <summary><see cref="ConfinedDarcy"/> in water of varying density. It is a law of its own, so that fresh water pays nothing for it.</summary>
internal readonly struct BuoyantConfinedDarcy(int[] columns, double[] heads, double[] buoyancy) : IFluxLaw<Link>
{
    public Flux Flow(int node, in Link connection, Linearization slopes) =>
        Flux.Linear(connection.Coupling, heads[node] - heads[columns[connection.Slot]] + buoyancy[connection.Slot]);
}

/// <summary>The flow that <see cref="FlowEquations.AddedConductivity"/> adds.</summary>
internal readonly struct AddedDarcy(FlowEquations equations) : IFluxLaw<Link>
{
    public Flux Flow(int node, in Link connection, Linearization slopes) =>
        Flux.Linear(equations.AddedConductivity * connection.Coupling, equations.State.Drop(node, equations.State.Graph.NeighbourOf(connection), connection.Slot));
}
