using System.Text;

namespace Suft3D.IO.OmMade;

/// <summary>Turns the three input files of OM-MADE (Tinet et al. 2019) into a conduit deck.</summary>
internal sealed class OmMadeImport
{
    /// <summary>Cells are made up to this many times smaller than OM-MADE's, to bring their Péclet number down to 1. With no dispersion they are halved.</summary>
    private const int MostRefinement = 4;

    private const int MostZones = 100,
        MostPlaces = 2000;

    private readonly StringBuilder reaches = new();
    private readonly string[] zones;
    private readonly double[] flows,
        initial;
    private readonly List<double[]> lateralConcentrations = [];
    private readonly double[]? places,
        times;
    private readonly double cellSize,
        length,
        step,
        end;
    private double shortestDispersivity = double.PositiveInfinity;

    private OmMadeImport(OmMadeFile simulation, OmMadeFile parameters)
    {
        int[] counts = parameters.Counts(2, 1, Limits.NamedItems, "the numbers of zones and reaches");
        zones =
            counts[0] <= MostZones
                ? [.. Enumerable.Range(1, counts[0]).Select(zone => $"zone{zone}")]
                : throw parameters.Error($"the limit is {MostZones} zones");
        flows = parameters.Numbers(zones.Length, "the zones' flow rates");

        simulation.Counts(1, 0, 1, "the scheme");
        (cellSize, length) = simulation.Positive(2, "the cell size and the length") is [double dx, double far] ? (dx, far) : default;
        (step, end) =
            simulation.Positive(2, "the time step and the duration") is [double dt, double last] && last / dt <= Limits.SeriesRows
                ? (dt, last)
                : throw simulation.Error($"the limit is {Limits.SeriesRows:N0} steps");
        initial = simulation.Numbers(zones.Length, "the initial concentrations");
        int[] kinds = simulation.Counts(2, 0, 2, "the kinds of output");
        (places, times) = (
            ReadOutputs(simulation, kinds[0], length, MostPlaces, "places"),
            ReadOutputs(simulation, kinds[1], end, Limits.FieldTimes, "times")
        );

        double[] discharges = [.. flows];
        for ((int reach, double start) = (0, 0); reach < counts[1] && start < length * (1 - 1e-9); reach++)
        {
            double[] extent = parameters.Numbers(2, "a reach's start and length");
            double stop =
                Math.Abs(extent[0] - start) > 1e-6 * length || extent[1] == 0
                    ? throw parameters.Error($"a reach must start where the last one ends, at {start}, and have a length")
                : reach == counts[1] - 1 ? length
                : Math.Min(start + extent[1], length);
            ReadReach(parameters, stop - start, discharges);
            start = stop;
        }
    }

    /// <summary>The paths are a folder that holds the three files, an <c>_INPUTFILES.txt</c>, or the simulation, boundary and parameter files.</summary>
    public static string ToDeck(IReadOnlyList<string> paths)
    {
        string[] files = paths switch
        {
            [string folder] when Directory.Exists(folder) => Array.ConvertAll(["simul", "bound", "param"], word => FindIn(folder, word)),
            [string list] => ListedIn(list),
            [_, _, _] => [.. paths],
            _ => throw new InputException(new(paths[0]), "give a folder, an _INPUTFILES.txt, or the simulation, boundary and parameter files"),
        };
        return new OmMadeImport(new OmMadeFile(files[0]), new OmMadeFile(files[2])).Write(new OmMadeFile(files[1]));
    }

    private static string FindIn(string folder, string word) =>
        Directory.GetFiles(folder, "*.txt").Where(path => Path.GetFileName(path).Contains(word, StringComparison.OrdinalIgnoreCase)).ToArray()
            is [string only]
            ? only
            : throw new InputException(
                new(folder),
                $"it must have just one .txt file with '{word}' in its name; or give the simulation, boundary and parameter files"
            );

    /// <summary>The list names a folder on its author's computer, so that folder's last name is also looked for beside the list.</summary>
    private static string[] ListedIn(string path)
    {
        (OmMadeFile list, string beside) = (new OmMadeFile(path), Path.GetDirectoryName(path) ?? "");
        string named = list.Text("the folder").Replace('\\', '/').TrimEnd('/');
        return Array.ConvertAll(["simulation", "boundary", "parameter"], kind =>
            list.Text($"the {kind} file") is var name
            && (
                (string[])[Path.Combine(beside, named, name), Path.Combine(beside, Path.GetFileName(named), name), Path.Combine(beside, name)]
            ).FirstOrDefault(File.Exists)
                is { } found
                ? found
                : throw list.Error($"there is no file {InputException.Quote(name)} in the folder that this list names, or beside it")
        );
    }

