namespace Suft3D.Materials.Laws;

/// <summary>Van Genuchten-Mualem. With an air-entry suction, both curves are rescaled to reach saturation there.</summary>
internal sealed class VanGenuchten(
    double residualWater,
    double saturatedWater,
    double alpha,
    double n,
    double tortuosity = RetentionLaw.MualemTortuosity,
    double airEntry = 0
) : RetentionLaw(residualWater, saturatedWater)
{
    private readonly PoreFilling atEntry = airEntry > 0 ? PoreFilling.VanGenuchten(alpha, n, airEntry) : new(1, 1, 0, 0);

    public override double Kink => airEntry > 0 ? airEntry : base.Kink;

    protected override Hydraulics AtSuction(double suction) =>
        suction <= airEntry
            ? Saturated
            : Mualem(PoreFilling.VanGenuchten(alpha, n, suction).Scale(1 / atEntry.Saturation, 1 / atEntry.Integral), tortuosity);
}
