using Suft3D.Ensembles;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Ensembles;

/// <summary>What an ensemble's saved members add up to. They are read in the order of their numbers, so the order in which they ended leaves no trace.</summary>
internal sealed class EnsembleResult
{
    private const int MostNotices = 12;

    public EnsembleResult(Deck deck, MemberStore store, int members, IReadOnlyDictionary<int, string> failures)
    {
        (Members, Failures, Finished) = (members, failures, [.. Enumerable.Range(1, members).Where(member => !failures.ContainsKey(member))]);
        Column[] all = [new("time", Dimension.Time), .. deck.Model.Columns];
        Column[] columns = all[..Finished.Select(member => WidthOf(store.Series(member))).Append(all.Length).Min()];
        Columns = columns[1..];
        (Limit Limit, List<double?> Times)[] watched =
        [
            .. deck.Ensemble.Limits.Where(limit => columns.Contains(limit.Column)).Select(limit => (limit, new List<double?>())),
        ];
        (double[] times, OrderedDictionary<(double, string), FieldStatistics> fields, int withFields) = ([], [], 0);
        Notices = [.. deck.Notices.Take(MostNotices / 2)];
        if (columns.Length < all.Length)
        {
            string missing = string.Join(", ", all[columns.Length..].Select(column => column.Name));
            Notices.Add($"members saved by an earlier release have no {missing}, so those have no statistics");
        }

        foreach (int member in Finished)
        {
            (Dictionary<string, double[]> saved, ResultTable series) = (store.Series(member), new ResultTable(columns));
            series.Values.AddRange(SeriesOf(saved));
            times = series["time"];
            Array.ForEach(watched, entry => entry.Times.Add(entry.Limit.FirstPassed(times, series[entry.Limit.Column.Name])));
            BalanceErrors = (
                Math.Max(BalanceErrors.Water, saved[MemberRecord.Balances][0]),
                Math.Max(BalanceErrors.Solutes, saved[MemberRecord.Balances][1])
            );
            Notices.AddRange([
                .. SavedState
                    .Decode(saved[MemberRecord.Notices])
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Except(Notices)
                    .Take(MostNotices - Notices.Count),
            ]);
            foreach ((int index, (double time, NodeField field)) in store.Fields(member).Index())
            {
                withFields += index == 0 ? 1 : 0;
                if (!fields.TryGetValue((time, field.Name), out FieldStatistics? statistics))
                {
                    fields[(time, field.Name)] = statistics = new(
                        field,
                        deck.Ensemble.Limits.FirstOrDefault(limit => limit.Column.Name == field.Name)
                    );
                }

                statistics.Add(field.Values);
            }
        }

        if (withFields < Finished.Count && deck.Model.FieldTimes.Count > 0)
        {
            Notices.Add($"the fields leave out {Finished.Count - withFields} members whose draws change the mesh or the times of the fields");
        }

        Exceedances = [.. watched.Select(entry => new Exceedance(entry.Limit, entry.Times, failures.Count))];
        Statistics =
            Finished.Count == 0
                ? null
                : SeriesStatistics.Of(
                    columns,
                    times,
                    Finished.Select(member => SeriesOf(store.Series(member))),
                    Finished.Count,
                    Exceedances
                );
        Fields = [.. fields.GroupBy(field => field.Key.Item1).Select(stop => (stop.Key, stop.SelectMany(field => field.Value.Fields).ToArray()))];

        int WidthOf(Dictionary<string, double[]> saved) =>
            saved.TryGetValue(MemberRecord.Width, out double[]? width) ? (int)width[0] : all.Length - deck.Model.LateColumnCount;

        double[] SeriesOf(Dictionary<string, double[]> saved) => ResultTable.Resize(saved[MemberRecord.Series], WidthOf(saved), columns.Length);
    }

    /// <summary>The series that every member has.</summary>
    public IReadOnlyList<Column> Columns { get; }

    public int Members { get; }

    public IReadOnlyList<int> Finished { get; }

    /// <summary>Why, by member.</summary>
    public IReadOnlyDictionary<int, string> Failures { get; }

    public List<string> Notices { get; }

    public IEnumerable<string> Warnings =>
        Failures.Count == 0 ? []
        : Finished.Count == 0 ? [$"all {Members} members failed. members.csv has their causes."]
        : [$"{Failures.Count} of {Members} members failed, and the statistics are of the rest. members.csv has their causes."];

    /// <summary>The worst of any member.</summary>
    public (double Water, double Solutes) BalanceErrors { get; }

    public IReadOnlyList<Exceedance> Exceedances { get; }

    /// <summary>Null if no member finished.</summary>
    public ResultTable? Statistics { get; }

    public IReadOnlyList<(double Time, NodeField[] Fields)> Fields { get; }

    /// <summary>The answer to "how likely, and when?", in words.</summary>
    public static string Describe(Exceedance exceedance, UnitSystem units)
    {
        ((Column column, double value, bool isLower), (double lower, double upper)) = (exceedance.Limit, exceedance.Interval);
        return $"{column.Name} {(isLower ? "falls below" : "exceeds")} {units.Show(value, column.Dimension)} in {exceedance.Count} of {exceedance.Times.Count} members: "
            + $"{100 * exceedance.Probability:0.#} %, with a 95 % interval of {100 * lower:0.#} to {100 * upper:0.#} %."
            + (
                exceedance.Count == 0
                    ? ""
                    : $" In those it first does so at {When(0.5)} (median), and in nine of ten from {When(0.05)} to {When(0.95)}."
            );

        string When(double share) => units.Show(exceedance.TimeQuantile(share), Dimension.Time, 3);
    }
}
