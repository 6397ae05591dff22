namespace Suft3D.Tracers.Channels;

/// <summary>A parameter of a channel beyond its amount, transit time and Péclet number, with the range and start that a blind fit uses.</summary>
internal sealed record ChannelExtra(string Name, double Start, double Lower, double Upper);

/// <summary>One of the four models, as a fit sees it. A channel's values are its amount, its transit time, its Péclet number, and then the extras.</summary>
internal sealed record ChannelKind(string Name, string Amount, Func<double, ChannelExtra[]> Extras, Func<double[], Channel> Create)
{
    /// <summary>Extras take the curve's own time scale, and start with little tailing.</summary>
    public static IReadOnlyList<ChannelKind> All { get; } =
    [
        new("advection-dispersion", "mass", _ => [], v => new AdvectionDispersionChannel(v[1], v[2])),
        new("decaying-injection", "share", _ => [new("gamma", 0.1, 1e-3, 1)], v => new DecayingInjectionChannel(v[1], v[2], v[3])),
        new(
            "matrix-diffusion",
            "mass",
            time => [new("beta", 0.02 / Math.Sqrt(time), 1e-6 / Math.Sqrt(time), 100 / Math.Sqrt(time))],
            v => new MatrixDiffusionChannel(v[1], v[2], v[3])
        ),
        new(
            "mobile-immobile",
            "mass",
            _ => [new("mobile_fraction", 0.9, 0.01, 0.9999), new("omega", 1, 1e-4, 1e4)],
            v => new MobileImmobileChannel(v[1], v[2], v[3], v[4])
        ),
    ];

    /// <summary>Otherwise its inlet is held at a concentration, and its amounts are shares of that.</summary>
    public bool HasMass => Amount == "mass";

    /// <summary>Of a channel's values.</summary>
    public string[] Names => [Amount, "transit_time", "peclet", .. Extras(1).Select(extra => extra.Name)];
}
