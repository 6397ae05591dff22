namespace Suft3D.Materials;

/// <summary>Sorbed mass per mass of solid against concentration, in SI. Each is odd in C, so that a solver's trial values may cross zero.</summary>
internal abstract record Isotherm
{
    /// <summary>The sorbed mass, and its slope in concentration.</summary>
    public abstract (double Sorbed, double Slope) At(double concentration);
}

/// <summary>S = Kd·C.</summary>
internal sealed record LinearIsotherm(double Distribution) : Isotherm
{
    public override (double Sorbed, double Slope) At(double concentration) => (Distribution * concentration, Distribution);
}

/// <summary>S = Kd·Cref·(C/Cref)ⁿ, so that Kd is the distribution coefficient at Cref and its unit does not depend on n.</summary>
internal sealed record FreundlichIsotherm(double Distribution, double Exponent, double Reference) : Isotherm
{
    /// <summary>Below this share of Cref the isotherm is a straight line, since its slope at zero would be infinite.</summary>
    private const double Trace = 1e-12;

    public override (double Sorbed, double Slope) At(double concentration)
    {
        double relative = Math.Abs(concentration) / Reference,
            chord = Distribution * Math.Pow(Math.Max(relative, Trace), Exponent - 1);
        return (chord * concentration, relative > Trace ? Exponent * chord : chord);
    }
}

/// <summary>S = Smax·K·C/(1 + K·C).</summary>
internal sealed record LangmuirIsotherm(double Capacity, double Affinity) : Isotherm
{
    public override (double Sorbed, double Slope) At(double concentration)
    {
        double free = 1 / (1 + (Affinity * Math.Abs(concentration)));
        return (Capacity * Affinity * concentration * free, Capacity * Affinity * free * free);
    }
}
