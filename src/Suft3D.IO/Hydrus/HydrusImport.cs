using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.IO.Units;
using Suft3D.Materials;
using Suft3D.Simulations;
using static Suft3D.IO.Hydrus.DeckText;

namespace Suft3D.IO.Hydrus;

/// <summary>Turns a HYDRUS-1D project into a deck in the project's own units, on its own nodes.</summary>
internal sealed class HydrusImport
{
    private const double SeriesRows = 200;

    /// <summary>Stands for a unit of mass that is none, such as mmol.</summary>
    private const string NominalMass = "g";

    private readonly Omissions omissions;
    private readonly Selector selector;
    private readonly WaterFlow flow;
    private readonly SoilProfile profile;
    private readonly BoundaryRecords? records;
    private readonly SoluteTransport? transport;
    private readonly RootWater? roots;
    private readonly (double Start, double End, double[] Prints) times;
    private readonly string units;

    private HydrusImport(string folder, Omissions omissions)
    {
        this.omissions = omissions;
        selector = new(folder, omissions);
        RefuseModules(folder);
        units = ReadUnits();
        flow = new(selector, omissions);
        times = selector.ReadTimes();
        profile = new(folder, selector.Materials, omissions);
        records = flow.NeedsRecords ? new(folder, times.Start, times.End, omissions) : null;
        transport = selector.HasSolutes ? new(selector, flow.Soils, [.. profile.Materials.Distinct()], omissions) : null;
        int solutes = selector.Switches.Flag(1) ? SoluteTransport.CountIn(selector.Block("SOLUTE").Next("the method")) : 0;
        roots = selector.HasRoots && selector.IsTransient ? new(selector, profile, solutes, omissions) : null;
        if (selector.HasRoots && !selector.IsTransient)
        {
            throw Omissions.Refusal(selector.Switches, "root uptake under heads that are held");
        }

        omissions.Check();
    }

    private double Duration => records?.End ?? (times.End - times.Start);

    public static string NameOf(int material) => $"soil{material + 1}";

    /// <param name="path">The project's folder, or its <c>.h1d</c> file.</param>
    /// <param name="leftOut">Some of <see cref="Omissions.Names"/>.</param>
    public static (string Deck, IReadOnlyList<string> Notices) ToDeck(string path, IReadOnlyCollection<string> leftOut)
    {
        if (leftOut.FirstOrDefault(name => !Omissions.Names.Contains(name)) is { } unknown)
        {
            throw new InputException(new("--leave-out"), $"there is no process {InputException.Quote(unknown)}. {InputException.Suggest(unknown, Omissions.Names)}");
        }

        string folder = path.EndsWith(".h1d", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path) ? path[..^".h1d".Length] : path;
        var omissions = new Omissions(leftOut);
        var self = new HydrusImport(Directory.Exists(folder) ? folder : throw new InputException(new(folder), "no such folder"), omissions);
        string body = string.Join('\n', self.Lines(folder));
        string deck = $"# Imported from a HYDRUS-1D project.\n{string.Concat(omissions.Notices.Select(notice => $"# Notice: {notice}.\n"))}{body}\n";
        Read(deck, folder);
        return (deck, omissions.Notices);
    }

    /// <summary>Every check of a deck holds for the project too.</summary>
    private static Deck Read(string deck, string folder)
    {
        try
        {
            return DeckReader.Read(DeckSource.Parse(deck, "deck"));
        }
        catch (InputException error)
        {
            throw new InputException(new(folder), $"its values make no valid deck: {error.Message.Split(": ", 2)[^1]}");
        }
    }

    private void RefuseModules(string folder)
    {
        if (selector.HasSolutes && HydrusBlock.Open(folder, "HYDRUS1D.DAT") is var (path, lines) && Array.FindIndex(lines, line => line.Trim().Equals("Unsatchem=1", StringComparison.OrdinalIgnoreCase)) is >= 0 and int index)
        {
            throw Omissions.SoluteRefusal(new(new(path, index + 1), "", []), "the major ions of UNSATCHEM");
        }
    }

    private string ReadUnits()
    {
        (string length, Location lengthAt) = selector.Units[0];
        (string time, Location timeAt) = selector.Units[1];
        string mass = selector.Units[2].Name;
        bool isMass = Unit.Parse(mass)?.Dimension == Dimension.Mass && mass.All(char.IsLetter);
        if (!isMass && selector.HasSolutes)
        {
            omissions.Notify($"its unit of solute, {InputException.Quote(mass)}, is written as {NominalMass}, and every number is unchanged");
        }

        string shortTime = time.ToLowerInvariant() switch
        {
            "sec" or "seconds" or "s" => "s",
            "min" or "minutes" => "min",
            "hours" => "h",
            "days" => "d",
            "years" => "yr",
            _ => throw new InputException(timeAt, $"{InputException.Quote(time)} is none of HYDRUS's units of time"),
        };
        return length is "mm" or "cm" or "m"
            ? $"units: {{length: {length}, time: {shortTime}, mass: {(isMass ? mass : NominalMass)}}}"
            : throw new InputException(lengthAt, $"{InputException.Quote(length)} is none of HYDRUS's units of length");
    }

