using System.CommandLine;
using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.Cli;

internal static class CalibrateCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var command = new Command(
            "calibrate",
            "Fits the parameters under a deck's 'calibration' to what it has 'observed'. Example: suft3d calibrate cases/bovenistier/kcl-calibration.yaml"
        );
        (DeckOptions options, FolderOptions results, PoolOptions workers, CountOption samples, CountOption seed) = (
            new(command),
            new(command),
            new(command),
            CountOption.Samples(),
            CountOption.Seed()
        );
        var resume = new Option<bool>("--resume") { Description = "Goes on from the last iteration saved in the folder for results." };
        Array.ForEach<Option>([samples, seed, resume], command.Add);
        command.SetAction(parsed =>
        {
            using var interruption = new Interruption();
            return workers.Run(
                parsed,
                () => new DeckCalibration(options.Path(parsed), options.Settings(parsed), interruption.Token),
                calibration => (calibration.Trial, calibration.Fingerprint),
                (calibration, pool) => Lead(parsed, calibration, pool)
            );
        });
        return command;

        int Lead(ParseResult parsed, DeckCalibration calibration, WorkerPool pool)
        {
            calibration.RunOn(pool);
            using ResultFolder folder = results.Open(parsed, options.Path(parsed), CalibrationFiles.IsResultName);
            calibration.Decks.SelectMany(entry => entry.Deck.Notices).ToList().ForEach(notice => messages.WriteLine($"notice: {notice}"));
            (CalibrationFiles files, List<FitState> history) = (new(calibration, folder), []);
            LevenbergMarquardt search = calibration.Search with { OnIteration = Keep };
            FitState? saved = parsed.GetValue(resume) ? files.Load() : null;
            FitState? start = saved is null ? search.Begin(calibration.Problem.StartingPoint) : search.Resume(saved);
            if (start is null)
            {
                messages.WriteLine($"error: the run fails at the starting values: {calibration.Failures.First()}");
                return ExitCode.Failed;
            }

            folder.Delete(_ => saved is null);
            Keep(start);
            FitState best = search.LeaveSaddle(search.Continue(start));
            var json = new JsonObject
            {
                ["status"] = best.HasConverged ? "converged" : "out of iterations",
                ["phi"] = Json.Number(best.Phi),
                ["iterations"] = best.Iterations,
            };
            var estimates = new EstimateFiles(new Uncertainty(calibration.Problem, best), _ => 1);
            string outcome =
                $"PHI is {best.Phi:G6} after {best.Iterations} iterations{(best.HasConverged ? "" : ", and still falling; raise calibration.max_iterations")}.";
            var page = new Page($"Calibration: {RunPage.TitleOf(calibration.Decks[0].Deck)}", outcome);
            page.Box(
                "warning",
                estimates.Uncertainty.Warnings.Concat(
                    calibration.Failures.Distinct().Take(5).Select(cause => $"a trial failed and was rejected: {cause}")
                )
            );
            estimates.AddTo(page);
            output.WriteLine(outcome);
            estimates.Print(output);
            estimates.AddTo(json);
            Compare(json, calibration, files.WriteDecks(calibration.Problem.ValuesAt(best.Parameters), page), output);
            if (parsed.GetValue(samples) > 0)
            {
                estimates.AddSamples(json, page, folder, parsed.GetValue(samples), parsed.GetValue(seed), output);
            }

            page.Charts(
                "The search",
                [
                    new Chart(
                        "iteration",
                        "PHI",
                        [new("", [.. history.Select(state => (double)state.Iterations)], [.. history.Select(state => state.Phi)], Stroke.Joined)]
                    ).Logarithmic(30),
                ]
            );
            page.Write(folder);
            (json["trials"], json["failed_trials"]) = (calibration.Trials, calibration.Failures.Count);
            Json.Write(folder, CalibrationFiles.SummaryName, json);
            messages.WriteLine(
                calibration.Failures.Count == 0
                    ? $"Ran {calibration.Trials} trials."
                    : $"Ran {calibration.Trials} trials. {calibration.Failures.Count} failed and were rejected; the first: {calibration.Failures.First()}"
            );
            messages.WriteLine($"Results are in {folder.Path}.");
            return ExitCode.Finished;

            void Keep(FitState state)
            {
                files.Save(state);
                history.Add(state);
                messages.WriteLine($"iteration {state.Iterations}: PHI {state.Phi:G6}");
            }
        }
    }

    private static void Compare(JsonObject json, DeckCalibration calibration, Comparison[][] comparisons, TextWriter output)
    {
        json["decks"] = Json.List(calibration.Decks.Zip(comparisons), entry =>
        {
            ((string path, IO.Decks.Deck deck), Comparison[] rows) = entry;
            output.WriteLine($"\n{InputException.Quote(Path.GetFileName(path))}");
            RunOutcome.WriteComparisons(output, deck, rows);
            return new JsonObject { ["deck"] = path, ["observed"] = Summary.Observed(rows, deck.Units) };
        });
    }
}
