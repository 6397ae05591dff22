using Suft3D.Forcing;

namespace Suft3D.Reactions;

/// <summary>
/// Strang's splitting, which is of second order. Reactions run to the middle of each step before the solutes move through it, and catch up at
/// each stop. The two half steps that meet between steps are thus one.
/// </summary>
internal sealed class ReactionSplitting(IReadOnlyList<Reaction> reactions, ReactionCells cells, int[] materials, double[] water) : IDisposable
{
    private readonly Reactor[] reactors = [.. reactions.Select(reaction => reaction.Start(materials, water))];
    private double reactedUntil;

    /// <summary>In the order of all the reactions' <see cref="Reaction.Outputs"/>.</summary>
    public IEnumerable<double[]> Outputs => reactors.SelectMany(reactor => reactor.Outputs);

    /// <summary>The default step (s): a two-hundredth of the run, and down to a ten-thousandth if a first-order rate asks for that.</summary>
    public static double LongestStep(IEnumerable<Reaction> reactions, double endTime) =>
        Math.Clamp(0.1 / reactions.Select(reaction => reaction.FastestRate).DefaultIfEmpty().Max(), endTime / 10_000, endTime / 200);

    /// <summary>Brings what is in equilibrium to it.</summary>
    public void Start() => React(Period.AtStart, 0);

    public void ReactUntil(double time, double now)
    {
        if (time > reactedUntil)
        {
            React(new Period(reactedUntil, time), now);
            reactedUntil = time;
        }
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("reactions.until", ref reactedUntil);
        foreach ((int index, Reactor reactor) in reactors.Index())
        {
            reactor.Sync(saved, $"reactions.{index}");
        }
    }

    public void Dispose() => Array.ForEach(reactors, reactor => reactor.Dispose());

    private void React(Period period, double now)
    {
        foreach ((Reaction reaction, Reactor reactor) in reactions.Zip(reactors))
        {
            cells.Undergo(reaction, reactor, period, now);
        }
    }
}
