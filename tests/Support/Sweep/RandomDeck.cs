namespace Suft3D.Testing.Sweep;

/// <summary>
/// A small seeded deck that combines features: any dimension and cell shape, slopes, boundaries of every kind, wells, fractures, sorption
/// and reactions, and from some seeds on <see cref="RandomContinua"/> and <see cref="RandomFieldwork"/>. One in four runs for ten years, with a single output time.
/// </summary>
internal sealed class RandomDeck
{
    public const int FirstWithContinua = 1000;
    public const int FirstWithFieldwork = 2000;

    /// <summary>The name of a solute that must stay at 1, if there is one.</summary>
    public const string Uniform = "u";

    private const double TenYears = 3652.5;

    /// <summary>Where a seed ends in this digit, a well is a point between nodes. That takes no draw, so the other decks stay as they are.</summary>
    private const int PointWellDigit = 4;

    private readonly Dice dice;
    private readonly RandomGround ground;
    private readonly double depth;
    private readonly double width;
    private readonly double conductivity;
    private readonly double recharge;
    private readonly double end;
    private readonly bool drains;
    private readonly bool isRound;
    private readonly bool slopes;
    private readonly bool isPointWell;

    /// <summary>The time that recharge takes to renew a tenth of the ground's volume (d). Spells of forcing and rates of reaction go by it.</summary>
    private readonly double spell;

    public RandomDeck(int seed)
    {
        dice = new Dice(seed);
        isPointWell = seed % 10 == PointWellDigit;
        Dimension = dice.Count(1, 3);
        depth = dice.Between(2, 30);
        width = Dice.Round(depth * dice.Between(1, 10));
        conductivity = dice.Between(0.05, 20);
        recharge = Dice.Round(conductivity * dice.Between(0.002, 0.1) * depth / width);
        spell = Dice.Round(0.1 * depth / recharge);
        drains = dice.Chance(0.8);
        IsSteady = dice.Chance(0.35);
        isRound = Dimension == 2 && dice.Chance(0.25);
        slopes = Dimension == 3 && dice.Chance(0.5);
        bool isLong = dice.Chance(0.25);
        end = isLong ? TenYears : Dice.Round(spell * dice.Between(1, 6));
        ground = new RandomGround(dice, depth, drains);
        Continua = new RandomContinua(seed, drains, Dimension > 1 && !isRound, IsSteady);
        string[] lines =
        [
            "version: 1",
            "units: {time: d}",
            $"mesh: {Mesh()}",
            "materials:",
            $"  lower: {{{Material("lower")}{(IsSteady ? "" : ", specific_storage: 1e-4")}}}",
            $"  upper: {{where: {{z: [{depth / 2}, {100 * depth}]}}, {Material("upper")}}}",
            Fractures(),
            Continua.Pipes(Place, recharge * Area, depth),
            .. Flow(),
            .. Solutes(),
            $"time: {{end: {end}}}",
            $"output: {{series: {(isLong ? $"{{at: [{end}]}}" : $"{{every: {end / 20}}}")}, fields: none, points: {{p: {Place(0.5, 0.3)}}}}}",
        ];
        string text = string.Join('\n', lines.Where(line => line.Length > 0)) + "\n";
        IEnumerable<string> inlets = ((string[])["top", "out", "pipe", "well", "sinkhole", "spring"]).Where(name => Has($"{name}: {{where") || Has($"{name}: {{a"));
        Text = text.Replace("solutes: {a", $"solutes: {{{Continua.Uniform(inlets, Has("evaporation") || Has("takes_solute: false"))}a", StringComparison.Ordinal);
        if (seed >= FirstWithFieldwork)
        {
            Text += new RandomFieldwork(seed, Text, new(Dimension, depth, width, conductivity, recharge, spell)).Text();
        }

        bool Has(string words) => text.Contains(words, StringComparison.Ordinal);
    }

    public int Dimension { get; }

    public bool IsSteady { get; }

    public RandomContinua Continua { get; }

    public string Text { get; }

    private double Area => Dimension == 1 ? 1 : (Dimension == 2 && !isRound ? width : width * width);

    private string Place(double across, double up) =>
        $"[{(Dimension == 1 ? 0 : across * width):G4}, {(Dimension == 3 ? 0.45 * width : 0):G4}, {up * depth:G4}]";

