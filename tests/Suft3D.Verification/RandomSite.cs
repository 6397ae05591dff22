using Suft3D.Materials;

namespace Suft3D.Verification;

/// <summary>Seeded decks: any soils in any order, wet or very dry, under storms and droughts.</summary>
internal sealed class RandomSite(int seed)
{
    private readonly Random random = new(seed);

    public static string Column(int seed) => new RandomSite(seed).Deck(isColumn: true);

    public static string Block(int seed) => new RandomSite(seed).Deck(isColumn: false);

    /// <summary>Settings that give a block thick, sloping cells, a tilted tensor and an idle bore that exists for a time.</summary>
    public static string[] Hillside(int seed) => new RandomSite(seed).HillsideSettings();

    private string[] HillsideSettings()
    {
        double depth = Between(1, 6);
        double spell = Between(0.1, 10);
        double crest = depth + (6 * Between(0.02, 0.5));
        string layer = $"{{top: {{points: [[0, 0, {depth}], [0, 6, {depth}], [6, 0, {crest}], [6, 6, {crest}]]}}, cells: {random.Next(6, 10)}}}";
        string elements = Pick("hexahedra", "prisms", "tetrahedra");
        double conductivity = Between(0.01, 10);
        double tilt = conductivity * Between(0.01, 0.4);
        return
        [
            $"mesh={{layered: {{x: [0, 6], y: [0, 6], cell_size: 1.5, elements: {elements}, layers: {{ground: {layer}}}, bottom: 0}}}}",
            "materials.layer0.where=null",
            $"materials.layer0.conductivity=[[{conductivity}, 0, {tilt}], [0, {conductivity}, 0], [{tilt}, 0, {conductivity / 2}]]",
            $"wells.monitor={{at: [2, 4], screen: [0, {depth / 2}], rate: 0, radius: {Between(0.02, 0.5)}, drilled: {spell / 2}, sealed: {3 * spell}}}",
        ];
    }

    private double Between(double low, double high) => double.Parse($"{low * Math.Pow(high / low, random.NextDouble()):G3}");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Deck(bool isColumn)
    {
        double depth = Between(1, isColumn ? 20 : 6),
            spell = Between(0.1, 10);
        string plan = isColumn ? "" : $"x: &side {{from: 0, to: 6, cells: 6}}, y: *side, elements: {Pick("hexahedra", "prisms", "tetrahedra")}, ";
        string evaporation = Pick("", $", evaporation: {Between(0.001, 0.02)}"),
            spells = string.Join(", ", Enumerable.Range(0, 4).Select(k => $"[{k * spell}, {(k % 2 == 0 ? Between(0.003, 3) : 0)}]"));
        return $$"""
            version: 1
            units: {time: d}
            mesh: {box: { {{plan}}z: {from: 0, to: {{depth}}, cells: {{(isColumn ? random.Next(20, 120) : 12)}} } } }
            materials:
            {{string.Join('\n', Enumerable.Range(0, random.Next(2, 6)).Select(layer => Layer(layer, depth, isColumn)))}}
            flow:
              mode: transient
              initial: {{Pick($"{{pressure_head: -{Between(0.1, 100)}}}", $"{{water_table: {depth * Between(0.05, 0.95)}}}")}}
              boundaries:
                surface: {where: top, atmosphere: {rain: {steps: [{{spells}}]}{{evaporation}}, max_ponding: {{Pick("0", "0.01", "0.3")}} } }
                base: {where: {{(isColumn ? "bottom" : Pick("bottom", "[bottom, xmin]"))}}, {{Pick(
                "free_drainage: true",
                "seepage: true",
                "flux: 0",
                $"water_level: {{linear: [[0, 0], [{4 * spell}, {depth / 2}]]}}"
            )}} }
            {{(isColumn ? "" : $"wells: {{pump: {{at: [4, 3], screen: [0, {depth / 2}], rate: -{Between(0.01, 10)}, radius: 0.05}}}}")}}
            solutes: {salt: {inflow: {surface: {steps: [[0, 1], [{{spell}}, 0]]} } } }
            time: {end: {{4 * spell}} }
            output: {series: {every: {{spell}} }, fields: none}
            """;
    }

    /// <summary>Each layer covers a sixth less of the depth than the one before. In a block, every other one is a lens.</summary>
    private string Layer(int layer, double depth, bool isColumn)
    {
        string partition = Pick(
            "",
            ", partition: {model: fraction, ratio: 0.5, exchange: 0.1}",
            ", partition: {model: dynamic, ratio: 0.02, exchange: 0.01}",
            ", partition: {model: constant, mobile: 0.05, immobile: 0.1, exchange: 1}"
        );
        string where = $"z: [0, {depth * (1 - (layer / 6.0))}]{(isColumn || layer % 2 == 0 ? "" : ", x: [0, 4]")}";
        return $"  layer{layer}: {{where: {{{where}}}, preset: {Presets.All[random.Next(Presets.All.Count)].Name}, specific_storage: {Pick("0", "1e-5")}, dispersivity: {{longitudinal: {Between(0.005, 0.5)}, transverse: 0.005}}{partition}}}";
    }
}
