namespace Suft3D.Materials.Laws;

/// <summary>Se = (air entry / suction)^λ, with Mualem's conductivity, Se^(P + 2 + 2/λ).</summary>
internal sealed class BrooksCorey(
    double residualWater,
    double saturatedWater,
    double airEntry,
    double lambda,
    double tortuosity = RetentionLaw.MualemTortuosity
) : RetentionLaw(residualWater, saturatedWater)
{
    public override double Kink => airEntry;

    protected override Hydraulics AtSuction(double suction)
    {
        double saturation = Math.Pow(airEntry / suction, lambda),
            integral = saturation * airEntry / suction;
        return suction <= airEntry
            ? Saturated
            : Mualem(new(saturation, integral, lambda * saturation / suction, (lambda + 1) * integral / suction), tortuosity);
    }
}
