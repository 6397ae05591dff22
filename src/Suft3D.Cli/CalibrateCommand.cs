using System.CommandLine;
using Suft3D.IO;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.Cli;

internal sealed class CalibrateCommand : Command
{
    private readonly DeckOptions options;
    private readonly FolderOptions results;
    private readonly CountOption samples = CountOption.Samples();
    private readonly CountOption seed = CountOption.Seed();
    private readonly Option<bool> resume = new("--resume") { Description = "Goes on from what is saved in the folder for results." };
    private readonly Option<bool> leaveOneOut = new("--leave-one-out") { Description = "With a smoother: also predicts each deck from the others alone." };
    private readonly TextWriter output;
    private readonly TextWriter messages;

    public CalibrateCommand(TextWriter output, TextWriter messages)
        : base("calibrate", "Fits the parameters under a deck's 'calibration' to what it has 'observed'. Example: suft3d calibrate cases/bovenistier/inference.yaml")
    {
        this.output = output;
        this.messages = messages;
        options = new(this);
        results = new(this);
        var workers = new PoolOptions(this);
        seed.Description = "Of the starts, the smoother's members and the samples.";
        Array.ForEach<Option>([samples, seed, resume, leaveOneOut], Add);
        SetAction(parsed =>
        {
            using var interruption = new Interruption();
            return workers.Run(parsed, () => Prepare(parsed, interruption.Token), JobOf, (work, pool) => Lead(parsed, work, pool));
        });
    }

    private static (Job, string) JobOf(Work work) => (work.Smoother is { } smoother ? smoother.Member : values => DeckSearch.Trial(work.Decks, values), work.Decks.Fingerprint);

    private Work Prepare(ParseResult parsed, CancellationToken cancellation)
    {
        var decks = new CalibrationDecks(options.Path(parsed), options.Settings(parsed), cancellation);
        bool isSmoother = decks.Plan.Smoother is not null;
        string? fault =
            isSmoother && parsed.GetValue(samples) > 0 ? "--samples is for least squares; a smoother's members are its samples"
            : !isSmoother && parsed.GetValue(leaveOneOut) ? "--leave-one-out needs calibration.smoother"
            : parsed.GetValue(leaveOneOut) && decks.All.Count(deck => deck.Fitted.Any()) < 2 ? "--leave-one-out needs two decks or more with something to fit; see calibration.decks"
            : null;
        return fault is null
            ? new(decks, decks.Plan.Smoother is { } plan ? new(decks, plan, parsed.GetValue(seed)) : null)
            : throw new InputException(decks.Plan.Where, fault);
    }

    private int Lead(ParseResult parsed, Work work, WorkerPool pool)
    {
        using ResultFolder folder = results.Open(parsed, options.Path(parsed), CalibrationFiles.IsResultName);
        foreach (string notice in work.Decks.All.SelectMany(entry => entry.Deck.Notices).Distinct())
        {
            messages.WriteLine($"notice: {notice}");
        }

        bool isFinished = work.Smoother is { } smoother
            ? new SmootherRun(smoother, pool, folder, output, messages).Run(parsed.GetValue(resume), parsed.GetValue(leaveOneOut), Compare)
            : new SearchRun(new(work.Decks, pool, parsed.GetValue(seed)), folder, output, messages).Run(parsed.GetValue(resume), parsed.GetValue(samples), Compare);
        if (!isFinished)
        {
            return ExitCode.Failed;
        }

        messages.WriteLine($"Results are in {folder.Path}.");
        return ExitCode.Finished;

        void Compare(Comparison[][] comparisons)
        {
            foreach ((FittedDeck fitted, Comparison[] rows) in work.Decks.All.Zip(comparisons))
            {
                output.WriteLine($"\n{InputException.Quote(fitted.Name)}");
                RunOutcome.WriteComparisons(output, fitted.Deck, rows);
            }
        }
    }

    /// <summary>Without a smoother, the decks are fitted by least squares.</summary>
    private sealed record Work(CalibrationDecks Decks, DeckSmoother? Smoother);
}
