using System.Text;
using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;
using Suft3D.Workers;

namespace Suft3D.Workbench.Studies;

/// <summary>A deck with a calibration. It is fitted as <c>suft3d calibrate</c> fits the deck that it would be saved as.</summary>
internal sealed class DeckStudy : Study
{
    /// <summary>How the name starts of a deck that is only in memory.</summary>
    public const string UnsavedName = "(workbench";

    private const int Seed = 1;

    private readonly WorkFolder folder;
    private readonly CalibrationDecks? read;

    public DeckStudy(Work work, WorkFolder folder)
        : base(work)
    {
        this.folder = folder;
        try
        {
            read = new(DeckSource.Load(folder.PathOf(work.Source), folder.FilesFor(work.Source)), [], default);
            Notices.AddRange(read.All.SelectMany(entry => entry.Deck.Notices.Append(entry.Deck.Note)).Where(notice => notice.Length > 0).Distinct());
            Notices.AddRange(read.Plan.Smoother is null ? [] : ["The deck asks for a smoother, which suft3d calibrate runs. Here it is fitted by least squares."]);
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            Fault = Fault.Of(error);
        }
    }

    /// <summary>Of every file that the deck has read.</summary>
    public string Hash => Decks.Fingerprint;

    private CalibrationDecks Decks => read ?? throw new ModelException(Fault!.Message);

    /// <summary>As the deck has them.</summary>
    public IEnumerable<ParameterChoice> Choices() =>
        Decks.Plan.All.Select(parameter => new ParameterChoice(parameter.Name, parameter.Start)
        {
            IsEstimated = !parameter.IsFixed,
            Lower = double.IsFinite(parameter.Lower) ? parameter.Lower : null,
            Upper = double.IsFinite(parameter.Upper) ? parameter.Upper : null,
            Preferred = parameter.Preferred,
        });

    public override ParameterForm FormOf(string parameter)
    {
        if (Decks.Plan.Parameters.FirstOrDefault(entry => entry.Parameter.Name == parameter) is not { } entry)
        {
            return new(parameter, null) { IsLog = false };
        }

        Parameter own = entry.Parameter;
        return new(parameter, entry.Dimension == Dimension.None ? null : Decks.Main.Units.Label(entry.Dimension), own.IsLog ? 0 : double.NegativeInfinity)
        {
            IsLog = own.IsLog,
            IsTied = own.TiedTo is not null,
            Rule = own.TiedTo is { } leader ? $"In a fit it keeps its ratio to {leader}." : own.Prior is not null ? "The deck gives its bounds, by its prior." : null,
        };
    }

    public override Preview Show(Work work, CancellationToken cancellation) => new DeckPreview(Checked(work) with { Cancellation = cancellation }, ValuesOf(work)).Build();

    public override Work Fit(Work work, Watch watch)
    {
        watch.Tell("Fitting: the first run", null);
        using WorkerPool pool = Prepare(work, watch, out DeckSearch search);
        double lowest = double.PositiveInfinity;
        Multistart multistart = search.Multistart with { OnIteration = state => Follow(state.Ended.Count, state.Current!) };
        FitState best = multistart.Best(multistart.Continue(new([]))) ?? throw new ModelException($"the run fails at the starting values: {search.Failures.First()}");
        Work fitted = At(best);
        string failures = search.Failures.Count == 0 ? "" : $" {search.Failures.Count} failed, and were rejected.";
        string outcome = $"{(best.HasConverged ? "Fitted" : "PHI is still falling")} after {best.Iterations} iterations and {search.Trials} runs.{failures}";
        return best.HasConverged ? fitted with { Fit = new(fitted.FitBasis, outcome, null) } : Unfinished(fitted, outcome);

        Work At(FitState state) => work.WithValues(search.Problem.ValuesAt(state.Parameters));

        void Follow(int start, FitState state)
        {
            watch.Tell($"Fitting: {(search.Multistart.Starts > 1 ? $"start {start + 1}, " : "")}iteration {state.Iterations}, PHI {state.Phi:G6}", At(state));
            if (search.Problem.Objective(state) < lowest)
            {
                lowest = search.Problem.Objective(state);
                watch.Keep(At(state));
            }
        }

        Work Unfinished(Work reached, string why)
        {
            watch.Keep(reached);
            throw new ModelException($"{why} Its last values are kept: fit again to go on");
        }
    }

