using Suft3D.Materials;

namespace Suft3D.Testing.Sweep;

/// <summary>Materials and fractures of every law and partition, as YAML in metres and days.</summary>
internal sealed class RandomGround(Dice dice, double depth, bool drains)
{
    /// <summary>The keys of a material whose conductivity is near a value.</summary>
    public string Material(double conductivity, int dimension)
    {
        double own = Dice.Round(conductivity * dice.Between(0.3, 3));
        double tilt = Dice.Round(own * dice.Between(0.02, 0.4));
        string tensor = dimension == 1 ? $"{own}" : dice.Pick($"{own}", $"[{own}, {own}, {own / 5}]", $"[[{own}, 0, {tilt}], [0, {own}, 0], [{tilt}, 0, {own / 2}]]");
        double longitudinal = Dice.Round(depth * dice.Between(0.003, 0.2));
        string heterogeneity = $", heterogeneity: {{model: exponential, variance: {dice.Between(0.2, 2)}, length: {depth / 3:G3}}}";
        return $"conductivity: {tensor}, {Law()}, bulk_density: 1500, "
            + $"dispersivity: {{longitudinal: {longitudinal}, transverse: {longitudinal * dice.Between(0.01, 0.5):G3}}}"
            + Partition()
            + dice.Maybe(0.2, heterogeneity + dice.Maybe(drains ? 0.5 : 0, ", scaling: miller"));
    }

    /// <summary>The faces of sloping cells can follow only an upright plane. Any other may be refused there.</summary>
    public string Fracture(double width, double conductivity, bool slopes)
    {
        string upright = $"{{x: {width / 2}}}";
        string any = dice.Pick(upright, $"{{z: {depth / 2}}}", $"{{through: [{width / 2}, 0, {depth / 2}], dip: {dice.Count(20, 80)}}}");
        string plane = slopes ? upright : any;
        string law = drains
            ? $"{{model: van-genuchten, theta_r: 0.02, theta_s: 0.9, alpha: {dice.Between(2, 30)}, n: {dice.Between(1.8, 3)}}}"
            : "{model: saturated, theta_s: 1}";
        return $"{{plane: {plane}, aperture: {dice.Between(3e-4, 0.02)}, conductivity: {conductivity * dice.Between(30, 3000):G3}, retention: {law}, "
            + $"dispersivity: {{longitudinal: {depth / 20:G3}}}}}";
    }

    private string Law()
    {
        const string Water = "theta_r: 0.05, theta_s: 0.4";
        double alpha = dice.Between(0.3, 8);
        double n = dice.Between(1.2, 3);
        return !drains ? "retention: {model: saturated, theta_s: 0.3}"
            : dice.Chance(0.25) ? $"preset: {dice.Pick([.. Presets.All.Select(preset => preset.Name)])}"
            : "retention: "
                + dice.Pick(
                    $"{{model: van-genuchten, {Water}, alpha: {alpha}, n: {n}{dice.Maybe(0.3, ", air_entry: 0.02")}}}",
                    $"{{model: gardner, {Water}, alpha: {dice.Between(0.5, 8) / depth:G3}}}",
                    $"{{model: brooks-corey, {Water}, air_entry: {1 / alpha:G3}, lambda: {n - 1:G3}}}",
                    $"{{model: haverkamp, {Water}, alpha: {alpha}, beta: {n}, conductivity_alpha: {2 * alpha}, gamma: {n + 1:G3}}}",
                    $"{{model: durner, {Water}, families: [{{share: 0.1, alpha: 15, n: 2}}, {{share: 0.9, alpha: {alpha / 10:G3}, n: {n}}}]}}",
                    "{model: bimodal, theta_r: 0.01, theta_s: 0.42, matrix: {theta_s: 0.4, alpha: 0.05, n: 1.1}, fissures: {alpha: 10}, junction: 0.4}",
                    "{model: table, rows: [[0, 0.4, 1], [0.2, 0.37, 0.3], [1, 0.25, 0.01], [10, 0.12, 1e-5], [150, 0.06, 1e-9]]}"
                );
    }

    private string Partition()
    {
        double exchange = dice.Between(1e-3, 10);
        string fraction = $"{{model: fraction, ratio: {dice.Between(0.1, 0.8)}, exchange: {exchange}}}";
        string model = dice.Pick(
            fraction,
            drains ? $"{{model: dynamic, ratio: 0.02, exchange: {exchange}}}" : fraction,
            $"{{model: constant, mobile: {dice.Between(0.01, 0.1)}, immobile: 0.15, exchange: {exchange}}}",
            $"{{model: zones, mobile: 0.05, zones: [{{immobile: 0.1, exchange: {exchange}}}, {{immobile: 0.1, exchange: {exchange / 50:G3}}}]}}",
            $"{{model: slabs, mobile: 0.02, immobile: 0.2, spacing: {dice.Between(0.05, 1)}, diffusion: 2e-5}}"
        );
        return dice.Maybe(0.6, $", partition: {model}");
    }
}
