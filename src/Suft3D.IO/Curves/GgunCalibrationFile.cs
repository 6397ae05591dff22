using System.Globalization;
using System.Text.RegularExpressions;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>
/// The CALIBRAT.DAT of a GGUN fluorometer. Lines of dashes part its blocks. Those with a name and the lines L1 to L4 give the lamps' mV in water,
/// in each dye and at some turbidities. Later ones give each dye's response in turn: log₁₀ of g/mL, and mV on its strongest lamp.
/// </summary>
internal sealed partial class GgunCalibrationFile
{
    private const int TurbidityLamp = 3;
    private const double PpbInGramPerMillilitre = 1e9;

    private static readonly string[] LampColumns = ["Tracer 1", "Tracer 2", "Tracer 3", "Turbidity"];

    private readonly string path;
    private readonly List<(string Name, double[] Millivolts)> solutions = [];
    private readonly List<(double Concentration, double Millivolts)[]> responses = [];

    public GgunCalibrationFile(string text, string path)
    {
        this.path = path;
        foreach (string block in Dashes().Split(text.ReplaceLineEndings("\n")))
        {
            Match[] lamps = [.. Lamp().Matches(block).Cast<Match>()];
            Match[] points = [.. ResponsePoint().Matches(block).Cast<Match>()];
            if (lamps.Length == LampColumns.Length)
            {
                solutions.Add((block.Trim().Split('\n')[0].Trim(), Array.ConvertAll(lamps, lamp => Number(lamp.Groups["mV"]))));
            }
            else if (points.Length > 0)
            {
                responses.Add(Array.ConvertAll(points, point => (PpbInGramPerMillilitre * Math.Pow(10, Number(point.Groups["log"])), Number(point.Groups["mV"]))));
            }
        }
    }

    public static bool LooksLikeOne(string text) => Dashes().IsMatch(text) && Lamp().Count(text) >= 2 * LampColumns.Length;

    public SignalCalibration Read(RawRecord record, DyeChoice choice)
    {
        (string Name, double[] Millivolts)[] turbid = [.. solutions.Skip(1).Where(solution => solution.Name.Contains("NTU", StringComparison.OrdinalIgnoreCase))];
        (string Name, double[] Millivolts)[] dyes = [.. solutions.Skip(1).Except(turbid)];
        if (dyes.Length == 0 || responses.Count != dyes.Length)
        {
            throw new InputException(new(path), $"it has the lamps' readings for {dyes.Length} dyes and a response table for {responses.Count}; give a table of standards in its place");
        }

        double[] water = solutions[0].Millivolts;
        int[] present = choice.Among(Array.ConvertAll(dyes, dye => dye.Name));
        IEnumerable<double[]> turbidity = turbid.Skip(turbid.Length / 2).Take(1).Select(solution => solution.Millivolts);
        double[][] net = [.. present.Select(dye => dyes[dye].Millivolts).Concat(turbidity).Select(read => read.Zip(water, (total, blank) => total - blank).ToArray())];

        // Each is read on its own strongest lamp, unless two share one.
        int[] strongest = [.. net.Select((read, k) => k < present.Length ? Array.IndexOf(read, read[..TurbidityLamp].Max()) : TurbidityLamp).Distinct()];
        int[] lamps = strongest.Length == net.Length ? strongest : [.. strongest.Union(Enumerable.Range(0, LampColumns.Length))];
        var mixture = new DyeMixture(OnLamps(water), Array.ConvertAll(net, OnLamps));
        var response = new StandardCurve(responses[present[0]].Select(point => (point.Concentration, point.Millivolts - water[lamps[0]])).Append((0, 0)));
        int[] columns = Array.ConvertAll(OnLamps(LampColumns), record.Table.Find);
        if (record.UnitOf(columns[0]) is { } unit and not "mV")
        {
            throw new InputException(record.Table.Header, $"the signals are in {InputException.Quote(unit)}, and a GGUN calibration takes mV");
        }

        string method = $"a GGUN calibration of {string.Join(", ", present.Select(dye => dyes[dye].Name))}{(turbid.Length > 0 ? " and turbidity" : "")}";
        return new(dyes[present[0]].Name, "ppb", columns, read => response.At(net[0][lamps[0]] * mixture.AmountOf(0, read)), method) { Strongest = response.Strongest };

        T[] OnLamps<T>(T[] all) => Array.ConvertAll(lamps, lamp => all[lamp]);
    }

    private static double Number(Group group) => double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^[ \t]*-{8,}.*$", RegexOptions.Multiline)]
    private static partial Regex Dashes();

    [GeneratedRegex(@"^[ \t]*L[1-4][ \t:=]+(?<mV>-?[0-9]+(?:[.,][0-9]*)?)", RegexOptions.Multiline)]
    private static partial Regex Lamp();

    [GeneratedRegex(@"^[ \t]*(?<log>-[0-9]{1,2}(?:[.,][0-9]*)?)[ \t]+(?<mV>[0-9]+(?:[.,][0-9]*)?)", RegexOptions.Multiline)]
    private static partial Regex ResponsePoint();
}
