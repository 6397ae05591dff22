using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>The lines of a solute's budget that every model has: what has entered (positive) and left (negative) since time 0.</summary>
internal static class SoluteLines
{
    /// <summary>Each named group of ports gets one line in and one out.</summary>
    public static IEnumerable<Probe<TSolvers>> Of<TSolvers>(string solute, int index, ILookup<string, int> ports)
        where TSolvers : Solvers
    {
        foreach (IGrouping<string, int> group in ports)
        {
            yield return Line($"{group.Key}.in", plume => group.Sum(port => plume.Budget.Totals[SoluteBudget.In(port)]));
            yield return Line($"{group.Key}.out", plume => -group.Sum(port => plume.Budget.Totals[SoluteBudget.Out(port)]));
        }

        yield return Line("released", plume => plume.Budget.Totals[SoluteBudget.Released]);
        yield return Line("produced", plume => plume.Budget.Totals[SoluteBudget.Produced]);
        yield return Line("decayed", plume => -plume.Budget.Totals[SoluteBudget.Decayed]);
        yield return Line("error", plume => plume.Budget.Error(plume.Now.Mass).Mass);

        Probe<TSolvers> Line(string name, Func<ICarriedSolute, double> read) => new($"{solute}.{name}", Dimension.Mass, s => read(s.Plumes[index]));
    }
}
