using System.CommandLine;
using System.Diagnostics;
using Suft3D.Decomposition;
using Suft3D.IO;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Cli;

internal sealed class RunCommand : Command
{
    /// <summary>A rank with more than this many times its share of the nodes gets a notice.</summary>
    private const double MostImbalance = 1.5;

    private readonly DeckOptions options;
    private readonly FolderOptions results;
    private readonly CountOption threads = CountOption.Threads();
    private readonly Option<bool> resume = new("--resume") { Description = "Goes on from the checkpoint in the folder for results." };
    private readonly CountOption every = new("--checkpoint-every", 30, 0, 1_000_000, "The wall time between checkpoints.") { HelpName = "seconds" };

    public RunCommand(TextWriter output, TextWriter messages)
        : base("run", "Runs a deck, under mpiexec on all its ranks together. Example: suft3d run cases/bovenistier/kcl.yaml -o kcl")
    {
        options = new(this);
        results = new(this);
        threads.Description = $"{threads.Description} Under mpiexec it is for each rank, and 1 by default.";
        Add(threads);
        Add(resume);
        Add(every);
        var sharing = new RankOptions(this);
        SetAction(parsed => sharing.Run(parsed, messages, ranks => Run(parsed, ranks, ranks.Leads ? output : TextWriter.Null, ranks.Leads ? messages : TextWriter.Null)));
    }

    private static void NoteImbalance(Model model, ProgressDisplay display)
    {
        if (model is GroundModel { NodesOfRanks: { } nodes } && nodes.Max() > MostImbalance * nodes.Average())
        {
            display.OnNotice(
                $"the busiest of {nodes.Length} ranks has {(double)nodes.Max() / model.NodeCount:P0} of the nodes, so fewer ranks may be as fast. "
                    + "One rank keeps each vertical, the ground round each well, and all that drains to a fracture's outcrop"
            );
        }
    }

    private Deck Read(ParseResult parsed, Communicator ranks)
    {
        if (!ranks.IsShared)
        {
            return options.Read(parsed);
        }

        Deck deck = DeckReader.ReadShared(DeckSource.Load(options.Path(parsed), options.Settings(parsed)), ranks);
        return RankOptions.AreAlike(ranks, deck.Fingerprint + deck.SolverSettings)
            ? deck
            : throw new InputException(new(options.Path(parsed)), "the ranks see different versions of it, or of a file that it names. Put them on a shared disk");
    }

    private int Run(ParseResult parsed, Communicator ranks, TextWriter output, TextWriter messages)
    {
        var wallTime = Stopwatch.StartNew();
        Deck deck = Read(parsed, ranks);
        if (ranks.Count > 1 && !deck.Model.Ranks.IsShared)
        {
            messages.WriteLine("notice: only a mesh is shared among ranks, so this deck runs on the first alone");
            if (!ranks.Leads)
            {
                return ExitCode.Finished;
            }
        }

        using ResultFolder folder = ranks.Leads ? results.Open(parsed, options.Path(parsed), RunFiles.IsResultName) : ResultFolder.OfFollower(results.PathFor(parsed, options.Path(parsed)));
        if (parsed.GetValue(resume) && RunFiles.HasUncutCheckpoint(deck, folder))
        {
            deck = DeckReader.ReadUncut(DeckSource.Load(options.Path(parsed), options.Settings(parsed)));
        }

        using var interruption = new Interruption(deck.Model.NodeCount + ((deck.Model as GroundModel)?.Particles?.Count ?? 0));
        var display = new ProgressDisplay(deck, messages);
        using var files = new RunFiles(deck, folder, TimeSpan.FromSeconds(parsed.GetValue(every)), display);
        if (parsed.GetValue(resume) && files.IsFinished)
        {
            messages.WriteLine($"The run in {folder.Path} has already finished.");
            return ExitCode.Finished;
        }

        deck.Notices.ToList().ForEach(display.OnNotice);
        NoteImbalance(deck.Model, display);
        int threadCount = ranks.IsShared && parsed.GetResult(threads) is not { Implicit: false } ? 1 : parsed.GetValue(threads);
        var how = new RunOptions(threadCount, files.Begin(parsed.GetValue(resume)));
        deck.Model.Ranks.Barrier();
        RunResult result = display.During(() => Simulation.Run(deck.Model, files, how, interruption.Token));
        IReadOnlyList<Comparison> comparisons = files.End(result, wallTime);
        RunOutcome.WriteComparisons(output, deck, comparisons);
        ZoneText.Table(result.Zones, deck.Units).Print(output);
        RunOutcome.WriteNote(output, deck);
        return RunOutcome.WriteOutcome(messages, deck, result, comparisons, folder.Path, wallTime.Elapsed);
    }
}
