using Suft3D.Forcing;
using Suft3D.Reactions;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>Each particle as a reaction cell.</summary>
internal sealed class ParticleReactionCells(Swarm swarm, Binning binning, ParticlePlume[] plumes)
    : ReactionCells([.. plumes.Select(plume => plume.Budget)])
{
    private Pools? pools;

    public override int Count => swarm.Count;

    public override double Water(int cell) => swarm.Items[cell].Water;

    public override void Undergo(Reaction reaction, Reactor reactor, Period period, double now)
    {
        if (reaction.HasSolids)
        {
            (pools ??= new Pools(swarm, binning, plumes)).Undergo(reaction, reactor, period, now);
            return;
        }

        reactor.React(this, period);
        for (int index = 0; index < Count && plumes.Any(plume => plume.Kind > 0); index++)
        {
            ChooseKind(index);
        }
    }

    protected override double[] Masses(int solute) => swarm.Mass[solute];

    /// <summary>A particle cannot move in two ways. It becomes all of one kind, with a chance that goes with that kind's share of its mass.</summary>
    private void ChooseKind(int index)
    {
        ref Particle particle = ref swarm.Items[index];
        (double total, double kept) = (0, 0);
        for (int solute = 0; solute < plumes.Length; solute++)
        {
            if (Mass(solute, index) is > 0 and double mass && particle.Random.Uniform() * (total += mass) < mass)
            {
                particle.Kind = plumes[solute].Kind;
            }
        }

        for (int solute = 0; solute < plumes.Length; solute++)
        {
            kept += plumes[solute].Kind == particle.Kind ? Mass(solute, index) : 0;
        }

        for (int solute = 0; solute < plumes.Length && kept < total; solute++)
        {
            // The choice evens out over many particles, so it corrects the line that the reaction has just booked, and makes no flow of its own.
            (double[] totals, double chosen) = (
                plumes[solute].Budget.Totals,
                plumes[solute].Kind == particle.Kind ? Mass(solute, index) * total / kept : 0
            );
            (int line, int sign) = totals[SoluteBudget.Produced] > 0 ? (SoluteBudget.Produced, 1) : (SoluteBudget.Decayed, -1);
            totals[line] += sign * (chosen - Mass(solute, index));
            swarm.Mass[solute][index] = chosen;
        }
    }

    /// <summary>Solids stay where they are. The parcels in a compartment share them, and are mixed as they react.</summary>
    private sealed class Pools(Swarm swarm, Binning binning, ParticlePlume[] plumes) : ReactionCells([.. plumes.Select(plume => plume.Budget)])
    {
        private readonly double[][] masses = Array.ConvertAll(plumes, _ => new double[binning.ParcelWater.Length]);

        public override int Count => binning.ParcelWater.Length;

        public override double Water(int cell) => binning.ParcelWater[cell];

        public override void Undergo(Reaction reaction, Reactor reactor, Period period, double now)
        {
            binning.Locate();
            for (int solute = 0; solute < masses.Length; solute++)
            {
                binning.Sum(solute, masses[solute]);
            }

            reactor.React(this, period);
            for (int solute = 0; solute < masses.Length; solute++)
            {
                for (int index = 0; index < swarm.Count; index++)
                {
                    swarm.Mass[solute][index] = Concentration(solute, binning.Homes[index]) * swarm.Items[index].Water;
                }
            }
        }

        protected override double[] Masses(int solute) => masses[solute];
    }
}
