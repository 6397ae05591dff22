using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>The compartments of the transport solver, as vessels.</summary>
internal sealed class GridVessels(Carrier carrier, IReadOnlyList<Plume> plumes) : Vessels([.. plumes.Select(plume => plume.Budget)])
{
    private double elapsed;

    public override int Count => carrier.CompartmentCount;

    public override double Water(int vessel) => carrier.Water(vessel, elapsed);

    public override double Concentration(int solute, int vessel) => plumes[solute].Now.Concentration[vessel];

    public override void Undergo(Reaction reaction, Reactor reactor, Period period, double now)
    {
        elapsed = now - carrier.Period.Start;
        reactor.React(this, period);
        foreach (Plume plume in plumes)
        {
            plume.FollowMass(elapsed);
        }
    }

    protected override double[] Masses(int solute) => plumes[solute].Now.Mass;
}
