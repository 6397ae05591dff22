using Suft3D.Materials.Laws;

namespace Suft3D.Materials;

/// <summary>Mobile and immobile water contents. Any other water is isolated (Brouyère 2006, equation 20).</summary>
internal readonly record struct WaterShares(double Mobile, double Immobile);

/// <summary>A share of the immobile water, and its exchange coefficient α per bulk volume (1/s).</summary>
internal readonly record struct ImmobileZone(double Share, double Exchange);

/// <summary>How a material's water divides into mobile and immobile (Brouyère 2006, section 1.3).</summary>
internal abstract class WaterPartition(IReadOnlyList<ImmobileZone> zones)
{
    public static WaterPartition AllMobile { get; } = new FractionPartition(0, 0);

    public IReadOnlyList<ImmobileZone> Zones { get; } = zones;

    /// <summary>Whether water can be neither mobile nor immobile.</summary>
    public virtual bool Isolates => false;

    /// <summary>θim against pressure head, if it does not follow from θ alone.</summary>
    public virtual LawTable? TabulateImmobile(LawTable law) => null;

    public abstract WaterShares Split(LawTable law, double waterContent, double relativeConductivity);
}

/// <summary>The classical model: both contents are constants, and shrink in proportion only if the water cannot fill them.</summary>
internal sealed class ConstantPartition(double mobile, double immobile, IReadOnlyList<ImmobileZone> zones) : WaterPartition(immobile > 0 ? zones : [])
{
    public double Total => mobile + immobile;

    public override bool Isolates => true;

    public override WaterShares Split(LawTable law, double waterContent, double relativeConductivity)
    {
        double filled = Math.Min(1, waterContent / Total);
        return new(filled * mobile, filled * immobile);
    }
}

/// <summary>θim is a constant, and all the other water moves (van Genuchten and Wierenga 1976). In drier ground, θim is nearly all the water.</summary>
internal sealed class FixedImmobilePartition(double immobile, double exchange) : WaterPartition(immobile > 0 ? [new(1, exchange)] : [])
{
    private const double MostImmobileShare = 0.99;

    public override WaterShares Split(LawTable law, double waterContent, double relativeConductivity)
    {
        double held = Math.Min(immobile, MostImmobileShare * waterContent);
        return new(waterContent - held, held);
    }
}

/// <summary>Equation 7a: θim = ratio·θ.</summary>
internal sealed class FractionPartition(double ratio, double exchange) : WaterPartition(ratio > 0 ? [new(1, exchange)] : [])
{
    public override WaterShares Split(LawTable law, double waterContent, double relativeConductivity) =>
        new((1 - ratio) * waterContent, ratio * waterContent);
}

/// <summary>Equation 7b: kr(θim) = ratio·kr(θ). The slowest pores, which carry that share of the flow, count as immobile.</summary>
internal sealed class DynamicPartition(double ratio, double exchange) : WaterPartition(ratio > 0 ? [new(1, exchange)] : [])
{
    public override LawTable? TabulateImmobile(LawTable law) => ratio > 0 ? new LawTable(new ImmobileWater(law, ratio)) : null;

    public override WaterShares Split(LawTable law, double waterContent, double relativeConductivity)
    {
        double immobile =
            ratio > 0 ? Math.Min(waterContent, law.Law.ResidualWater + law.At(law.HeadAtConductivity(ratio * relativeConductivity)).Drainable) : 0;
        return new(waterContent - immobile, immobile);
    }
}
