namespace Suft3D.IO.Hydrus;

/// <summary>The records of <c>ATMOSPH.IN</c>. Each holds from the time of the one before it up to its own.</summary>
internal sealed class BoundaryRecords
{
    /// <summary>The places of values in a record. Each solute then has a concentration for the top and one for the bottom.</summary>
    public const int Rain = 1;
    public const int DriestHead = 4;
    public const int BottomFlux = 5;
    public const int BottomHead = 6;
    public const int TopHead = 7;
    public const int FirstConcentration = 11;

    private const int SoilRate = 2;
    private const int RootRate = 3;
    private const int MostRecords = 200_000;

    /// <summary>HYDRUS takes no lower extinction of light in the canopy.</summary>
    private const double LeastExtinction = 0.1;

    private readonly (double From, HydrusLine Line)[] records;

    /// <summary>Set if the records give evapotranspiration and a leaf area index, in place of its two parts.</summary>
    private readonly double? extinction;

    public BoundaryRecords(string folder, double start, double end, Omissions omissions)
    {
        var file = HydrusBlock.Of(folder, "ATMOSPH.IN");
        int count = file.Next("the number of records").Whole(0, 1, MostRecords);
        int cycles = 1;
        if (file.Ahead?.IsFlag(0) == true)
        {
            HydrusLine options = file.Next("the options");
            omissions.Meet(options.IsOn(0) || options.IsOn(1), "daily-variation", "the variation of rain and evaporation within each day", options);
            omissions.Meet(options.IsOn(4), "interception", "interception by the canopy", options);
            if (Enumerable.Range(5, Math.Max(options.Count - 5, 0)).FirstOrDefault(place => options.IsOn(place) && options.NameOf(place) != "lDummy") is > 0 and int unknown)
            {
                throw Omissions.Refusal(options, $"the option {InputException.Quote(options.NameOf(unknown))}");
            }

            extinction = options.IsOn(2) ? Math.Max(file.Next("the extinction coefficient")[0], LeastExtinction) : null;
            cycles = options.IsOn(3) ? file.Next("the number of cycles").Whole(0, 1, MostRecords / count) : 1;
            file.SkipTo(options.IsOn(4) ? "hCritS" : "");
        }

        MostPonding = file.Next("the highest head at the surface")[0];
        HydrusLine[] lines = file.Next(count, "the last record");
        if (lines.Skip(1).Where((line, before) => line[0] <= lines[before][0]).FirstOrDefault() is { } early)
        {
            throw early.Error("times must rise");
        }

        double period = lines[^1][0] - start;
        (double Until, HydrusLine Line)[] all = [.. from cycle in Enumerable.Range(0, cycles) from line in lines where line[0] > start select (line[0] - start + (cycle * period), line)];
        End = Math.Min(end - start, all.Length > 0 ? all[^1].Until : throw lines[^1].Error("the records end before the run starts"));
        records = [.. all.Select((record, index) => (From: index > 0 ? all[index - 1].Until : 0, record.Line)).Where(record => record.From < End)];
        if (End < end - start)
        {
            omissions.Notify("the records of ATMOSPH.IN end before the run does, so it ends with them, as in HYDRUS");
        }
    }

    public double MostPonding { get; }

    /// <summary>From the start of the run.</summary>
    public double End { get; }

    public IEnumerable<HydrusLine> Lines => records.Select(record => record.Line);

    public string Steps(Func<HydrusLine, double> valueIn) => DeckText.Steps(Array.ConvertAll(records, record => (record.From, valueIn(record.Line))));

    /// <summary>By Beer's law, if there is a leaf area index.</summary>
    public double Transpiration(HydrusLine record) =>
        extinction is { } factor ? Math.Abs(record[SoilRate]) * (1 - Math.Exp(-factor * Math.Max(record[RootRate], 0))) : Math.Abs(record[RootRate]);

    public double Evaporation(HydrusLine record) => Math.Abs(record[SoilRate]) - (extinction is null ? 0 : Transpiration(record));
}
