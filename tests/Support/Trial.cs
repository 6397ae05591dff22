using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Testing;

/// <summary>A run that has finished with closed balances, with all that it told its observer. Values are in SI units.</summary>
internal sealed class Trial : RunObserver
{
    private Trial(Model model, int threads)
    {
        Model = model;
        Result = Simulation.Run(model, this, new RunOptions(threads), TestContext.Current.CancellationToken);
        Assert.True(Result.Status == RunStatus.Finished, $"{Result.Status} at {Result.Time} s: {Result.Failure}");
        Assert.InRange(Result.WaterBalanceError, 0, 1e-6);
        Assert.All(Result.Solutes, solute => Assert.InRange(solute.BalanceError, 0, 1e-6));
    }

    public Model Model { get; }

    public GroundModel Ground => (GroundModel)Model;

    public RunResult Result { get; }

    public List<string> Notices { get; } = [];

    /// <summary>The last fields, by name.</summary>
    public Dictionary<string, double[]> Fields { get; private set; } = [];

    /// <summary>A column of the series.</summary>
    public double[] this[string column] => Result.Series[column];

    public static Deck Read(string yaml, params string[] settings)
    {
        using var scratch = new Scratch();
        return DeckReader.Read(scratch.Write("deck.yaml", yaml), settings);
    }

    public static GroundModel ReadGround(string yaml, params string[] settings) => (GroundModel)Read(yaml, settings).Model;

    public static Trial Of(Model model, int threads = 1) => new(model, threads);

    public static Trial Of(string yaml, params string[] settings) => Of(Read(yaml, settings).Model);

    /// <summary>Runs a deck under <c>cases</c>.</summary>
    public static Trial OfCase(string deck, params string[] settings) => Of(DeckReader.Read(Repository.PathOf($"cases/{deck}"), settings).Model);

    /// <summary>Runs a deck under <c>tests/Faults</c>, each of which once gave a wrong answer.</summary>
    public static Trial OfFault(string deck, params string[] settings) => Of(DeckReader.Read(Repository.PathOf($"tests/Faults/{deck}"), settings).Model);

    /// <summary>A line of the budget at the end.</summary>
    public double Total(string line) => Result.Budget[line][^1];

    public override void OnNotice(string message) => Notices.Add(message);

    public override void OnFields(double time, IReadOnlyList<NodeField> fields) =>
        Fields = fields.ToDictionary(field => field.Name, field => field.Values);
}