    private string Material(string name)
    {
        string keys = ground.Material(conductivity, Dimension);
        return keys + Continua.Fissures(name, keys, conductivity, depth, spell);
    }

    private string Fractures()
    {
        string joint = dice.Maybe(Dimension > 1 && !isRound ? 0.3 : 0, $"joint: {ground.Fracture(width, conductivity, slopes)}");
        string all = string.Join(", ", ((string[])[joint, Continua.Fault(width, conductivity)]).Where(fracture => fracture.Length > 0));
        return all.Length > 0 ? $"fractures: {{{all}}}" : "";
    }

    private string Mesh()
    {
        string elements = dice.Pick("hexahedra", "prisms", "tetrahedra");
        if (slopes)
        {
            double crest = Dice.Round(depth + (width * dice.Between(0.01, 0.2)));
            string top = $"{{points: [[0, 0, {crest}], [0, {width}, {crest}], [{width}, 0, {depth}], [{width}, {width}, {depth}]]}}";
            return $"{{layered: {{x: [0, {width}], y: [0, {width}], cell_size: {width / 3.9:G3}, elements: {elements}, "
                + $"layers: {{all: {{top: {top}, cells: {dice.Count(6, 9)}}}}}, bottom: 0}}}}";
        }

        string z = $"z: {{from: 0, to: {depth}, cells: {Dimension switch { 1 => dice.Count(15, 80), 2 => dice.Count(8, 16), _ => dice.Count(6, 8) }}}}";
        string x = $"x: {{from: 0, to: {width}, cells: {(Dimension == 2 ? dice.Count(6, 14) : 4)}, growth: {dice.Pick("1", "1.2")}}}";
        return Dimension switch
        {
            1 => $"{{box: {{{z}}}}}",
            2 => $"{{axisymmetric: {(isRound ? "true" : "false")}, box: {{{x}, {z}, elements: {elements}}}}}",
            _ => $"{{box: {{{x}, y: {{from: 0, to: {width}, cells: 4}}, {z}, elements: {elements}}}}}",
        };
    }

    private IEnumerable<string> Flow()
    {
        double level = Dice.Round(depth * (drains ? dice.Between(0.2, 0.7) : 1.5));
        string rain = IsSteady ? $"{recharge}" : $"{{before: {recharge}, steps: [[0, {recharge * dice.Between(1, 10):G3}], [{spell / 2}, {recharge / 5:G3}], [{spell}, {recharge}]]}}";
        string stage = IsSteady || dice.Chance(0.5) ? $"{level}" : $"{{linear: [[0, {level}], [{spell}, {1.3 * level:G3}], [{2 * spell}, {level}]]}}";
        string weather = $"atmosphere: {{rain: {rain}{dice.Maybe(0.5, $", evaporation: {recharge * dice.Between(0.1, 0.6):G3}")}, max_ponding: {dice.Pick("0", "0.05")}}}";
        string outlet = Dimension > 1 && dice.Chance(0.7) ? "xmax" : "bottom";
        string leakage = $"leakage: {{head: {stage}, leakance: {conductivity / depth * dice.Between(0.3, 10):G3}}}";
        string[] holds = [$"head: {stage}", $"water_level: {stage}", leakage, .. drains ? ["seepage: true"] : Array.Empty<string>()];
        string[] lets = drains && outlet == "bottom" ? ["free_drainage: true", "pressure_head: 0"] : [];
        string hold = dice.Pick([.. holds, .. lets]);
        yield return "flow:";
        yield return $"  mode: {(IsSteady ? "steady" : "transient")}";
        yield return IsSteady ? "" : $"  initial: {dice.Pick("steady", $"{{water_table: {level}}}")}";
        yield return "  boundaries:";
        yield return $"    top: {{where: top, {(drains ? weather : $"flux: {rain}")}}}";
        yield return $"    out: {{where: {outlet}, {hold}}}";
        string swallowed = IsSteady ? $"{recharge * Area / 2:G3}" : $"{{steps: [[0, 0], [{spell / 4:G3}, {2 * recharge * Area:G3}], [{spell}, {recharge * Area / 10:G3}]]}}";
        foreach (string boundary in Continua.PipeBoundaries(swallowed, stage, drains))
        {
            yield return boundary;
        }

        yield return dice.Maybe(
            drains ? 0.15 : 0,
            $"    grass: {{where: {{z: [{0.75 * depth}, {100 * depth}]}}, roots: {{transpiration: {recharge / 5:G3}, feddes: [-0.1, -0.25, -4, -80], takes_solute: {dice.Pick("true", "false")}}}}}"
        );
        yield return dice.Maybe(Dimension > 1 ? 0.15 : 0, $"    pipe: {{along: [{Place(0.2, 0.8)}, {Place(0.45, 0.7)}], rate: {0.03 * recharge * Area:G3}}}");
        string site = $"[{(isRound ? 0 : 0.6 * width):G4}, {(Dimension == 3 ? width / 2 : 0)}]";
        string rate = dice.Pick("0", $"{-recharge * Area * dice.Between(0.05, 0.6):G3}", $"{-recharge * Area * dice.Between(0.05, 0.6):G3}", $"{0.05 * recharge * Area:G3}");
        string radius = $", radius: {dice.Between(0.03, 0.15)}";
        string place = isPointWell ? Place(0.6, 0.23) : $"{site}, screen: [0, {0.4 * depth:G3}]";
        yield return dice.Maybe(Dimension > 1 || isPointWell ? 0.5 : 0, $"wells: {{well: {{at: {place}, rate: {rate}{(rate == "0" ? radius : dice.Maybe(0.6, radius))}}}}}");
    }

