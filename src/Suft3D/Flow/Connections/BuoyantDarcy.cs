using Suft3D.Discretization;

namespace Suft3D.Flow.Connections;

/// <summary><see cref="ConfinedDarcy"/> in water of varying density. It is a law of its own, so that fresh water pays nothing for it.</summary>
internal readonly struct BuoyantConfinedDarcy(double[] heads, double[] buoyancy) : IFluxLaw<Link>
{
    public Flux Flow(int node, in Link connection, Linearization slopes) =>
        Flux.Linear(connection.Coupling, heads[node] - heads[connection.Neighbour] + buoyancy[connection.Slot]);
}

/// <summary><see cref="SteepDarcy"/> or <see cref="LateralDarcy"/> in water of varying density, to which each edge is as if taller.</summary>
internal readonly struct BuoyantDarcy(Conduction[] parts, double[] buoyancy, bool isSteep) : IFluxLaw<Link>
{
    public Flux Flow(int node, in Link connection, Linearization slopes)
    {
        Conduction own = parts[connection.OwnPart].Raised(0.5 * buoyancy[connection.Slot]);
        Conduction other = parts[connection.OtherPart].Raised(-0.5 * buoyancy[connection.Slot]);
        Flux flux = isSteep ? DarcyLaw.Steep(own, other) : DarcyLaw.Lateral(own, other, slopes == Linearization.Monotone);
        return connection.Coupling * (slopes == Linearization.Picard ? flux.Secant(own.Head - other.Head) : flux);
    }
}
