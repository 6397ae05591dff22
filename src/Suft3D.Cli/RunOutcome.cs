using Suft3D.IO.Decks;
using Suft3D.IO.Results;
using Suft3D.Simulations;

namespace Suft3D.Cli;

/// <summary>What the user reads when a run ends.</summary>
internal static class RunOutcome
{
    public static void WriteComparisons(TextWriter output, Deck deck, IEnumerable<Comparison> comparisons)
    {
        foreach (IGrouping<string, Comparison> column in comparisons.GroupBy(comparison => comparison.Column))
        {
            output.WriteLine($"{column.Key,-26}{"observed",16}{"simulated",20}");
            foreach (string[] cells in column.Select(row => ComparisonText.Of(row, deck.Units)))
            {
                output.WriteLine($"  {cells[0],-24}{cells[1],16}{cells[2],20}");
            }
        }
    }

    /// <summary>A control character in it could drive the terminal.</summary>
    public static void WriteNote(TextWriter output, Deck deck)
    {
        if (deck.Note.Length > 0)
        {
            output.WriteLine(string.Concat(deck.Note.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        }
    }

    /// <summary>Returns the exit code.</summary>
    public static int WriteOutcome(
        TextWriter messages,
        Deck deck,
        RunResult result,
        IEnumerable<Comparison> comparisons,
        string folder,
        TimeSpan wallTime
    )
    {
        string time = deck.Units.Show(result.Time, Dimension.Time, 6);
        bool hasState = result.Series.RowCount > 0;
        if (result.Failure is { } failure)
        {
            messages.WriteLine($"error: {string.Join(messages.NewLine, RunWarnings.Explain(failure, result.Time, deck.Units))}");
            messages.WriteLine(hasState ? $"The last good state is in {folder}." : "It had no initial state yet, so none is kept.");
            return ExitCode.Failed;
        }

        if (result.Status == RunStatus.Interrupted)
        {
            messages.WriteLine(
                hasState
                    ? $"Interrupted at time {time}, and saved. Give the same command with --resume to go on."
                    : "Interrupted before the initial state was found."
            );
            return ExitCode.Interrupted;
        }

        string closed =
            result.Nodes > 0
                ? $" Balance errors: {string.Join(", ", RunWarnings.Balances(result).Select(balance => $"{balance.Name} {balance.Error:0.0e0}"))}."
                : "";
        messages.WriteLine($"Finished in {wallTime.TotalSeconds:F1} s.{closed} Results are in {folder}.");
        RunWarnings.Of(deck, result, comparisons).ToList().ForEach(warning => messages.WriteLine($"warning: {warning}"));

        return ExitCode.Finished;
    }
}
