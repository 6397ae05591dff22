namespace Suft3D.Materials.Laws;

/// <summary>One van Genuchten family of pores, holding a share of the drainable water.</summary>
internal readonly record struct PoreFamily(double Share, double Alpha, double N);

/// <summary>A weighted sum of van Genuchten curves. Mualem's integral weights each family by its share times α.</summary>
internal sealed class Durner(
    double residualWater,
    double saturatedWater,
    IReadOnlyList<PoreFamily> families,
    double tortuosity = RetentionLaw.MualemTortuosity
) : RetentionLaw(residualWater, saturatedWater)
{
    private readonly double shares = families.Sum(family => family.Share),
        integrals = families.Sum(family => family.Share * family.Alpha);

    protected override Hydraulics AtSuction(double suction) =>
        Mualem(
            families
                .Select(f => PoreFilling.VanGenuchten(f.Alpha, f.N, suction).Scale(f.Share / shares, f.Share * f.Alpha / integrals))
                .Aggregate((a, b) => a + b),
            tortuosity
        );
}
