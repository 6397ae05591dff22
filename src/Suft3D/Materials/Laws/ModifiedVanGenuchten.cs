namespace Suft3D.Materials.Laws;

/// <summary>
/// Vogel and Císlerová's (1988) law. Van Genuchten's curve runs from θa to θm, and is cut off at θs.
/// Mualem's conductivity is matched to a measured one at θk, and rises linearly in the head from there to saturation.
/// </summary>
internal sealed class ModifiedVanGenuchten : RetentionLaw
{
    private readonly double alpha;
    private readonly double n;
    private readonly double tortuosity;
    private readonly double stretch;
    private readonly double airEntry;
    private readonly double matchedSuction;
    private readonly double matchedConductivity;
    private readonly PoreFilling atMatch;

    /// <param name="water">θa, θs and θm.</param>
    /// <param name="alpha">1/m.</param>
    /// <param name="n">Van Genuchten's exponent.</param>
    /// <param name="tortuosity">Mualem's exponent.</param>
    /// <param name="matched">θk, and kr there.</param>
    public ModifiedVanGenuchten((double Dry, double Saturated, double Extrapolated) water, double alpha, double n, double tortuosity, (double Water, double Conductivity) matched)
        : base(water.Dry, water.Saturated)
    {
        this.alpha = alpha;
        this.n = n;
        this.tortuosity = tortuosity;
        stretch = water.Extrapolated - water.Dry;
        airEntry = SuctionAt(water.Saturated);
        matchedSuction = SuctionAt(matched.Water);
        matchedConductivity = matchedSuction > airEntry ? matched.Conductivity : 1;
        atMatch = matchedSuction > 0 ? PoreFilling.VanGenuchten(alpha, n, matchedSuction) : new(1, 1, 0, 0);

        double SuctionAt(double content) => Math.Pow(Math.Max(Math.Pow((content - water.Dry) / stretch, -n / (n - 1)) - 1, 0), 1 / n) / alpha;
    }

    public override double Kink => matchedSuction > 0 ? matchedSuction : base.Kink;

    protected override Hydraulics AtSuction(double suction)
    {
        if (suction <= airEntry)
        {
            return Saturated;
        }

        PoreFilling pores = PoreFilling.VanGenuchten(alpha, n, suction);
        double drainable = stretch * pores.Saturation;
        double capacity = stretch * pores.SaturationSlope;
        if (suction < matchedSuction)
        {
            double slope = (1 - matchedConductivity) / (matchedSuction - airEntry);
            return new(drainable, 1 - (slope * (suction - airEntry)), capacity, slope);
        }

        Hydraulics mualem = Mualem(pores.Scale(1 / atMatch.Saturation, 1 / atMatch.Integral), tortuosity);
        return new(drainable, matchedConductivity * mualem.RelativeConductivity, capacity, matchedConductivity * mualem.ConductivitySlope);
    }
}
