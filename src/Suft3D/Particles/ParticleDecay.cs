using System.Numerics.Tensors;
using Suft3D.Forcing;
using Suft3D.Numerics;
using Suft3D.Reactions;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>
/// Moves particles through a step while first-order reactions act on each for just the time that it is in the model, so the step does not matter.
/// Its masses follow exp(Rates·t). But a particle cannot move in two ways, so a solute with a descendant that sorbs or diffuses differently
/// decays as an atom does: all at once, after an exponential time, into one of its daughters.
/// </summary>
internal sealed class ParticleDecay
{
    /// <summary>A time under this share of the shortest mean life changes nothing.</summary>
    private const double Negligible = 1e-14;

    private readonly Swarm swarm;
    private readonly ParticlePlume[] plumes;
    private readonly FirstOrderChain network;
    private readonly double[][] rates;
    private readonly bool decays;
    private readonly bool[] decaysAtOnce;

    /// <summary>exp(Rates·t) for times that halve, longest first. Any time is a sum of some of them.</summary>
    private readonly List<(double Time, double[][] Shares)> powers = [];

    public ParticleDecay(Swarm swarm, ParticlePlume[] plumes, FirstOrderChain network, double endTime)
    {
        this.swarm = swarm;
        this.plumes = plumes;
        this.network = network;
        rates = network.Rates.ToRowArrays();
        decays = network.FastestRate > 0;
        decaysAtOnce = [.. network.Solutes.Select(solute => DescendantsOf(solute).Any(other => plumes[other].Kind != plumes[solute].Kind))];
        for (double time = Math.ScaleB(1, Math.ILogB(endTime)); time * network.FastestRate > Negligible; time /= 2)
        {
            powers.Add((time, network.Over(time)));
        }
    }

    public void Advance(Period period, WorkTeam team)
    {
        double[][] wholeStep = decays ? network.Over(period.Length) : [];
        Tally[] tallies = [.. Enumerable.Range(0, Batches.Fine(swarm.Count).Count).Select(_ => new Tally(plumes.Length))];
        team.For(swarm.Count, (Self: this, period, wholeStep, tallies), static (s, batch) =>
        {
            for (int index = batch.From; index < batch.To; index++)
            {
                s.Self.Move(index, s.period, s.wholeStep, s.tallies[batch.Index]);
            }
        });
        foreach (Tally tally in tallies)
        {
            for (int solute = 0; solute < plumes.Length; solute++)
            {
                plumes[solute].Budget.Totals[SoluteBudget.Produced] += tally.Produced[solute];
                plumes[solute].Budget.Totals[SoluteBudget.Decayed] += tally.Decayed[solute];
            }
        }
    }

    private static void Multiply(double[][] shares, Tally tally)
    {
        tally.Masses.CopyTo(tally.Earlier, 0);
        for (int solute = 0; solute < shares.Length; solute++)
        {
            tally.Masses[solute] = TensorPrimitives.Dot<double>(shares[solute], tally.Earlier);
        }
    }

    /// <summary>A solute and all that it becomes.</summary>
    private List<int> DescendantsOf(int solute)
    {
        List<int> found = [solute];
        for (int next = 0; next < found.Count; next++)
        {
            int parent = found[next];
            found.AddRange([.. network.Solutes.Where(daughter => rates[daughter][parent] > 0 && !found.Contains(daughter))]);
        }

        return found;
    }

    private void Move(int index, Period period, double[][] wholeStep, Tally tally)
    {
        ref Particle particle = ref swarm.Items[index];
        while (particle.Time < period.End && particle.Exit == Particle.None)
        {
            int parent = decays ? Isolate(index, tally) : Particle.None;
            double start = particle.Time;
            double end = parent == Particle.None ? period.End : Math.Min(start + (particle.Random.Exponential() / -rates[parent][parent]), period.End);
            plumes[particle.Kind].Walk.Move(ref particle, end);
            if (parent == Particle.None && decays)
            {
                Decay(index, particle.Time - start, start == period.Start && particle.Time == period.End ? wholeStep : null, tally);
            }
            else if (end < period.End && particle.Exit == Particle.None)
            {
                Transmute(index, parent, tally);
            }
        }
    }

    /// <summary>
    /// The solute of a particle that decays all at once, if it has one. It then holds no other, except after a checkpoint of release 0.2.0.
    /// Such a mixture becomes one of its solutes, with a chance that goes with that solute's share of its mass.
    /// </summary>
    private int Isolate(int index, Tally tally)
    {
        int held = 0;
        int parent = Particle.None;
        for (int solute = 0; solute < plumes.Length; solute++)
        {
            held += swarm.Mass[solute][index] > 0 ? 1 : 0;
            parent = decaysAtOnce[solute] && swarm.Mass[solute][index] > 0 ? solute : parent;
        }

        if (parent == Particle.None || held == 1)
        {
            return parent;
        }

        Load(index, tally);
        int chosen = Become(index, tally.Masses, 1, tally);
        return decaysAtOnce[chosen] ? chosen : Particle.None;
    }

    private void Transmute(int index, int parent, Tally tally)
    {
        for (int daughter = 0; daughter < plumes.Length; daughter++)
        {
            tally.Masses[daughter] = daughter == parent ? 0 : rates[daughter][parent] / -rates[parent][parent];
        }

        Become(index, tally.Masses, swarm.Mass[parent][index], tally);
    }

    /// <summary>Makes a particle all of one solute, drawn by weight. Its mass is the sum of the weights times a scale.</summary>
    private int Become(int index, double[] weights, double scale, Tally tally)
    {
        ref Particle particle = ref swarm.Items[index];
        double total = 0;
        int chosen = 0;
        for (int solute = 0; solute < weights.Length; solute++)
        {
            total += weights[solute];
            chosen = weights[solute] > 0 && particle.Random.Uniform() * total <= weights[solute] ? solute : chosen;
        }

        Array.Clear(tally.Masses);
        tally.Masses[chosen] = scale * total;
        particle.Kind = plumes[chosen].Kind;
        Store(index, tally);
        return chosen;
    }

    private void Decay(int index, double time, double[][]? shares, Tally tally)
    {
        Load(index, tally);
        if (shares is not null)
        {
            Multiply(shares, tally);
        }

        for (int power = 0; power < powers.Count && shares is null && time > 0; power++)
        {
            if (time >= powers[power].Time)
            {
                time -= powers[power].Time;
                Multiply(powers[power].Shares, tally);
            }
        }

        Store(index, tally);
    }

    private void Load(int index, Tally tally)
    {
        for (int solute = 0; solute < plumes.Length; solute++)
        {
            tally.Masses[solute] = swarm.Mass[solute][index];
        }
    }

    private void Store(int index, Tally tally)
    {
        for (int solute = 0; solute < plumes.Length; solute++)
        {
            double gain = tally.Masses[solute] - swarm.Mass[solute][index];
            (gain > 0 ? tally.Produced : tally.Decayed)[solute] += Math.Abs(gain);
            swarm.Mass[solute][index] = tally.Masses[solute];
        }
    }

    /// <summary>One batch's share of the budget, and its work space. All are by solute (kg).</summary>
    private sealed class Tally(int solutes)
    {
        public double[] Produced { get; } = new double[solutes];

        public double[] Decayed { get; } = new double[solutes];

        public double[] Masses { get; } = new double[solutes];

        public double[] Earlier { get; } = new double[solutes];
    }
}
