namespace Suft3D.IO.Hydrus;

/// <summary>The blocks of <c>SELECTOR.IN</c>, and its basic information and times.</summary>
internal sealed class Selector
{
    private const int MostMaterials = 1000;
    private const int MostPrintTimes = 100_000;

    private static readonly string[] Titles = ["BASIC", "WATER FLOW", "TIME", "ROOT GROWTH", "HEAT", "SOLUTE", "ROOT WATER"];

    private readonly string path;
    private readonly Dictionary<string, (int Index, string Text)[]> blocks = [];

    public Selector(string folder, Omissions omissions)
    {
        (path, string[] lines) = HydrusBlock.Open(folder, "SELECTOR.IN")
            ?? throw new InputException(new(folder), "it has no SELECTOR.IN. Give a HYDRUS-1D project's folder, which lies beside its .h1d file and has the same name");
        int[] starts = [.. lines.Index().Where(line => line.Item.TrimStart().StartsWith("***", StringComparison.Ordinal)).Select(line => line.Index), lines.Length];
        foreach ((int start, int end) in starts.Zip(starts.Skip(1)).Where(block => !lines[block.First].Contains("END", StringComparison.OrdinalIgnoreCase)))
        {
            string title = Array.Find(Titles, known => lines[start].Contains(known, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(new(path, start + 1), $"Suft3D does not model {InputException.Quote(lines[start].Trim('*', ' '))}, so this project cannot be imported");
            blocks[title] = [.. lines.Index().Take(end).Skip(start + 1)];
        }

        (int Index, string Text)[] basic = Lines(Titles[0]);
        int units = Array.FindIndex(basic, line => line.Text.TrimStart().StartsWith("LUnit", StringComparison.OrdinalIgnoreCase));
        if (units < 0 || units + 3 >= basic.Length)
        {
            throw new InputException(new(path, basic.FirstOrDefault().Index + 1), "its first block has no units; it is not a project of HYDRUS-1D");
        }

        Heading = units > 0 ? basic[units - 1].Text.Trim() : "";
        Units = Array.ConvertAll(basic[(units + 1)..(units + 4)], line => (line.Text.Trim(), new Location(path, line.Index + 1)));
        var block = new HydrusBlock(path, basic[(units + 4)..]);
        Switches = block.Next("the processes");
        ReadOptions(block.Ahead?.IsFlag(0) == true ? block.Next("the options") : null, omissions);
        HydrusLine geometry = block.Next("the number of materials");
        Materials = geometry.Whole(0, 1, MostMaterials);
        if (geometry[2] != 1)
        {
            throw Omissions.Refusal(geometry, "an inclined or horizontal column (CosAlpha)");
        }

        block.RefuseRest();
        HasSolutes = Switches.Flag(1) && !omissions.Leaves("solutes");
        omissions.Meet(Switches.Flag(1) && !HasSolutes, "solutes", "solute transport", Switches);
        omissions.Meet(Switches.Flag(2), "heat", "heat transport", Switches);
        omissions.Meet(Switches.Flag(4), "root-growth", "root growth, without which the roots are those of the profile", Switches);
        omissions.Meet(Switches.Flag(6), "heat", "hydraulic properties that follow the temperature", Switches);
        if (Switches.IsOn(10))
        {
            omissions.Notify("the inverse problem in FIT.IN is not imported, and the deck has the starting values. See 'calibration' in the manual");
        }
    }

    public string Heading { get; }

    /// <summary>Of length, time and mass.</summary>
    public (string Name, Location Where)[] Units { get; }

    public HydrusLine Switches { get; }

    public int Materials { get; }

    /// <summary>Without it, HYDRUS holds the initial heads.</summary>
    public bool IsTransient => Switches.Flag(0);

    public bool HasSolutes { get; }

    public bool HasRoots => Switches.Flag(3);

    public bool HasRecords => Switches.Flag(8);

    public HydrusBlock Block(string title) => new(path, Lines(title));

    /// <summary>The run's period, and its print times.</summary>
    public (double Start, double End, double[] Prints) ReadTimes()
    {
        HydrusBlock block = Block("TIME");
        int count = block.Next("the time steps").Whole(7, 0, MostPrintTimes);
        HydrusLine period = block.Next("the start and end");
        if (block.Ahead?.IsFlag(0) == true)
        {
            block.Next("the options of printing");
        }

        double[] prints = block.Numbers(count, "the last print time");
        return period[1] > period[0] ? (period[0], period[1], prints) : throw period.Error("the run must end after it starts");
    }

    private (int Index, string Text)[] Lines(string title) => blocks.GetValueOrDefault(title) ?? throw new InputException(new(path), $"it has no block of {title} INFORMATION");

    private void ReadOptions(HydrusLine? options, Omissions omissions)
    {
        foreach (int place in Enumerable.Range(0, options?.Count ?? 0).Where(place => options!.IsOn(place) && !options.NameOf(place).StartsWith("lDummy", StringComparison.OrdinalIgnoreCase)))
        {
            (string name, string what) = place switch
            {
                0 => ("snow", "snow"),
                1 when omissions.Leaves("solutes") => default,
                1 => throw Omissions.SoluteRefusal(options!, "HP1's geochemistry as HYDRUS gives it"),
                2 => throw Omissions.Refusal(options!, "evaporation from meteorological data (METEO.IN)"),
                3 => ("vapour", "the flow of vapour"),
                4 => Switches.Flag(1) && Switches.Flag(3) && !omissions.Leaves("solutes") ? ("active-uptake", "the active uptake of solutes by roots") : default,
                5 => default,
                6 => ("irrigation", "triggered irrigation"),
                _ when options!.NameOf(place) == "lPart" => default,
                _ => throw Omissions.Refusal(options, $"the option {InputException.Quote(options.NameOf(place))}"),
            };
            omissions.Meet(name is not null, name!, what, options!);
            if (options!.NameOf(place) == "lPart")
            {
                omissions.Notify("its tracking of particles is only output, and is not imported. See 'particles' in the manual");
            }
        }
    }
}
