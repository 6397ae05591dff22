using Suft3D.IO.Decks.Schema;
using Suft3D.Simulations;
using Suft3D.Tracers.Channels;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The four models of Bodin (2020).</summary>
internal static class ChannelKeys
{
    private static readonly Shape<Injection?> History = Quantity
        .Duration.AtLeast(0)
        .Shape.Then(duration => duration > 0 ? Injection.Pulse(duration) : null)
        .OrMap(
            SeriesKeys
                .Of(Quantity.Number.AtLeast(0))
                .Described("a [series](#series) of relative rates")
                .Then<Injection?>(
                    (rate, source) =>
                        new Injection(rate) is { Total: > 0 } injection
                        && rate.Times[0] >= 0
                        && rate.At(rate.Times[^1], new(rate.Times[^1], rate.Times[^1])) == 0
                            ? injection
                            : throw source.Error("the rate must start at time 0 or later, be above 0 at some time, and end at 0")
                )
        );

    public static Shape<ChannelModel> Shape { get; } =
        Shapes.Models(
            Model("advection-dispersion", _ => (_, time, peclet) => new AdvectionDispersionChannel(time, peclet)),
            Model("decaying-injection", Decaying),
            Model("matrix-diffusion", Diffusing),
            Model("mobile-immobile", Exchanging)
        );

    private delegate Channel Build(Fields path, double transitTime, double peclet);

    private static Build Decaying(Section section)
    {
        Key<double> gamma = section.Required("gamma", Quantity.Share.Shape, "γ = √(1 - 4Dλ/u²), for an inlet that fades at the rate λ.");
        return (path, time, peclet) => new DecayingInjectionChannel(time, peclet, path.Get(gamma));
    }

    private static Build Diffusing(Section section)
    {
        Key<double> beta = section.Required("beta", Quantity.Number.AtLeast(0).Shape, "β, as a bare number in the deck's time^-½.");
        return (path, time, peclet) => new MatrixDiffusionChannel(time, peclet, path.Get(beta) / Math.Sqrt(path.Context.Units.Size(Dimension.Time)));
    }

    private static Build Exchanging(Section section)
    {
        Key<double> length = section.Required("length", Quantity.Length.Above(0).Shape, "L. It acts only through ω·L.");
        (Key<double> fraction, Key<double> omega) = (
            section.Required("mobile_fraction", Quantity.Share.AtLeast(1e-6).Shape, "ψ."),
            section.Required("omega", Quantity.PerLength.AtLeast(0).Shape, "ω.")
        );
        return (path, time, peclet) =>
            path.Get(omega) * path.Get(length) is <= 1e9 and double exchange
                ? new MobileImmobileChannel(time, peclet, path.Get(fraction), exchange)
                : throw path.At(omega).Error("omega times length is above the limit of 1e9, where the waters have long been in equilibrium");
    }

    private static Shape<ChannelModel> Model(string name, Func<Section, Build> declare)
    {
        (bool isHeld, Section path, Section section) = (
            name == "decaying-injection",
            new Section($"{name} path"),
            new Section("channels", "Its series has the column `outlet.concentration`.", name)
        );
        Key<double> amount = isHeld
            ? path.Required("share", Quantity.Share.Shape, "Qj/Q.")
            : path.Required("mass", new Quantity("mass", Dimension.Mass).AtLeast(0).Shape, "What takes this path.");
        Key<double> time = path.Required("transit_time", Quantity.Duration.Above(0).Shape, "T0, of the mobile water."),
            peclet = path.Required("peclet", Quantity.Number.AtLeast(1e-3).AtMost(1e7).Shape, "uL/D.");
        Build build = declare(path);

        Key<double> scale = isHeld
            ? section.Required("concentration", Quantity.Concentration.Shape, "C0, at the inlet at time 0.")
            : section.Required("flow", new Quantity("volume/time", Dimension.Discharge).Above(0).Shape, "Q, at the outlet.");
        Key<(double Amount, Channel Channel)[]> paths = section.Required(
            "paths",
            path.As(one => (one.Get(amount), build(one, one.Get(time), one.Get(peclet)))).List(1, 1000),
            "The channels."
        );
        Key<Injection?>? injection = isHeld
            ? null
            : section.Optional("injection", History, "How long the mass takes to go in, or the shape of its rate.", "0");
        Key<double> retardation = section.Optional("retardation", Quantity.Number.AtLeast(1).Shape, "In all the water.", "1"),
            decay = section.Optional("decay", Quantity.PerTime.AtLeast(0).Shape, "First-order rate.", "0");
        return section.As(channels => new ChannelModel(
            Array.ConvertAll(channels.Get(paths), one =>
                (
                    isHeld ? one.Amount * channels.Get(scale) : one.Amount / channels.Get(scale),
                    one.Channel with
                    {
                        Retardation = channels.Get(retardation),
                        Decay = channels.Get(decay),
                    }
                )
            ),
            injection is null ? null : channels.Get(injection),
            channels.Context.EndTime
        ));
    }
}
