namespace Suft3D.Materials.Laws;

/// <summary>
/// A similar medium (Miller and Miller 1956), whose pores are λ times as wide as those of another. It holds the same water at 1/λ of the suction,
/// θ(h) = θ*(λ·h), and its saturated conductivity is λ² times the other's.
/// </summary>
internal sealed class MillerScaled(RetentionLaw reference, double scale) : RetentionLaw(reference.ResidualWater, reference.SaturatedWater)
{
    public override double Kink => reference.Kink / scale;

    protected override Hydraulics AtSuction(double suction)
    {
        Hydraulics state = reference.At(-scale * suction);
        return state with { Capacity = scale * state.Capacity, ConductivitySlope = scale * state.ConductivitySlope };
    }
}