    private List<string> Lines(string folder)
    {
        if (times.Start != 0)
        {
            omissions.Notify($"a deck starts at time 0, so every time is {Number(times.Start)} less than in the project");
        }

        List<string> lines = ["version: 1", $"title: {Json.Quote(selector.Heading)}", units, $"mesh: {{box: {{z: {Axis()}}}}}", .. Materials(transport)];
        lines.AddRange(flow.Lines(profile, records, (material, content) => HeadOf(material, content, folder)));
        lines.AddRange(roots?.HasRoots == true ? roots.Lines(flow.Transpiration(records), flow.Soils.MatrixHasHeads) : []);
        lines.AddRange(transport?.Lines(profile, selector.HasRecords ? records : null, roots, times.Start, flow.BottomMayFeed) ?? []);
        lines.Add($"time: {{end: {Number(Duration)}}}");
        lines.AddRange(Output());
        return lines;
    }

    /// <summary>Its nodes, and one more halfway between two materials, where HYDRUS has their contact.</summary>
    private string Axis()
    {
        double[] levels = [.. profile.Levels.Union(profile.Runs(profile.Materials).Select(run => run.Foot)).Order()];
        double step = (levels[^1] - levels[0]) / (levels.Length - 1);
        bool isEven = levels.Select((level, node) => Math.Abs(level - levels[0] - (node * step))).Max() < 1e-6 * step;
        return isEven ? $"{{from: {Number(levels[0])}, to: {Number(levels[^1])}, cells: {levels.Length - 1}}}" : List(levels);
    }

    private IEnumerable<string> Materials(SoluteTransport? solutes)
    {
        yield return "materials:";
        foreach (IGrouping<int, (int Value, double Top, double Foot)> material in profile.Runs(profile.Materials).GroupBy(run => run.Value))
        {
            (List<string> own, List<string> fissures) = flow.Soils.KeysOf(material.Key);
            solutes?.AddKeys(material.Key, own, fissures);
            string[] spans = [.. material.Select(run => List([run.Foot, run.Top]))];
            yield return $"  {NameOf(material.Key)}:";
            yield return $"    where: {{z: {(spans.Length == 1 ? spans[0] : List(spans))}}}";
            foreach (string key in own.Concat(fissures.Count > 0 ? ["fissures:", .. fissures.Select(key => $"  {key}")] : []))
            {
                yield return $"    {key}";
            }
        }
    }

    /// <summary>Reads the materials alone, to turn a held water content into a head.</summary>
    private double HeadOf(int material, double content, string folder)
    {
        string[] bare = ["version: 1", units, $"mesh: {{box: {{z: {Axis()}}}}}", .. Materials(null), "flow: {mode: transient, initial: {pressure_head: 0}}", "time: {end: 1}"];
        Deck deck = Read(string.Join('\n', bare), folder);
        Material soil = ((GroundModel)deck.Model).Materials.Last(own => own.Name.Split('.')[0] == NameOf(material));
        double drainable = content - soil.Retention.ResidualWater;
        return drainable >= soil.Retention.Range ? 0
            : drainable > 0 ? soil.Table.HeadAtDrainable(drainable) / deck.Units.Size(Dimension.Length)
            : throw new InputException(new(folder), $"a water content of {content} is held at an end of the profile, which is not above theta_r");
    }

    private IEnumerable<string> Output()
    {
        double[] prints = [.. times.Prints.Select(time => time - times.Start).Where(time => time > 0 && time < Duration).Append(Duration).Distinct().Order()];
        double every = Maps.Contours.RoundUp(Duration / SeriesRows);
        bool holdsPrints = prints.SkipLast(1).All(time => Math.Abs(Math.IEEERemainder(time, every)) < 1e-9 * every);
        IEnumerable<string> rows = Schedule.Spaced(every, Duration).Concat(prints).Order().Select(Number).Distinct();
        return
        [
            "output:",
            $"  series: {(holdsPrints ? $"{{every: {Number(every)}}}" : $"{{at: {List(rows)}}}")}",
            $"  profiles: {{column: {{times: {{at: {List(prints.Prepend(0))}}}}}}}",
            .. profile.Observed.Length > 0 ? [$"  points: {{{string.Join(", ", profile.Observed.Select(node => $"node{node + 1}: [{Number(profile.Levels[node])}]"))}}}"] : Array.Empty<string>(),
        ];
    }
}
