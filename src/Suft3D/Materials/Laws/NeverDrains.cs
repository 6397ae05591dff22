namespace Suft3D.Materials.Laws;

/// <summary>A confined material, saturated at any pressure.</summary>
internal sealed class NeverDrains(double porosity) : RetentionLaw(0, porosity)
{
    public override bool Drains => false;

    protected override Hydraulics AtSuction(double suction) => Saturated;
}
