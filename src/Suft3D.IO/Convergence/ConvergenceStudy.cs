using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.IO.Convergence;

/// <summary>One run of a study.</summary>
/// <param name="Name">In messages and charts.</param>
/// <param name="File">The file of its series.</param>
/// <param name="Deck">What it runs.</param>
internal sealed record StudyRun(string Name, string File, Deck Deck);

/// <summary>A deck's runs as it is given, with shorter steps and with smaller cells, and the errors that they show.</summary>
internal sealed class ConvergenceStudy
{
    public const string TableName = "convergence.csv";

    /// <summary>Unless told, the cells are halved a second time if that leaves no more nodes than this.</summary>
    private const int QuickNodes = 50_000;

    private static readonly string[] SeriesNames = ["series-given.csv", "series-shorter-steps.csv", "series-half-cells.csv", "series-quarter-cells.csv"];

    private readonly Deck[] refined;

    /// <summary>Reads every deck, so that a mesh that cannot be refined is refused before anything runs.</summary>
    public ConvergenceStudy(string path, string[] settings, int? halvings)
    {
        var source = DeckSource.Load(path, settings);
        Deck = DeckReader.Read(source);
        if (Deck.Model is ChannelModel)
        {
            throw new InputException(new(path), "channels are solved exactly, so they have no cells or steps to refine");
        }

        if (!Deck.Model.Columns.Any())
        {
            throw new InputException(new(path), "the deck has no series to compare; add output.points");
        }

        int dimension = Deck.Model.Geometry?.Mesh.Dimension ?? 1;
        halvings ??= Deck.Model.NodeCount * Math.Pow(4, dimension) <= QuickNodes ? 2 : 1;
        refined = [.. Enumerable.Range(1, halvings.Value).Select(count => DeckReader.ReadRefined(source, count))];
    }

    public Deck Deck { get; }

    /// <summary>The runs that have finished: as given, with shorter steps, and then with ever smaller cells.</summary>
    public List<(StudyRun Run, RunResult Result)> Finished { get; } = [];

    /// <summary>The worst first. Every run must have finished.</summary>
    public ErrorEstimate[] Estimates =>
        [
            .. ErrorEstimate
                .Of(Finished[0].Result.Series, [.. Finished.Skip(2).Select(run => run.Result.Series)], Finished[1].Result.Series)
                .OrderByDescending(estimate => estimate.Share),
        ];

    /// <summary>The run that is due, or null when all have finished.</summary>
    public StudyRun? Next =>
        Finished.Count switch
        {
            0 => Plan("as given", Deck),
            1 => Plan("shorter steps", Deck with { Model = ErrorEstimate.WithShorterSteps(Deck.Model, Finished[0].Result.Counts) }),
            int done when done - 2 < refined.Length => Plan(done == 2 ? "half cells" : "quarter cells", refined[done - 2]),
            _ => null,
        };

    public static bool IsResultName(string name) => name is TableName or Reports.Page.Name || SeriesNames.Contains(name);

    /// <summary>Keeps a finished run, and writes its series at once, so that a later failure does not lose it.</summary>
    public void Add(StudyRun run, RunResult result, ResultFolder folder)
    {
        Finished.Add((run, result));
        folder.Write(run.File, stream => CsvWriter.Write(stream, result.Series, Deck.Units, Deck.Start));
    }

    private StudyRun Plan(string name, Deck deck) => new(name, SeriesNames[Finished.Count], deck);
}
