using Suft3D.Simulations;

namespace Suft3D.Sites;

/// <summary>What a run has produced, in m, s and kg. A run that fails or is cancelled still gives its rows up to then.</summary>
public sealed class SimulationResults
{
    private readonly RunResult result;
    private readonly Model model;
    private readonly Listener listener;

    private SimulationResults(RunResult result, Model model, Listener listener)
    {
        this.result = result;
        this.model = model;
        this.listener = listener;
    }

    /// <summary>Whether it reached its end.</summary>
    public bool IsFinished => result.Status == RunStatus.Finished;

    /// <summary>If it failed: why, where, and what to try.</summary>
    public string? Failure =>
        result.Failure is { } failure
            ? $"At {result.Time:G6} s, {failure.Cause}, at ({failure.Place.X:G8}, {failure.Place.Y:G8}, {failure.Place.Z:G8}) m in '{failure.Material}'. {failure.Advice}"
            : null;

    /// <summary>What the run had to say, such as that a well ran dry.</summary>
    public IReadOnlyList<string> Notices => listener.Notices;

    /// <summary>For a deck: reasons not to trust the results, as <c>suft3d run</c> gives them.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The times of the fields that were kept. Only <c>InputDeck.Run</c> keeps any.</summary>
    public IReadOnlyList<double> FieldTimes => [.. listener.Fields.Select(stop => stop.Time)];

    /// <summary>The names of <see cref="Field"/>, which are those in the VTK files.</summary>
    public IReadOnlyList<string> FieldNames => [.. listener.Fields.Take(1).SelectMany(stop => stop.Fields).Select(values => values.Name)];

    /// <summary>The places of the fields' values.</summary>
    public IReadOnlyList<(double X, double Y, double Z)> Nodes => field ??= [.. (model.Geometry?.Mesh.Nodes ?? []).Select(node => (node.X, node.Y, node.Z))];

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

    /// <summary>One field at one of <see cref="FieldTimes"/>, with a value for each of <see cref="Nodes"/>. A vector has three to a node, and a field of cells one to a cell.</summary>
    public double[] Field(string name, Index time)
    {
        int stop = (int)Require.Between(time.GetOffset(listener.Fields.Count), 0, listener.Fields.Count - 1, nameof(time));
        return [.. (listener.Fields[stop].Fields.FirstOrDefault(field => field.Name == name) ?? throw Unknown(name, FieldNames)).Values];
    }

    internal static SimulationResults Of(
        Model model,
        IEnumerable<string> notices,
        Func<RunResult, IEnumerable<string>> warningsOf,
        int threads,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var listener = new Listener([.. notices], time => progress?.Report(time / model.EndTime));
        RunResult result = Simulation.Run(model, listener, new((int)Require.Between(threads, 1, 512)), cancellation);
        return new(result, model, listener) { Warnings = [.. warningsOf(result)] };
    }

    private static double[] Read(ResultTable table, IReadOnlyList<string> names, string name) => names.Contains(name) ? table[name] : throw Unknown(name, names);

    private static ArgumentException Unknown(string name, IEnumerable<string> names) => new($"There is no '{name}'. Valid: {string.Join(", ", names)}.", nameof(name));

    private sealed class Listener(List<string> notices, Action<double> onProgress) : RunObserver
    {
        public List<string> Notices => notices;

        public List<(double Time, IReadOnlyList<NodeField> Fields)> Fields { get; } = [];

        public override void OnNotice(string message) => notices.Add(message);

        public override void OnProgress(double time) => onProgress(time);

        public override void OnFields(double time, IReadOnlyList<NodeField> fields) => Fields.Add((time, fields));
    }
}
