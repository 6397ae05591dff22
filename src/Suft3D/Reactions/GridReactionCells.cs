using Suft3D.Decomposition;
using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>The compartments of the transport solver, as reaction cells.</summary>
internal sealed class GridReactionCells(TransportGraph graph, IReadOnlyList<Plume> plumes) : ReactionCells([.. plumes.Select(plume => plume.Budget)])
{
    private double elapsed;

    public override int Count => graph.CompartmentCount;

    public override Communicator Ranks => graph.Ranks;

    public override double Water(int cell) => graph.CompartmentHalo.Owns(cell) ? graph.Water(cell, elapsed) : 0;

    public override double Concentration(int solute, int cell) => plumes[solute].Now.Concentration[cell];

    public override void Undergo(Reactor reactor, Period period, double now)
    {
        elapsed = now - graph.Period.Start;
        reactor.React(this, period);
        foreach (Plume plume in plumes)
        {
            plume.FollowMass(elapsed);
            plume.Budget.Share();
        }
    }

    protected override double[] Masses(int solute) => plumes[solute].Now.Mass;
}
