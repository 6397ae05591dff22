using Suft3D.Capture;
using Suft3D.Simulations;

namespace Suft3D.Ensembles;

/// <summary>What an ensemble's saved members add up to. They are read in the order of their numbers, so the order in which they ended leaves no trace.</summary>
internal sealed class EnsembleResult
{
    private const int MostNotices = 12;

    private readonly Model model;
    private readonly IMemberStore store;
    private readonly Column[] allColumns;

    /// <param name="model">The one that the members are variants of.</param>
    /// <param name="limits">To be watched.</param>
    /// <param name="notices">Those of the model itself.</param>
    /// <param name="store">It holds every member that has not failed.</param>
    /// <param name="members">How many there are.</param>
    /// <param name="failures">Why, by member.</param>
    public EnsembleResult(Model model, IReadOnlyList<Limit> limits, IEnumerable<string> notices, IMemberStore store, int members, IReadOnlyDictionary<int, string> failures)
    {
        this.model = model;
        this.store = store;
        Members = members;
        Failures = failures;
        Finished = [.. Enumerable.Range(1, members).Where(member => !failures.ContainsKey(member))];
        Notices = [.. notices.Take(MostNotices / 2)];
        allColumns = [new("time", Dimension.Time), .. model.Columns];
        Column[] columns = allColumns[..SurveyMembers()];
        Columns = columns[1..];
        (double[] times, Exceedances) = FindExceedances(columns, limits);
        Statistics =
            Finished.Count == 0 ? null : SeriesStatistics.Of(columns, times, Finished.Select(member => SeriesOf(member, columns)), Finished.Count, Exceedances);
        Fields = AverageFields(limits);
        Notices.AddRange(model.ProfileTimes.Any() ? ["an ensemble has no statistics of output.profiles. Give points at the depths that matter"] : []);
        IEnumerable<CaptureZone> zones = (model as GroundModel)?.CaptureZones ?? [];
        Chances = [.. zones.Select(zone => new CaptureChance(zone.Name, [.. Finished.Select(member => store.Series(member)[MemberRecord.ZoneName(zone)])]))];
    }

    /// <summary>The series that every member has.</summary>
    public IReadOnlyList<Column> Columns { get; }

    public int Members { get; }

    public IReadOnlyList<int> Finished { get; }

    /// <summary>Why, by member.</summary>
    public IReadOnlyDictionary<int, string> Failures { get; }

    public List<string> Notices { get; }

    /// <summary>Of what the members were drawn from.</summary>
    public IReadOnlyList<string> PosteriorWarnings { get; init; } = [];

    public IEnumerable<string> Warnings =>
        Failures.Count == 0 ? PosteriorWarnings
        : Finished.Count == 0 ? [$"all {Members} members failed. members.csv has their causes."]
        : [$"{Failures.Count} of {Members} members failed, and the statistics are of the rest. members.csv has their causes.", .. PosteriorWarnings];

    /// <summary>The worst of any member.</summary>
    public (double Water, double Solutes) BalanceErrors { get; private set; }

    public IReadOnlyList<Exceedance> Exceedances { get; }

    /// <summary>Null if no member finished.</summary>
    public ResultTable? Statistics { get; }

    public IReadOnlyList<(double Time, NodeField[] Fields)> Fields { get; }

    /// <summary>By capture zone.</summary>
    public IReadOnlyList<CaptureChance> Chances { get; }

    /// <summary>Gathers the members' balances and notices, and returns the number of columns that they all have.</summary>
    private int SurveyMembers()
    {
        int width = allColumns.Length;
        foreach (int member in Finished)
        {
            Dictionary<string, double[]> saved = store.Series(member);
            double[] balances = saved[MemberRecord.Balances];
            string[] said = SavedState.Decode(saved[MemberRecord.Notices]).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            width = Math.Min(width, WidthOf(saved));
            BalanceErrors = (Math.Max(BalanceErrors.Water, balances[0]), Math.Max(BalanceErrors.Solutes, balances[1]));
            Notices.AddRange([.. said.Except(Notices).Take(MostNotices - Notices.Count)]);
        }

        if (width < allColumns.Length)
        {
            string missing = string.Join(", ", allColumns[width..].Select(column => column.Name));
            Notices.Add($"members saved by an earlier release have no {missing}, so those have no statistics");
        }

        return width;
    }

    private (double[] Times, Exceedance[] Exceedances) FindExceedances(Column[] columns, IReadOnlyList<Limit> limits)
    {
        Limit[] watched = [.. limits.Where(limit => columns.Contains(limit.Column))];
        List<double?>[] passings = Array.ConvertAll(watched, _ => new List<double?>());
        double[] times = [];
        foreach (int member in watched.Length > 0 ? Finished : Finished.Take(1))
        {
            var series = new ResultTable(columns);
            series.Values.AddRange(SeriesOf(member, columns));
            times = series["time"];
            foreach ((Limit limit, List<double?> passed) in watched.Zip(passings))
            {
                passed.Add(limit.FirstPassed(times, series[limit.Column.Name]));
            }
        }

        return (times, [.. watched.Zip(passings, (limit, passed) => new Exceedance(limit, passed, Failures.Count))]);
    }

    private (double Time, NodeField[] Fields)[] AverageFields(IReadOnlyList<Limit> limits)
    {
        OrderedDictionary<(double Time, string Name), FieldStatistics> fields = [];
        int without = 0;
        foreach (int member in Finished)
        {
            Dictionary<string, double[]> saved = store.Fields(member);
            without += saved.Count == 0 ? 1 : 0;
            foreach ((double time, NodeField field) in MemberRecord.Fields(saved).Select(kept => (kept.Time, MemberRecord.Complete(kept.Field, model))))
            {
                if (!fields.ContainsKey((time, field.Name)))
                {
                    fields[(time, field.Name)] = new(field, limits.FirstOrDefault(limit => limit.Column.Name == field.Name));
                }

                fields[(time, field.Name)].Add(field.Values);
            }
        }

        if (without > 0 && model.FieldTimes.Count > 0)
        {
            Notices.Add($"the fields leave out {without} members whose draws change the mesh or the times of the fields");
        }

        return [.. fields.GroupBy(field => field.Key.Time).Select(stop => (stop.Key, stop.SelectMany(field => field.Value.Fields).ToArray()))];
    }

    private int WidthOf(Dictionary<string, double[]> saved) =>
        saved.TryGetValue(MemberRecord.Width, out double[]? width) ? (int)width[0] : allColumns.Length - model.LateColumnCount;

    private double[] SeriesOf(int member, Column[] columns)
    {
        Dictionary<string, double[]> saved = store.Series(member);
        return ResultTable.Resize(saved[MemberRecord.Series], WidthOf(saved), columns.Length);
    }
}
