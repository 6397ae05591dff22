using System.CommandLine;
using System.Diagnostics;
using Suft3D.Ensembles;
using Suft3D.IO;
using Suft3D.IO.Ensembles;
using Suft3D.IO.Results;
using Suft3D.Workers;

namespace Suft3D.Cli;

internal sealed class EnsembleCommand : Command
{
    private const int MostFailuresShown = 10;
    private static readonly TimeSpan TimeBetweenLines = TimeSpan.FromSeconds(2);

    private readonly DeckOptions options;
    private readonly FolderOptions results;
    private readonly CountOption members = new("--members", null, 1, Limits.Members, "By default the deck's, or 100.");
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Keeps the members that are saved in the folder for results, and runs the rest.",
    };
    private readonly TextWriter output,
        messages;

    public EnsembleCommand(TextWriter output, TextWriter messages)
        : base(
            "ensemble",
            "Runs a deck many times, with random fields, weather and values. Example: suft3d ensemble cases/karst-vadose/ensemble.yaml --members 4"
        )
    {
        (this.output, this.messages, options, results) = (output, messages, new(this), new(this));
        var workers = new PoolOptions(this);
        Add(members);
        Add(resume);
        SetAction(parsed =>
        {
            using var interruption = new Interruption();
            return workers.Run(
                parsed,
                () => new DeckEnsemble(options.Path(parsed), options.Settings(parsed), interruption.Token),
                ensemble => (ensemble.Run, ensemble.Fingerprint(1) + ensemble.Deck.SolverSettings),
                (ensemble, pool) => Lead(parsed, ensemble, pool, interruption.Token)
            );
        });
    }

    private int Lead(ParseResult parsed, DeckEnsemble ensemble, WorkerPool pool, CancellationToken cancellation)
    {
        var wallTime = Stopwatch.StartNew();
        int count = parsed.GetValue(members) is > 0 and int given ? given : ensemble.MemberCount;
        using ResultFolder folder = results.Open(parsed, options.Path(parsed), EnsembleFiles.IsResultName);
        using ResultFolder saved = results.OpenWithin(parsed, folder, MemberStore.FolderName, MemberStore.IsResultName);
        var store = new MemberStore(ensemble, saved);
        int replaced = saved.Delete(_ => !parsed.GetValue(resume));
        List<string> notices = [];
        ILookup<bool, int> isSaved = Enumerable.Range(1, count).ToLookup(store.FindSaved(count, notices).Contains);
        if (replaced + folder.Delete(_ => true) > 0 && !parsed.GetValue(resume))
        {
            messages.WriteLine($"notice: the earlier results in {folder.Path} are replaced");
        }

        messages.WriteLine(
            $"Running {isSaved[false].Count()} members, {pool.Size} at a time{(isSaved[true].Any() ? $"; {isSaved[true].Count()} more are saved" : "")}."
        );

        Dictionary<int, string> failures = Members.RunAll([.. isSaved[false]], pool, store, Progress(isSaved[false].Count()), cancellation);
        var result = new EnsembleResult(ensemble.Deck.Model, ensemble.Deck.Ensemble.Limits, [.. notices, .. ensemble.Deck.Notices], store, count, failures)
        {
            PosteriorWarnings = [.. ensemble.Conditioning?.Warnings(count) ?? []],
        };
        EnsembleFiles.Write(folder, ensemble, result, wallTime.Elapsed);
        result.Notices.ForEach(notice => messages.WriteLine($"notice: {notice}"));
        if (result.Statistics is null)
        {
            messages.WriteLine($"error: {result.Warnings.Single()}");
            return ExitCode.Failed;
        }

        result.Exceedances.ToList().ForEach(exceedance => output.WriteLine(ExceedanceText.Of(exceedance, ensemble.Deck.Units)));
        ZoneText.Table(result.Chances, ensemble.Deck.Units).Print(output);
        result.Warnings.ToList().ForEach(warning => messages.WriteLine($"warning: {warning}"));

        messages.WriteLine(
            $"Finished in {wallTime.Elapsed.TotalSeconds:F1} s. Worst balance errors: water {result.BalanceErrors.Water:0.0e0}, solutes {result.BalanceErrors.Solutes:0.0e0}. Results are in {folder.Path}."
        );
        return ExitCode.Finished;
    }

    private Action<int, string?> Progress(int count)
    {
        var sinceLine = Stopwatch.StartNew();
        int done = 0;
        int failed = 0;
        return (member, cause) =>
        {
            done++;
            failed += cause is null ? 0 : 1;
            if (cause is not null && failed <= MostFailuresShown)
            {
                messages.WriteLine($"member {member} failed: {cause}");
            }

            if (done < count && sinceLine.Elapsed > TimeBetweenLines)
            {
                messages.WriteLine($"{done} of {count}");
                sinceLine.Restart();
            }
        };
    }
}
