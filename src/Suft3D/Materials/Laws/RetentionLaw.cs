namespace Suft3D.Materials.Laws;

/// <summary>A material's state at one pressure head h.</summary>
/// <param name="Drainable">Water content above the residual, θ - θr. Kept apart from θr, it keeps its digits in dry soil.</param>
/// <param name="RelativeConductivity">kr.</param>
/// <param name="Capacity">dθ/dh (1/m).</param>
/// <param name="ConductivitySlope">dkr/dh (1/m).</param>
internal readonly record struct Hydraulics(double Drainable, double RelativeConductivity, double Capacity, double ConductivitySlope);

/// <summary>Water content and relative conductivity against suction. Solvers read a law through its <see cref="LawTable"/>.</summary>
internal abstract class RetentionLaw(double residualWater, double saturatedWater)
{
    /// <summary>Mualem's own value of the exponent P.</summary>
    public const double MualemTortuosity = 0.5;

    public double ResidualWater { get; } = residualWater;

    public double SaturatedWater { get; } = saturatedWater;

    public double Range => SaturatedWater - ResidualWater;

    /// <summary>A suction at which the law changes form, if it has one (m). The table puts a knot there.</summary>
    public virtual double Kink => 1;

    public virtual bool Drains => true;

    public Hydraulics Saturated => new(Range, 1, 0, 0);

    public Hydraulics At(double pressureHead) => pressureHead >= 0 ? Saturated : AtSuction(-pressureHead);

    protected abstract Hydraulics AtSuction(double suction);

    /// <summary>Mualem's kr = Se^P·f² (Brouyère 2006, equation 5), where f is the share of ∫dθ/h that is filled.</summary>
    protected Hydraulics Mualem(PoreFilling pores, double tortuosity)
    {
        double conductivity = Math.Pow(pores.Saturation, tortuosity) * pores.Integral * pores.Integral;
        double logSlope = (tortuosity * pores.SaturationSlope / pores.Saturation) + (2 * pores.IntegralSlope / pores.Integral);
        return conductivity > 0
            ? new(Range * pores.Saturation, conductivity, Range * pores.SaturationSlope, conductivity * logSlope)
            : new(Range * pores.Saturation, 0, Range * pores.SaturationSlope, 0);
    }
}
