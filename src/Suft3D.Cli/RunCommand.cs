using System.CommandLine;
using System.Diagnostics;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Cli;

internal static class RunCommand
{
    public static Command Create(TextWriter output, TextWriter messages)
    {
        var command = new Command("run", "Runs a deck. Example: suft3d run cases/bovenistier/kcl.yaml -o kcl");
        (DeckOptions options, FolderOptions results, CountOption threads) = (new(command), new(command), CountOption.Threads());
        var resume = new Option<bool>("--resume") { Description = "Goes on from the checkpoint in the folder for results." };
        var every = new CountOption("--checkpoint-every", 30, 0, 1_000_000, "The wall time between checkpoints.") { HelpName = "seconds" };
        command.Add(threads);
        command.Add(resume);
        command.Add(every);
        command.SetAction(parsed =>
        {
            var wallTime = Stopwatch.StartNew();
            Deck deck = options.Read(parsed);
            using ResultFolder folder = results.Open(parsed, options.Path(parsed), RunFiles.IsResultName);
            if (parsed.GetValue(resume) && RunFiles.HasUncutCheckpoint(deck, folder))
            {
                deck = DeckReader.ReadUncut(DeckSource.Load(options.Path(parsed), options.Settings(parsed)));
            }

            using var interruption = new Interruption(deck.Model.NodeCount + ((deck.Model as GroundModel)?.Particles?.Count ?? 0));
            var display = new ProgressDisplay(deck, messages);
            var files = new RunFiles(deck, folder, TimeSpan.FromSeconds(parsed.GetValue(every)), display);
            if (parsed.GetValue(resume) && files.IsFinished)
            {
                messages.WriteLine($"The run in {folder.Path} has already finished.");
                return ExitCode.Finished;
            }

            deck.Notices.ToList().ForEach(display.OnNotice);
            var how = new RunOptions(parsed.GetValue(threads), files.Begin(parsed.GetValue(resume)));
            RunResult result = display.During(() => Simulation.Run(deck.Model, files, how, interruption.Token));
            IReadOnlyList<Comparison> comparisons = files.End(result, wallTime);
            RunOutcome.WriteComparisons(output, deck, comparisons);
            ZoneText.Table(result.Zones, deck.Units).Print(output);
            RunOutcome.WriteNote(output, deck);
            return RunOutcome.WriteOutcome(messages, deck, result, comparisons, folder.Path, wallTime.Elapsed);
        });
        return command;
    }
}
