using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The partitions of water that a deck can name.</summary>
internal static class PartitionKeys
{
    private const string Title = "partition";

    public static Shape<WaterPartition> Shape { get; } =
        Shapes.Models(
            Constant(),
            ByRatio("fraction", "θim = ratio·θ (Brouyère's equation 7a).", (ratio, exchange) => new FractionPartition(ratio, exchange)),
            ByRatio("dynamic", "kr(θim) = ratio·kr(θ) (Brouyère's equation 7b).", (ratio, exchange) => new DynamicPartition(ratio, exchange)),
            FixedImmobile(),
            Zones(),
            Slabs()
        );

    private static Shape<WaterPartition> Constant()
    {
        var section = new Section(Title, "The classical model. Any other water is isolated.", "constant");
        (Key<double> mobile, Key<double> immobile, Key<double> exchange) = (Mobile(section), Immobile(section), Exchange(section));
        return section.As<WaterPartition>(water => new ConstantPartition(water.Get(mobile), water.Get(immobile), [new(1, water.Get(exchange))]));
    }

    private static Shape<WaterPartition> FixedImmobile()
    {
        var section = new Section(Title, "θim is a constant, and all the other water moves, as in HYDRUS. θim is at most 0.99·θ.", "fixed-immobile");
        Key<double> immobile = Immobile(section);
        Key<double> exchange = Exchange(section);
        return section.As<WaterPartition>(water => new FixedImmobilePartition(water.Get(immobile), water.Get(exchange)));
    }

    private static Shape<WaterPartition> ByRatio(string model, string help, Func<double, double, WaterPartition> build)
    {
        var section = new Section(Title, help, model);
        (Key<double> ratio, Key<double> exchange) = (section.Required("ratio", Quantity.Share.Below(1).Shape, "c_part."), Exchange(section));
        return section.As(water => build(water.Get(ratio), water.Get(exchange)));
    }

    private static Shape<WaterPartition> Zones()
    {
        var zone = new Section("immobile zone");
        (Key<double> immobile, Key<double> exchange) = (Immobile(zone), Exchange(zone));
        var section = new Section(Title, "The classical model with several immobile zones, each of which exchanges with the mobile water.", "zones");
        Key<double> mobile = Mobile(section);
        Key<(double Water, double Exchange)[]> zones = section.Required(
            "zones",
            zone.As(z => (z.Get(immobile), z.Get(exchange))).List(1, 100),
            "The zones."
        );
        return section.As<WaterPartition>(water =>
        {
            (double Water, double Exchange)[] given = water.Get(zones);
            double total = given.Sum(z => z.Water);
            return new ConstantPartition(
                water.Get(mobile),
                total,
                [.. given.Where(z => z.Water > 0).Select(z => new ImmobileZone(z.Water / total, z.Exchange))]
            );
        });
    }

    private static Shape<WaterPartition> Slabs()
    {
        var section = new Section(Title, "Diffusion into the matrix between parallel fissures.", "slabs");
        (Key<double> mobile, Key<double> immobile) = (Mobile(section), Immobile(section));
        Key<double> spacing = section.Required("spacing", Quantity.Length.Above(0).Shape, "The thickness of the slabs between fissures.");
        Key<double> diffusion = section.Required(
            "diffusion",
            Quantity.Diffusivity.AtLeast(0).Shape,
            "In the matrix's pore water, tortuosity included."
        );
        return section.As<WaterPartition>(water => new ConstantPartition(
            water.Get(mobile),
            water.Get(immobile),
            MatrixSlabs.Zones(water.Get(immobile), water.Get(spacing), water.Get(diffusion))
        ));
    }

    private static Key<double> Mobile(Section section) => section.Required("mobile", Quantity.Share.Above(0).Shape, "θm, per bulk volume.");

    private static Key<double> Immobile(Section section) => section.Required("immobile", Quantity.Share.Shape, "θim, per bulk volume.");

    private static Key<double> Exchange(Section section) =>
        section.Required("exchange", Quantity.PerTime.AtLeast(0).Shape, "α, in the exchange α·(C - Cim) per bulk volume.");
}
