namespace Suft3D.Materials.Laws;

/// <summary>The immobile water of a dynamic partition as a retention curve, so that it can be tabulated and averaged as θ is.</summary>
/// <remarks>θim(h) = θ(h*), where kr(h*) = ratio·kr(h) (Brouyère 2006, equation 7b).</remarks>
internal sealed class ImmobileWater(LawTable whole, double ratio)
    : RetentionLaw(whole.Law.ResidualWater, whole.Law.ResidualWater + whole.At(whole.HeadAtConductivity(ratio)).Drainable)
{
    public override double Kink => whole.Law.Kink;

    protected override Hydraulics AtSuction(double suction)
    {
        Hydraulics all = whole.At(-suction);
        Hydraulics slow = whole.At(whole.HeadAtConductivity(ratio * all.RelativeConductivity));
        double capacity = slow.ConductivitySlope > 0 ? slow.Capacity * ratio * all.ConductivitySlope / slow.ConductivitySlope : 0;
        return all with { Drainable = Math.Min(slow.Drainable, all.Drainable), Capacity = capacity };
    }
}
