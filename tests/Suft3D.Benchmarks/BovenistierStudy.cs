using Suft3D.IO.Charts;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Simulations;
using Suft3D.Tracers;
using Suft3D.Workers;

namespace Suft3D.Benchmarks;

/// <summary>Prints the figures of <c>docs/bovenistier.md</c> that are not the inference's own, and draws its plot.</summary>
internal static class BovenistierStudy
{
    private const double Hour = 3600;
    private const string Nearer = "variables.cns_distance=8.3 m";
    private const string Pause = "wells.injection.rate={before: 0.1, steps: [[0, 0.1], [24, 0], [48, 0.1]]}";
    private const string Transient = "flow.mode=transient";
    private const string FromSteady = "flow.initial=steady";

    private static readonly string[] Wider = ["mesh.layered.x=[-80, 80]", "mesh.layered.y=[-80, 80]"];

    /// <summary>Each test, and an end soon after its peak.</summary>
    private static readonly (string Deck, string End)[] Tests = [("kcl", "time.end=15"), ("iodide", "time.end=6 yr"), ("naphthionate", "time.end=0.7"), ("eosin", "time.end=2.2")];

    private static readonly (string Title, string[] Decks)[] Plots =
    [
        ("Naphthionate", ["naphthionate"]),
        ("Eosin Y", ["eosin"]),
        ("KCl", ["kcl", "kcl-brine", "kcl-dynamic", "kcl-dual", "kcl-interrupted"]),
        ("Iodide", ["iodide", "iodide-dynamic", "iodide-dual", "iodide-rising"]),
    ];

    public static void Run()
    {
        Variant[] variants =
        [
            .. Tests.Select(test => new Variant(test.Deck, test.End) { Halvings = 1 }),
            .. Plots.SelectMany(plot => plot.Decks).Select(deck => new Variant(deck)),
            .. Tests.Select(test => new Variant(test.Deck, [test.End, .. Wider])),
            new("iodide-rising", "time.end=2.2 yr"),
            new("kcl-brine", "time.end=15", "solutes.chloride.density_slope=0"),
            new("kcl", "time.end=15", "variables.forced_recharge=0.3"),
            new("kcl-dynamic", "time.end=18", Nearer),
            new("kcl-dual", "time.end=18", Nearer),
            new("kcl-dual", "time.end=30", "materials.chalk.fissures.transfer.conductivity=8.4e-7 m/s"),
            new("kcl-dual", "time.end=30", "materials.chalk.fissures.transfer.conductivity=8.4e-11 m/s"),
            new("kcl", Pause, Transient, FromSteady),
            new("kcl-dual", Pause, Transient, FromSteady),
        ];
        var outcomes = new (Deck Deck, RunResult Result)[variants.Length];
        WorkerPool.ForEach(variants.Length, Environment.ProcessorCount, index => outcomes[index] = Report(variants[index]), default);

        Chart[] charts = Array.ConvertAll(Plots, plot => ChartOf(plot.Title, plot.Decks, Array.ConvertAll(plot.Decks, AsShipped)));
        using FileStream picture = File.Create(Repository.PathOf("docs/images/bovenistier.png"));
        Figure.Write(picture, 2, charts);

        (Deck, RunResult) AsShipped(string deck) => outcomes[Array.FindIndex(variants, variant => variant.Deck == deck && variant.Settings.Length == 0)];
    }

    private static Chart ChartOf(string title, string[] names, (Deck Deck, RunResult Result)[] runs)
    {
        Deck first = runs[0].Deck;
        Observation observed = first.Observations[0];
        var charts = new SeriesCharts(first.Units);
        Trace[] traces =
        [
            .. runs.Zip(names, (run, name) => charts.Trace(run.Result.Series, observed.Column, name)),
            .. charts.Observed(observed, first.Model.EndTime).Select((trace, place) => trace with { Colour = place == 0 ? Trace.Grey : 6 }),
        ];
        return charts.InTime("at the pump", Dimension.Concentration, traces) with { Title = title };
    }

    private static (Deck, RunResult) Report(Variant variant)
    {
        var source = DeckSource.Load(Repository.PathOf($"cases/bovenistier/{variant.Deck}.yaml"), variant.Settings.Append("output.fields=none"));
        Deck deck = DeckReader.Read(source);
        RunResult result = Simulation.Run(DeckReader.ReadRefined(source, variant.Halvings).Model);
        Observation observed = deck.Observations[0];
        var curve = new BreakthroughCurve(result.Series["time"], result.Series[observed.Column.Name]);
        IEnumerable<string> features = observed.Compare(result).Select(row => $"{row.Feature} {Show(row.Simulated, row.Dimension)}");
        IEnumerable<double> hours = deck.Model.EndTime == 72 * Hour ? [24, 48, 60, 72] : [];
        Console.WriteLine(
            $"{variant.Deck} {string.Join(' ', variant.Settings)}, {result.Nodes:N0} nodes, {result.Status}: {string.Join(", ", features)}; "
                + $"1 % of the peak at {Show(curve.FirstArrival(0.01), Dimension.Time)}"
                + string.Concat(hours.Select(hour => $"; {Show(curve.NearestAt(hour * Hour), Dimension.Concentration)} at {hour} h"))
        );
        return (deck, result);

        string Show(double? value, Dimension dimension) => value is { } known ? deck.Units.Show(known, dimension) : "not reached";
    }

    private sealed record Variant(string Deck, params string[] Settings)
    {
        public int Halvings { get; init; }
    }
}