    private IEnumerable<string> Solutes()
    {
        double rate = Dice.Round(dice.Between(0.1, 30) / spell);
        string source = dice.Pick(
            "inflow: {top: 1}",
            $"inflow: {{top: {{steps: [[0, 1], [{spell / 3:G3}, 0]]}}}}",
            "fixed: {top: 1}",
            "initial: 1",
            $"initial: {{model: gaussian, at: {Place(0.4, 0.6)}, peak: 1, sigma: [{width / 5}, {width / 5}, {depth / 5}]}}",
            $"releases: [{{at: {Place(0.3, 0.7)}, mass: 1, start: {Math.Min(spell, end) / 4:G3}, duration: {dice.Pick("0", $"{spell / 2}")}}}]"
        );
        string isotherm = dice.Pick(
            $"{{model: linear, kd: {dice.Between(2e-5, 1e-3)}}}",
            $"{{model: retardation, factor: {dice.Between(1.2, 5)}}}",
            $"{{model: freundlich, kd: 2e-4, exponent: {dice.Between(0.5, 1.2)}, reference: 1}}",
            $"{{model: langmuir, capacity: 3e-4, affinity: {dice.Between(0.5, 10)}}}"
        );
        string first = $"{source}{dice.Maybe(0.4, $", sorption: {{{dice.Pick("upper", "lower")}: {isotherm}}}")}{dice.Maybe(0.3, ", diffusion: 1e-4")}{Continua.Density()}";
        string daughter = dice.Pick("", $"sorption: {{lower: {{model: retardation, factor: 2}}}}, ");
        return dice.Pick("alone", "alone", "decay", "parents", "chain", "bimolecular") switch
        {
            "alone" => [$"solutes: {{a: {{{first}}}}}"],
            "decay" => [$"solutes: {{a: {{{first}, decay: {rate}}}}}"],
            "parents" => [$"solutes: {{a: {{{first}, decay: {rate}}}, b: {{{daughter}parents: {{a: 0.8}}, decay: {rate * dice.Between(0.02, 5):G3}}}}}"],
            "chain" =>
            [
                $"solutes: {{a: {{{first}}}, b: {{{daughter}initial: 0}}, c: {{}}}}",
                $"reactions: {{r: {{model: chain, solutes: [a, b, c], rates: [{rate}, {rate * dice.Between(0.02, 5):G3}]}}}}",
            ],
            _ =>
            [
                $"solutes: {{a: {{{first}}}, b: {{initial: 1, inflow: {{out: 1}}}}, c: {{}}}}",
                $"reactions: {{r: {{model: bimolecular, reactants: [a, b], product: c, rate: {rate}}}}}",
            ],
        };
    }
}
