namespace Suft3D.Testing.Sweep;

/// <summary>
/// What a consultant adds to a <see cref="RandomDeck"/>: a mesh from a map, rivers, ratings, loading, soil chemistry, profiles and capture zones.
/// They are the deck's `set`, in metres and days, and have dice of their own.
/// </summary>
/// <param name="seed">That of the deck.</param>
/// <param name="deck">Its text so far.</param>
/// <param name="scales">Its sizes.</param>
internal sealed class RandomFieldwork(int seed, string deck, RandomFieldwork.Scales scales)
{
    private readonly Dice dice = new(int.MaxValue - (104729 * (seed % 20000)));

    /// <summary>Lengths (m), rates (m/d) and the time over which things change (d).</summary>
    public sealed record Scales(int Dimension, double Depth, double Width, double Conductivity, double Recharge, double Spell);

    public string Text() => $"set:\n{string.Concat(Mesh().Concat(Flow()).Concat(Solute()).Concat(Output()).Where(line => line.Length > 0).Select(line => $"  {line}\n"))}";

    private bool Has(string words) => deck.Contains(words, StringComparison.Ordinal);

    /// <summary>The square loses a corner, and a cover thins to nothing down the slope.</summary>
    private IEnumerable<string> Mesh()
    {
        if (!Has("layered:") || Has("fractures:"))
        {
            yield break;
        }

        double width = scales.Width;
        double depth = scales.Depth;
        double cut = Dice.Round(0.08 * width);
        yield return "mesh.layered.x: null";
        yield return "mesh.layered.y: null";
        yield return "mesh.layered.elements: null";
        yield return $"mesh.layered.boundary: {{polygon: [[{cut}, 0], [{width}, 0], [{width}, {width}], [0, {width}], [0, {cut}]]}}";
        yield return "mesh.layered.layers.all.cells: 2";
        yield return $"mesh.layered.layers.rock: {{top: {{points: [[0, 0, {0.7 * depth:G3}], [0, {width}, {0.8 * depth:G3}], [{width}, 0, {1.5 * depth:G3}], [{width}, {width}, {1.6 * depth:G3}]]}}, cells: 6}}";
        yield return Has("where: xmax") ? $"flow.boundaries.out.where: {{line: [[{width}, 0], [{width}, {width}]]}}" : "";
    }

    private IEnumerable<string> Flow()
    {
        double width = scales.Width;
        double depth = scales.Depth;
        bool drains = Has("atmosphere");
        bool keepsUniform = Has($"{{{RandomDeck.Uniform}: ");
        if (scales.Dimension == 3 && dice.Chance(0.6))
        {
            double stage = depth * (drains ? dice.Between(0.3, 0.8) : 1.5);
            yield return $"flow.boundaries.river: {{river: {{line: [[{0.2 * width:G3}, {0.9 * width:G3}], [{0.55 * width:G3}, {0.75 * width:G3}], [{0.9 * width:G3}, {0.85 * width:G3}]], "
                + $"stage: [{stage:G3}, {0.95 * stage:G3}], width: {width / 50:G3}, leakance: {scales.Conductivity / depth * dice.Between(0.3, 30):G3}, depth: {dice.Pick("0", $"{depth / 20:G3}")}}}}}";
            yield return keepsUniform ? $"solutes.{RandomDeck.Uniform}.inflow.river: 1" : "";
        }

        if (scales.Dimension == 3 && dice.Chance(0.5))
        {
            yield return $"flow.boundaries.farm: {{where: {{polygon: [[{0.13 * width:G3}, {0.2 * width:G3}], [{0.7 * width:G3}, {0.1 * width:G3}], [{0.4 * width:G3}, {0.66 * width:G3}]]}}, recharge: {scales.Recharge / 2:G3}}}";
            yield return keepsUniform ? $"solutes.{RandomDeck.Uniform}.inflow.farm: 1" : "";
        }

        yield return dice.Maybe(
            Has("out: {where: xmax") ? 0.4 : 0,
            $"flow.boundaries.deep: {{where: bottom, rating: {{model: exponential, flux: {scales.Recharge / 3:G3}, level: {depth}, length: {depth / 4:G3}}}}}"
        );
        if (Has("grass:"))
        {
            yield return "flow.boundaries.grass.where: top";
            yield return $"flow.boundaries.grass.roots.density: {{depths: [[0, 1], [{depth / 4:G3}, 0]]}}";
            yield return "flow.boundaries.grass.roots.low_demand: {h3: -10}";
        }
    }

    private IEnumerable<string> Solute()
    {
        double rate = dice.Between(0.1, 30) / scales.Spell;
        yield return dice.Maybe(Has("fixed:") || Has("density_slope") ? 0 : 0.5, $"solutes.a.loading: {{top: {{steps: [[0, {scales.Recharge}], [{scales.Spell / 2:G3}, 0]]}}}}");
        yield return dice.Maybe(Has("fixed:") ? 0 : 0.3, $"solutes.a.initial: {{model: profile, depths: [[0, 0], [{scales.Depth / 3:G3}, 1], [{scales.Depth / 3:G3}, 0.2]]}}");
        if (!Has("reactions:") && dice.Chance(0.6))
        {
            yield return $"solutes.a.sorption: {{{dice.Pick("upper", "lower")}: {{model: linear, kd: {dice.Between(2e-5, 1e-3)}, kinetic: {{rate: {rate:G3}, share: {dice.Between(0.2, 1)}}}}}}}";
            yield return dice.Maybe(0.5, $"solutes.a.sorbed_decay: {rate / 5:G3}");
        }

        if (dice.Chance(0.4))
        {
            yield return "solutes.a.diffusion: 1e-4";
            yield return "materials.upper.tortuosity: millington-quirk";
        }

        yield return dice.Maybe(scales.Dimension == 3 ? 0.5 : 0, $"materials.lower.dispersivity.vertical: {scales.Depth * dice.Between(1e-4, 0.003):G3}");
    }

    private IEnumerable<string> Output()
    {
        string place = scales.Dimension == 1 ? "" : $"at: [{0.37 * scales.Width:G3}, {(scales.Dimension == 3 ? 0.6 * scales.Width : 0):G3}]";
        yield return $"output.profiles: {{core: {{{place}}}}}";
        yield return $"output.observation_wells: {{hole: {{screen: [0, {0.8 * scales.Depth:G3}], {place}}}}}";
        string outlet = Has("wells:") ? "well: well" : Has("cave:") ? "pipe: cave" : "boundary: out";
        yield return scales.Dimension == 3 ? $"capture: {{near: {{{outlet}, time: {scales.Spell / 4:G3}}}, whole: {{{outlet}}}}}" : "";
    }
}
