namespace Suft3D.Testing.Sweep;

/// <summary>
/// Fissures, faults, pipes and density for a <see cref="RandomDeck"/>, as YAML in metres and days. Each text is empty if the deck lacks
/// that feature. They have dice of their own, so the other draws are the same with or without them.
/// </summary>
internal sealed class RandomContinua
{
    private const string Open = "{model: saturated, theta_s: 1}";

    private readonly Dice dice;
    private readonly bool drains;
    private readonly bool isOn;

    /// <param name="seed">Those from <see cref="RandomDeck.FirstWithContinua"/> get at least one feature, and the others none.</param>
    /// <param name="drains">Whether the ground does.</param>
    /// <param name="hasRoom">Whether the mesh can hold a fault or a pipe.</param>
    /// <param name="isSteady">Whether the flow is.</param>
    public RandomContinua(int seed, bool drains, bool hasRoom, bool isSteady)
    {
        dice = new Dice(int.MaxValue - (7919 * seed));
        this.drains = drains;
        isOn = seed >= RandomDeck.FirstWithContinua;
        HasFault = isOn && hasRoom && dice.Chance(0.45);
        HasPipe = isOn && hasRoom && dice.Chance(0.5);
        HasDensity = isOn && !isSteady && dice.Chance(0.35);
        HasFissures = isOn && (dice.Chance(0.4) || !(HasFault || HasPipe || HasDensity));
        Fissured = HasFissures ? dice.Pick("lower", "upper", "lower upper") : "";
    }

    public bool HasFissures { get; }

    public bool HasFault { get; }

    public bool HasPipe { get; }

    public bool HasDensity { get; }

    /// <summary>The names of the materials that have fissures.</summary>
    private string Fissured { get; }

    /// <summary>Further keys of a material, given its other keys.</summary>
    public string Fissures(string name, string keys, double conductivity, double depth, double spell)
    {
        if (!Fissured.Contains(name, StringComparison.Ordinal))
        {
            return "";
        }

        double share = dice.Between(0.003, 0.1);
        double halfWidth = dice.Between(0.02, 0.5);
        string transfer = drains && !keys.Contains("heterogeneity", StringComparison.Ordinal) && dice.Chance(0.2)
            ? $"{{model: saturation, rate: {dice.Between(0.03, 30) / spell:G3}}}"
            : $"{{half_width: {halfWidth}, conductivity: {conductivity * dice.Between(1e-5, 0.1):G3}}}";
        return $", fissures: {{share: {share}, conductivity: {conductivity * dice.Between(0.5, 10) / share:G3}, retention: {Law()}, transfer: {transfer}, "
            + $"dispersivity: {{longitudinal: {depth * dice.Between(0.01, 0.2):G3}}}{dice.Maybe(0.6, $", exchange: {dice.Between(0.01, 10) / spell:G3}")}"
            + $"{dice.Maybe(0.15, ", partition: {model: fraction, ratio: 0.2, exchange: 0.1}")}{dice.Maybe(0.15, ", retardation: 2")}}}";
    }

    /// <summary>One that conducts, blocks or does both, upright in the ground or on its edge.</summary>
    public string Fault(double width, double conductivity)
    {
        double aperture = dice.Between(1e-3, 0.3);
        string across = dice.Maybe(0.6, $", conductivity_across: {conductivity * aperture / width * dice.Between(0.3, 10):G3}");
        return HasFault
            ? $"fault: {{plane: {{x: {dice.Pick("0", $"{0.3 * width:G3}", $"{0.3 * width:G3}")}}}, aperture: {aperture}, "
                + $"conductivity: {conductivity * dice.Between(0.1, 300):G3}{across}, retention: {Law()}}}"
            : "";
    }

    /// <summary>A cave, perhaps with a branch, that carries a flow (m³/d) at a gentle gradient when about full.</summary>
    public string Pipes(Func<double, double, string> place, double flow, double depth)
    {
        double diameter = Dice.Round(Math.Min(Math.Pow(flow / 86400 / 0.3, 0.4) * dice.Between(1, 6), 0.03 * depth));
        double high = dice.Between(0.3, 0.9);
        string wall = dice.Maybe(0.7, $", leakance: {dice.Between(0.01, 100)}");
        string friction = dice.Pick("", ", friction: {model: constant, factor: 0.1}", ", roughness: 0");
        string bend = place(0.5, 0.6 * high);
        string branch = dice.Maybe(0.3, $", branch: {{path: [{place(0.1, 0.1)}, {bend}], diameter: {diameter / 2:G3}{wall}}}");
        return HasPipe
            ? $"pipes: {{cave: {{path: [{place(0.1, high)}, {bend}, {place(1, dice.Between(0.05, 0.3))}], diameter: {diameter}{wall}{friction}, "
                + $"dispersivity: {{longitudinal: {depth / 5:G3}}}, points: {{a: {depth / 2:G3}}}}}{branch}}}"
            : "";
    }

    public IEnumerable<string> PipeBoundaries(string inflow, string stage, bool canFall) =>
        HasPipe
            ? [$"    sinkhole: {{where: cave.start, rate: {inflow}}}", $"    spring: {{where: cave.end, {(canFall && dice.Chance(0.4) ? "seepage: true" : $"head: {stage}")}}}"]
            : [];

    /// <summary>A further key of a solute whose concentration is about 1.</summary>
    public string Density() => HasDensity ? $", density_slope: {dice.Between(0.3, 2)}" : "";

    /// <summary>A solute that is the same in all the water, and so must stay, where none evaporates.</summary>
    public string Uniform(IEnumerable<string> inlets, bool evaporates) =>
        isOn && !evaporates ? $"{RandomDeck.Uniform}: {{initial: 1, diffusion: 1e-4, inflow: {{{string.Join(", ", inlets.Select(inlet => $"{inlet}: 1"))}}}}}, " : "";

    private string Law() => drains ? $"{{model: van-genuchten, theta_r: 0, theta_s: 0.9, alpha: {dice.Between(2, 20)}, n: {dice.Between(1.8, 3)}}}" : Open;
}
