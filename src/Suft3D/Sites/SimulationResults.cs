using Suft3D.Simulations;

namespace Suft3D.Sites;

/// <summary>What a run has produced, in m, s and kg. A run that fails or is cancelled still gives its rows up to then.</summary>
public sealed class SimulationResults
{
    private readonly RunResult result;

    private SimulationResults(RunResult result, IReadOnlyList<string> notices) => (this.result, Notices) = (result, notices);

    /// <summary>Whether it reached its end.</summary>
    public bool IsFinished => result.Status == RunStatus.Finished;

    /// <summary>If it failed: why, where, and what to try.</summary>
    public string? Failure =>
        result.Failure is { } failure
            ? $"At {result.Time:G6} s, {failure.Cause}, at ({failure.Place.X:G8}, {failure.Place.Y:G8}, {failure.Place.Z:G8}) m in '{failure.Material}'. {failure.Advice}"
            : null;

    /// <summary>What the run had to say, such as that a well ran dry.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>The worst balance of water or of any solute, as a share of what moved.</summary>
    public double BalanceError => result.Solutes.Select(solute => solute.BalanceError).Append(result.WaterBalanceError).Max();

    /// <summary>The names of <see cref="Series"/>, which are those of <c>series.csv</c>. The first is <c>time</c>.</summary>
    public IReadOnlyList<string> SeriesNames => [.. result.Series.Columns.Select(column => column.Name)];

    /// <summary>The names of <see cref="Budget"/>, which are those of <c>budget.csv</c>.</summary>
    public IReadOnlyList<string> BudgetNames => [.. result.Budget.Columns.Select(column => column.Name)];

    /// <summary>One column, such as <c>well.flow</c> or <c>middle.tracer</c>, with a value for each row.</summary>
    public double[] Series(string name) => Read(result.Series, SeriesNames, name);

    /// <summary>One line of the budget, summed from time 0, with a value for each row.</summary>
    public double[] Budget(string name) => Read(result.Budget, BudgetNames, name);

    internal static SimulationResults Of(Model model, IEnumerable<string> notices, int threads, CancellationToken cancellation)
    {
        var listener = new Listener([.. notices]);
        return new(
            Simulation.Run(model with { FieldTimes = [] }, listener, new((int)Require.Between(threads, 1, 512)), cancellation),
            listener.Notices
        );
    }

    private static double[] Read(ResultTable table, IReadOnlyList<string> names, string name) =>
        names.Contains(name) ? table[name] : throw new ArgumentException($"There is no '{name}'. Valid: {string.Join(", ", names)}.", nameof(name));

    private sealed class Listener(List<string> notices) : RunObserver
    {
        public List<string> Notices => notices;

        public override void OnNotice(string message) => notices.Add(message);
    }
}
