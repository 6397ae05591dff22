using Suft3D.IO.Decks;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.Cli;

/// <summary>What the user reads when a run ends.</summary>
internal static class RunReport
{
    /// <summary>A balance error above this share is called out.</summary>
    private const double BalanceWarning = 1e-6;

    public static void WriteComparisons(TextWriter output, Deck deck, IEnumerable<Comparison> comparisons)
    {
        foreach (IGrouping<string, Comparison> column in comparisons.GroupBy(comparison => comparison.Column))
        {
            output.WriteLine($"{column.Key,-26}{"observed",16}{"simulated",20}");
            foreach ((_, string feature, Dimension dimension, double? observed, double? simulated) in column)
            {
                output.WriteLine(
                    $"  {feature.Replace('_', ' '),-24}{Show(observed, "-"),16}{Show(simulated, dimension == Dimension.Time ? "not reached" : "-"),20}"
                );

                string Show(double? value, string absent) => value is { } known ? deck.Units.Show(known, dimension) : absent;
            }
        }
    }

    /// <summary>Returns the exit code.</summary>
    public static int WriteOutcome(TextWriter messages, Deck deck, RunResult result, string folder, TimeSpan wallTime)
    {
        string time = deck.Units.Show(result.Time, Dimension.Time, 6);
        bool hasState = result.Series.RowCount > 0;
        if (result.Failure is { } failure)
        {
            Vector3D place = failure.Place / deck.Units.Size(Dimension.Length);
            messages.WriteLine($"error: the run failed at time {time}: {failure.Cause}.");
            messages.WriteLine(
                $"The trouble is worst at ({place.X:G8}, {place.Y:G8}, {place.Z:G8}) {deck.Units.Length}, in the material '{failure.Material}'."
            );
            messages.WriteLine($"What to try: {failure.Advice}");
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

        (string Name, double Error)[] balances =
        [
            ("water", result.WaterBalanceError),
            .. result.Solutes.Select(solute => (solute.Name, solute.BalanceError)),
        ];
        string closed =
            result.Nodes > 0 ? $" Balance errors: {string.Join(", ", balances.Select(balance => $"{balance.Name} {balance.Error:0.0e0}"))}." : "";
        messages.WriteLine($"Finished in {wallTime.TotalSeconds:F1} s.{closed} Results are in {folder}.");
        foreach ((string name, _) in balances.Where(balance => !(balance.Error <= BalanceWarning)))
        {
            messages.WriteLine($"warning: the balance of {name} is off by more than a millionth; see budget.csv.");
        }

        return ExitCode.Finished;
    }
}
