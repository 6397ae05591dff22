using Suft3D.Forcing;
using Suft3D.Reactions;

namespace Suft3D.Particles;

/// <summary>Each particle as a reaction cell.</summary>
internal sealed class ParticleReactionCells(Swarm swarm, Binning binning, ParticlePlume[] plumes) : ReactionCells([.. plumes.Select(plume => plume.Budget)])
{
    public override int Count => swarm.Count;

    /// <summary>Part of a parcel's capacity is the solids that sorb beside it, where nothing reacts.</summary>
    public override double Water(int cell) => swarm.Items[cell].Capacity * plumes[0].Walk.Mobility.DissolvedShare(swarm.Items[cell]);

    public override double Concentration(int solute, int cell) => Mass(solute, cell) / swarm.Items[cell].Capacity;

    public override int[] Locate()
    {
        binning.Locate();
        return binning.Homes[..Count];
    }

    public override void FillGaps(double[] byCompartment) => binning.FillGaps(byCompartment);

    public override void Undergo(Reactor reactor, Period period, double now) => reactor.React(this, period);

    protected override double[] Masses(int solute) => swarm.Mass[solute];
}
