namespace Suft3D.Materials.Laws;

/// <summary>Se = kr = exp(αh). It makes Richards' equation linear, so it has exact solutions.</summary>
internal sealed class Gardner(double residualWater, double saturatedWater, double alpha) : RetentionLaw(residualWater, saturatedWater)
{
    protected override Hydraulics AtSuction(double suction)
    {
        double share = Math.Exp(-alpha * suction);
        return new(Range * share, share, Range * alpha * share, alpha * share);
    }
}
