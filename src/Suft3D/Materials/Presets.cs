using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Materials;

/// <summary>A published material, with the parameters of its retention law in SI units.</summary>
internal sealed record Preset(string Name, double Conductivity, double ResidualWater, double SaturatedWater, double Alpha, double N)
{
    /// <summary>Set for a bimodal law, whose matrix then has the α and n above.</summary>
    public (double MatrixWater, double FissureAlpha, double Junction)? Fissured { get; init; }

    public Material Material =>
        field ??= new(
            Name,
            SymmetricTensor.Isotropic(Conductivity),
            Fissured is var (matrixWater, fissureAlpha, junction)
                ? new Bimodal(ResidualWater, SaturatedWater, (matrixWater, Alpha, N), fissureAlpha, junction)
                : new VanGenuchten(ResidualWater, SaturatedWater, Alpha, N)
        );
}

/// <summary>Published materials: the twelve texture classes of Carsel and Parrish (1988), and the Hesbaye succession of Brouyère (2006).</summary>
internal static class Presets
{
    private const double CentimetresPerDay = 0.01 / 86400;

    public static IReadOnlyList<Preset> All { get; } =
    [
        Soil("sand", 0.045, 0.43, 14.5, 2.68, 712.8 * CentimetresPerDay),
        Soil("loamy-sand", 0.057, 0.41, 12.4, 2.28, 350.2 * CentimetresPerDay),
        Soil("sandy-loam", 0.065, 0.41, 7.5, 1.89, 106.1 * CentimetresPerDay),
        Soil("loam", 0.078, 0.43, 3.6, 1.56, 24.96 * CentimetresPerDay),
        Soil("silt", 0.034, 0.46, 1.6, 1.37, 6.0 * CentimetresPerDay),
        Soil("silt-loam", 0.067, 0.45, 2.0, 1.41, 10.8 * CentimetresPerDay),
        Soil("sandy-clay-loam", 0.100, 0.39, 5.9, 1.48, 31.44 * CentimetresPerDay),
        Soil("clay-loam", 0.095, 0.41, 1.9, 1.31, 6.24 * CentimetresPerDay),
        Soil("silty-clay-loam", 0.089, 0.43, 1.0, 1.23, 1.68 * CentimetresPerDay),
        Soil("sandy-clay", 0.100, 0.38, 2.7, 1.23, 2.88 * CentimetresPerDay),
        Soil("silty-clay", 0.070, 0.36, 0.5, 1.09, 0.48 * CentimetresPerDay),
        Soil("clay", 0.068, 0.38, 0.8, 1.09, 4.8 * CentimetresPerDay),
        // Table 2 and section 3.2. The loess's conductivity lies within the published 1.5e-7 to 5e-7 m/s.
        Soil("hesbaye-loess", 0.01, 0.445, 3.0, 1.14, 3e-7),
        Soil("hesbaye-conglomerate", 0.065, 0.41, 1.0, 1.89, 2e-6),
        new("hesbaye-chalk", 1e-4, 0.01, 0.42, 0.05, 1.1) { Fissured = (0.40, 10, 0.4) },
    ];

    public static Material Named(string name) => All.Single(preset => preset.Name == name).Material;

    private static Preset Soil(string name, double residualWater, double saturatedWater, double alpha, double n, double conductivity) =>
        new(name, conductivity, residualWater, saturatedWater, alpha, n);
}
