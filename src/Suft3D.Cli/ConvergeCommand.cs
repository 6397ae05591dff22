using System.CommandLine;
using Suft3D.IO.Convergence;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Cli;

internal static class ConvergeCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var command = new Command(
            "converge",
            "Runs a deck again with smaller cells and with shorter steps, and estimates each series' error. Example: suft3d converge site.yaml"
        );
        var options = new DeckOptions(command);
        var results = new FolderOptions(command);
        var threads = CountOption.Threads();
        var halvings = new CountOption("--halvings", null, 1, 2, "How often the cells are halved: by default twice on a small mesh, and otherwise once.");
        command.Add(threads);
        command.Add(halvings);
        command.SetAction(parsed =>
        {
            int? given = parsed.GetResult(halvings) is { Implicit: false } ? parsed.GetValue(halvings) : null;
            var study = new ConvergenceStudy(options.Path(parsed), options.Settings(parsed), given);
            using ResultFolder folder = results.Open(parsed, options.Path(parsed), ConvergenceStudy.IsResultName, "convergence");
            folder.Delete(ConvergenceStudy.IsResultName);
            study.Deck.Notices.ToList().ForEach(notice => messages.WriteLine($"notice: {notice}"));
            int exitCode = RunAll(study, folder, new RunOptions(parsed.GetValue(threads)), messages);
            if (exitCode == ExitCode.Finished)
            {
                Report(new ConvergenceReport(study), folder, output, messages);
            }

            return exitCode;
        });
        return command;
    }

    private static int RunAll(ConvergenceStudy study, ResultFolder folder, RunOptions how, TextWriter messages)
    {
        using var interruption = new Interruption();
        while (study.Next is { } run)
        {
            messages.WriteLine($"Run {study.Finished.Count + 1}: {run.Name}.");
            var display = new ProgressDisplay(run.Deck, messages);
            RunResult result = display.During(() => Simulation.Run(run.Deck.Model with { FieldTimes = [] }, display, how, interruption.Token));
            if (result.Status != RunStatus.Finished)
            {
                string cause = result.Failure is { } failure
                    ? string.Join('\n', RunWarnings.Explain(failure, result.Time, run.Deck.Units))
                    : "it was interrupted.";
                messages.WriteLine($"error: there is no estimate without the run '{run.Name}': {cause}");
                messages.WriteLine($"The series of the runs that finished are in {folder.Path}.");
                return result.Status == RunStatus.Failed ? ExitCode.Failed : ExitCode.Interrupted;
            }

            study.Add(run, result, folder);
        }

        return ExitCode.Finished;
    }

    private static void Report(ConvergenceReport report, ResultFolder folder, TextWriter output, TextWriter messages)
    {
        report.Write(folder);
        string[][] rows = [ConvergenceReport.Header, .. report.Rows];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))));
        }

        output.WriteLine(report.Verdict);
        report.Warnings.ToList().ForEach(warning => messages.WriteLine($"warning: {warning}"));
        messages.WriteLine($"The plots are in {folder.PathOf(Page.Name)}.");
    }
}
