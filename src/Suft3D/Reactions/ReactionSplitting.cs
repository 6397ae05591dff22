using Suft3D.Forcing;
using Suft3D.Transport;

namespace Suft3D.Reactions;

/// <summary>
/// Strang's splitting, which is of second order. Reactions run to the middle of each step before the solutes move through it, and catch up at
/// each stop. The two half steps that meet between steps are thus one. Several reactions are split from each other in the same way.
/// </summary>
/// <param name="reactions">Each with the number that its saved state goes by.</param>
/// <param name="cells">What they act on.</param>
/// <param name="sites">Where that lies.</param>
internal sealed class ReactionSplitting(IReadOnlyList<(int Number, Reaction Reaction)> reactions, ReactionCells cells, ReactionSites sites) : IDisposable
{
    /// <summary>Two reactions may each turn over this share of a solute before they take turns.</summary>
    private const double MostContested = 0.03;

    /// <summary>A solute that is used as fast as it is made has no mass to speak of, so this share of all that there has been counts too.</summary>
    private const double PastShare = 0.05;

    /// <summary>The shortest turn, as a share of the time to be covered. The first after the sources have changed is so short.</summary>
    private const double FirstTurn = 1e-4;

    private const double MostGrowth = 4;

    private readonly Reactor[] reactors = [.. reactions.Select(entry => entry.Reaction.Start(sites))];
    private double reactedUntil;

    /// <summary>How long several reactions may run before they take turns (s), or 0 if that is not known.</summary>
    private double turn;

    /// <summary>In the order of all the reactions' <see cref="Reaction.Outputs"/>.</summary>
    public IEnumerable<double[]> Outputs => reactors.SelectMany(reactor => reactor.Outputs);

    /// <summary>Brings what is in equilibrium to it.</summary>
    public void Start() => Array.ForEach(reactors, reactor => cells.Undergo(reactor, Period.AtStart, 0));

    /// <summary>Call when solute may have been added.</summary>
    public void ExpectChange() => turn = 0;

    public void ReactUntil(double time, double now)
    {
        if (time > reactedUntil && reactors.Length == 1)
        {
            cells.Undergo(reactors[0], new Period(reactedUntil, time), now);
            reactedUntil = time;
        }

        double shortest = Math.Max(FirstTurn * (time - reactedUntil), Period.Resolution * time);
        while (time > reactedUntil)
        {
            turn = Math.Max(turn, shortest);
            Period period = Period.Toward(time, reactedUntil, turn);
            double contested = TakeTurns(period, now);
            turn = Math.Min(MostGrowth * turn, period.Length * MostContested / contested);
            turn = Math.Min(turn, MostGrowth * time);
            reactedUntil = period.End;
        }
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("reactions.until", ref reactedUntil);
        if (saved.Knows("reactions.turn"))
        {
            saved.Sync("reactions.turn", ref turn);
        }

        foreach ((int index, Reactor reactor) in reactors.Index())
        {
            reactor.Sync(saved, $"reactions.{reactions[index].Number}");
        }
    }

    public void Dispose() => Array.ForEach(reactors, reactor => reactor.Dispose());

    /// <summary>Runs the reactions forth and back. Returns the largest share of a solute that two of them have each turned over.</summary>
    private double TakeTurns(Period period, double now)
    {
        double[][] turnover = [.. cells.Budgets.Select(_ => new double[reactors.Length])];
        int last = reactors.Length - 1;
        for (int index = 0; index < last; index++)
        {
            React(index, period with { End = period.Middle });
        }

        React(last, period);
        for (int index = last - 1; index >= 0; index--)
        {
            React(index, period with { Start = period.Middle });
        }

        return turnover.Select((byReaction, solute) => byReaction.Order().ElementAt(last - 1) / Amount(solute)).Max();

        double Amount(int solute) => Math.Abs(cells.TotalMass(solute)) + (PastShare * Math.Abs(cells.Budgets[solute].Given)) + double.Epsilon;

        void React(int index, Period part)
        {
            double[] before = [.. cells.Budgets.Select(Reacted)];
            cells.Undergo(reactors[index], part, now);
            foreach ((int solute, SoluteBudget budget) in cells.Budgets.Index())
            {
                turnover[solute][index] += Reacted(budget) - before[solute];
            }
        }

        static double Reacted(SoluteBudget budget) => budget.Totals[SoluteBudget.Produced] + budget.Totals[SoluteBudget.Decayed];
    }
}
