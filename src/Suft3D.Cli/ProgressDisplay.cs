using System.Diagnostics;
using Spectre.Console;
using Suft3D.Flow;
using Suft3D.IO.Decks;
using Suft3D.Simulations;

namespace Suft3D.Cli;

/// <summary>Shows a run's notices and progress: a bar on a terminal, and elsewhere a plain line now and then.</summary>
internal sealed class ProgressDisplay(Deck deck, TextWriter messages) : RunObserver
{
    private readonly Stopwatch sinceLine = Stopwatch.StartNew();
    private (IAnsiConsole Console, ProgressTask Task)? bar;
    private double shareAtLine;

    public RunResult During(Func<RunResult> run)
    {
        string nodes = deck.Model.NodeCount > 0 ? $"{deck.Model.NodeCount:N0} nodes " : "";
        string ranks = deck.Model.Ranks.Count > 1 ? $"on {deck.Model.Ranks.Count} ranks " : "";
        messages.WriteLine($"Running {nodes}{ranks}to {deck.Units.Show(deck.Model.EndTime, Dimension.Time)}.");
        return messages == Console.Error && !Console.IsErrorRedirected ? UnderBar(run) : run();
    }

    public override void OnNotice(string message) => WriteLine($"notice: {message}");

    public override void OnSteadyProgress(SteadyProgress progress)
    {
        if (progress.Iteration == 1)
        {
            WriteLine("Finding the steady state.");
        }
        else if (sinceLine.Elapsed.TotalSeconds > 1)
        {
            string stage = progress.AddedConductivity > 0 ? $", with {progress.AddedConductivity:0.0e0} still added to kr" : "";
            WriteLine($"  iteration {progress.Iteration}: {100 * progress.Imbalance:G3} % of the flow is out of balance{stage}");
            sinceLine.Restart();
        }
    }

    public override void OnProgress(double time)
    {
        double share = time / deck.Model.EndTime;
        if (bar is { } live)
        {
            live.Task.Value = share;
        }
        else if (sinceLine.Elapsed.TotalSeconds > (share > shareAtLine + 0.1 ? 1 : 30))
        {
            messages.WriteLine($"{Math.Floor(100 * share),3} %  {deck.Units.Show(time, Dimension.Time)}");
            shareAtLine = share;
            sinceLine.Restart();
        }
    }

    private void WriteLine(string line)
    {
        if (bar is { } live)
        {
            live.Console.WriteLine(line);
        }
        else
        {
            messages.WriteLine(line);
        }
    }

    private RunResult UnderBar(Func<RunResult> run)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(messages), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                bar = (console, context.AddTask("run", maxValue: 1));
                return run();
            });
    }
}