    /// <summary>Null stands for all.</summary>
    private static double[]? ReadOutputs(OmMadeFile file, int kind, double last, int most, string what)
    {
        int count = kind == 0 ? 0 : file.Counts(1, 1, most, $"the number of output {what}")[0];
        return kind == 0
            ? null
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k =>
                        kind == 1 ? last * k / Math.Max(count - 1, 1)
                        : file.Numbers(1, $"the output {what}")[0] is var value && value <= last ? value
                        : throw file.Error($"the output {what} must be at most {last}")
                    ),
            ];
    }

    private static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(value => $"{value:G12}"))}]";

    private string ByZone<T>(Func<int, T> value) => $"{{{string.Join(", ", zones.Select((zone, index) => $"{zone}: {value(index)}"))}}}";

    private void ReadReach(OmMadeFile file, double reachLength, double[] discharges)
    {
        reaches.Append($"    - length: {reachLength:G12}\n      zones:\n");
        lateralConcentrations.Add(new double[zones.Length]);
        foreach ((int index, string zone) in zones.Index())
        {
            double[] v = file.Numbers(6, "a zone's area, dispersion, decay, lateral inflow, lateral outflow and lateral concentration");
            double entering = discharges[index];
            discharges[index] += reachLength * (v[3] - v[4]);
            lateralConcentrations[^1][index] =
                v[0] == 0 ? throw file.Error("the area must be above 0")
                : discharges[index] < -1e-12 * entering ? throw file.Error("this lateral outflow empties the zone")
                : v[5];
            shortestDispersivity = Math.Min(
                shortestDispersivity,
                Math.Max(entering, discharges[index]) is > 0 and double most ? v[0] * v[1] / most : double.PositiveInfinity
            );
            string[] keys = ["area", "dispersion", "decay", "lateral_inflow", "lateral_outflow"];
            reaches.Append(
                $"        {zone}: {{{string.Join(", ", keys.Zip(v).Where(key => key.Second > 0).Select(key => $"{key.First}: {key.Second}"))}}}\n"
            );
        }

        (List<double[]> matrix, List<string> pairs) = ([], []);
        foreach ((int row, string zone) in zones.Index())
        {
            matrix.Add(file.Numbers(zones.Length, "a row of the exchange matrix"));
            pairs.AddRange(
                Enumerable
                    .Range(0, row)
                    .Where(other =>
                        matrix[row][other] == matrix[other][row]
                            ? matrix[row][other] > 0
                            : throw file.Error("the exchange matrix must be symmetric, or solute would be made or lost")
                    )
                    .Select(other => $"[{zones[other]}, {zone}, {matrix[row][other]}]")
            );
        }

        reaches.Append(pairs.Count > 0 ? $"      exchange: [{string.Join(", ", pairs)}]\n" : "");
    }

    /// <summary>OM-MADE reads its inlet at the start of each step and holds that value for the step. It is this that sets the mass.</summary>
    private string[] ReadInlets(OmMadeFile file)
    {
        var rows = new List<double[]>();
        for (int count = file.Counts(1, 1, Limits.SeriesRows, "the number of points")[0]; rows.Count < count;)
        {
            double[] row = file.Numbers(1 + zones.Length, "a time and each zone's concentration");
            rows.Add(rows.Count == 0 || row[0] > rows[^1][0] ? row : throw file.Error("times must rise"));
        }

        double[] knots = [.. rows.Select(row => row[0])];
        return
        [
            .. zones.Select(
                (_, zone) =>
                {
                    var curve = new Tracers.BreakthroughCurve(knots, [.. rows.Select(row => row[1 + zone])]);

                    // Rounding the time keeps a sample from falling a hair short of a sharp change.
                    double[] held =
                    [
                        .. Enumerable
                            .Range(0, (int)Math.Ceiling((end / step) - 1e-9))
                            .Select(k => curve.At(Math.Clamp(double.Parse($"{k * step:G14}"), knots[0], knots[^1]))),
                    ];
                    string[] changes =
                    [
                        .. held.Index()
                            .Where(sample => sample.Index == 0 || Math.Abs(sample.Item - held[sample.Index - 1]) > 1e-12 * sample.Item)
                            .Select(sample => List([sample.Index * step, sample.Item])),
                    ];
                    return changes.Length == 1 ? $"{held[0]:G12}" : $"{{steps: [{string.Join(", ", changes)}]}}";
                }
            ),
        ];
    }

    private string Write(OmMadeFile boundary)
    {
        string[] inlets = ReadInlets(boundary);
        double refinement = shortestDispersivity == 0 ? 2 : Math.Clamp(Math.Ceiling((cellSize / shortestDispersivity) - 1e-9), 1, MostRefinement);
        string when =
            times is null ? $"{{every: {step}}}"
            : times.Length > 2 && times.Index().All(time => time.Item == end * time.Index / (times.Length - 1)) ? $"{{every: {times[1]}}}"
            : $"{{at: {List(times)}}}";
        string[] lines =
        [
            "# Imported from OM-MADE. Its inlet is sampled at each of its steps and held, and so it is here.",
            "# A result labelled t is the state at t, where OM-MADE's is the state one step later.",
            "version: 1",
            "# units: {length: m, time: s, mass: kg}   # OM-MADE's files have none. Any consistent set gives the same numbers.",
            "conduit:",
            $"  cell_size: {cellSize / refinement:G6}{(refinement > 1 ? $"   # OM-MADE's {cellSize} is too coarse for the dispersion" : "")}",
            $"  flows: {ByZone(zone => flows[zone])}",
            $"  reaches:\n{reaches}solutes:\n  tracer:",
            initial.Max() > 0 ? $"    initial: {ByZone(zone => initial[zone])}" : "",
            lateralConcentrations.Any(reach => reach.Max() > 0)
                ? $"    lateral_concentration: {ByZone(zone => List(lateralConcentrations.Select(reach => reach[zone])))}"
                : "",
            "    fixed:",
            .. zones.Zip(inlets, (zone, inlet) => $"      {zone}: {inlet}"),
            $"time: {{end: {end}}}\noutput:\n  series: {when}",
            places is null ? $"  fields: {(times is null ? $"{{every: {Math.Max(step, end / 100)}}}" : when)}" : "  points:",
            .. (places ?? []).Select(place => $"    {$"x{place:0.######}".Replace('.', '_')}: {place:G12}").DistinctBy(line => line.Split(':')[0]),
        ];
        return string.Concat(lines.Where(line => line.Length > 0).Select(line => $"{line}\n"));
    }
}