    public override UncertaintyAnalysis Analyse(Work work, Watch watch)
    {
        watch.Tell("Finding the sensitivities", null);
        using WorkerPool pool = Prepare(work, watch, out DeckSearch search);
        FitState best = new LevenbergMarquardt(search.Problem).Begin(search.Problem.StartingPoint) ?? throw new ModelException(search.Failures.First());
        var estimates = new EstimateFiles(new Uncertainty(search.Problem, best), _ => 1) { OtherWarnings = [.. search.Decks.CorrelationWarnings(best.Residuals, search.Problem.HasPriors)] };
        return Sampling.Analyse(work, estimates, watch, Threads, Show(work, watch.Cancellation).Charts, values => new DeckPreview(search.Decks, values).Curves());
    }

    public override Dictionary<string, byte[]> Deck(Work work, string name)
    {
        string deck = $"{name}.yaml";
        if (Decks.All.Any(entry => entry.Deck.Inputs.Keys.Any(path => Path.GetFullPath(path) == folder.PathOf(deck))))
        {
            throw new InputException(new(deck), "the work is made from that deck. Choose another name");
        }

        string text = new CalibratedDeck(Checked(work), work).Text(work.Source, keepsSmoother: true);
        IO.Decks.DeckReader.Read(Parse(work, text));
        return new() { [deck] = Encoding.UTF8.GetBytes(text) };
    }

    public override bool IsResultName(string name) => CalibrationFiles.IsResultName(name) || Exports.IsResultName(name);

    public override void Export(Work work, ResultFolder folder, CancellationToken cancellation)
    {
        Preview preview = Show(work, cancellation);
        var page = new Page(RunPage.TitleOf(Decks.Main), work.IsFitted ? work.Fit!.Outcome : "These values were set by hand, and are not a fit.");
        var json = new JsonObject
        {
            ["status"] = work.IsFitted ? "converged" : "set by hand",
            ["phi"] = Json.Number(preview.Phi),
            ["parameters"] = Json.Map(work.Parameters, choice => choice.Name, choice => new JsonObject { ["value"] = Json.Number(choice.Value) }),
        };
        folder.Delete(_ => true);
        page.Table(["parameter", "value", "unit"], work.Parameters.Select(choice => (string[])[choice.Name, $"{choice.Value:G6}", FormOf(choice.Name).Unit ?? ""]));
        new CalibrationFiles(Decks with { Cancellation = cancellation }, folder).WriteDecks(ValuesOf(work), [], page, json, Threads);
        Exports.WriteCurves(folder, preview);
        Exports.AddUncertainty(work, page, folder);
        page.Write(folder);
        Json.Write(folder, CalibrationFiles.SummaryName, json);
    }

    private static double[] ValuesOf(Work work) => [.. work.Parameters.Select(choice => choice.Value)];

    private CalibrationDecks Checked(Work work) =>
        Hash == work.SourceHash ? Decks : throw new InputException(new(work.Source), "it or one of its files has changed since it was opened. Open it again");

    /// <summary>The text shares the files that the deck has read, and has a name that none of them can have.</summary>
    private DeckSource Parse(Work work, string text) =>
        DeckSource.Parse(text, Path.Combine(folder.Root, $"{UnsavedName} {Work.HashOf(Encoding.UTF8.GetBytes(text))[..8]})"), Checked(work).All[0].Source.Files.Fork());

    private WorkerPool Prepare(Work work, Watch watch, out DeckSearch search)
    {
        var decks = new CalibrationDecks(Parse(work, new CalibratedDeck(Decks, work).Text(work.Source, keepsSmoother: false)), [], watch.Cancellation);
        var pool = new WorkerPool([.. Enumerable.Repeat<Job>(values => DeckSearch.Trial(decks, values), Threads)]);
        search = new(decks, pool, Seed);
        return pool;
    }
}
