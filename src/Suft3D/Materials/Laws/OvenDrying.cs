namespace Suft3D.Materials.Laws;

/// <summary>
/// A law whose last water leaves beyond a suction of about 2 km. A matrix that only stores follows the saturation of its fissures,
/// and for a fine-grained one that could otherwise need a head of any size.
/// </summary>
internal sealed class OvenDrying(RetentionLaw law) : RetentionLaw(law.ResidualWater, law.SaturatedWater)
{
    /// <summary>m.</summary>
    public const double Driest = -1e5;

    private const double Suction = 2e3;
    private const int Power = 6;

    public override double Kink => law.Kink;

    public override bool Drains => law.Drains;

    protected override Hydraulics AtSuction(double suction)
    {
        Hydraulics state = law.At(-suction);
        double kept = 1 / (1 + Math.Pow(suction / Suction, Power));
        return state with { Drainable = kept * state.Drainable, Capacity = kept * (state.Capacity + (state.Drainable * Power * (1 - kept) / suction)) };
    }
}
