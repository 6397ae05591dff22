using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Meshes;

namespace Suft3D.Particles;

/// <summary>Puts a model's initial mass, its inflow and its releases onto particles.</summary>
internal abstract class ParticleSources(CellWater water, Injector injector, Swarm swarm, ParticlePlume[] plumes)
{
    protected CellWater Water => water;

    protected Injector Injector => injector;

    protected Swarm Swarm => swarm;

    protected ParticlePlume[] Plumes => plumes;

    protected IReadOnlyList<Port> Ports => water.Pores.Graph.Ports;

    /// <summary>Makes the particles of time 0.</summary>
    public abstract void Start();

    /// <summary>Makes those that enter through ports during a period.</summary>
    public abstract void Admit(Period period);

    /// <summary>Puts in some of a release's mass (kg) over a period, which may be an instant.</summary>
    public abstract void Release(int solute, NodeShares place, double mass, Period period);

    public virtual void Sync(SavedState saved) { }

    /// <summary>The node of the mesh that stands for a node's place. For a bore it is on the screen.</summary>
    protected int Beside(int node) => water.State.Graph[node].Host;

    protected IEnumerable<Birthplace> Inflow(int port, Period period, Func<int, double> perVolume) =>
        Ports[port]
            .Nodes.Select(
                (node, k) => new Birthplace(period.Length * Math.Max(Ports[port].Inflow[k], 0) * perVolume(node), Origin.Port, node, Beside(node))
            );
}
