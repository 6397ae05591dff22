using Suft3D.Conduits;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Decks.Keys;

internal static class ReachKeys
{
    private static readonly Quantity PerLengthFlow = Quantity.Diffusivity.AtLeast(0);

    private static readonly Section SedimentSection = new(
        "sediment",
        "Sorption at a finite rate: dS/dt = rate·(kd·C - S). It starts in equilibrium."
    );
    private static readonly Key<double> Solids = SedimentSection.Required(
        "solids",
        Quantity.Concentration.Above(0).Shape,
        "The mass of sediment for each volume of the zone's water."
    );
    private static readonly Key<double> Distribution = SedimentSection.Required(
        "kd",
        new Quantity("volume/mass", Dimension.Volume / Dimension.Mass).Above(0).Shape,
        "Kd."
    );
    private static readonly Key<double> Rate = SedimentSection.Required("rate", Quantity.PerTime.AtLeast(0).Shape, "The first-order rate.");

    private static readonly Section ZoneSection = new("zone in a reach");
    private static readonly Key<double> Area = ZoneSection.Required(
        "area",
        new Quantity("area", Dimension.Area).Above(0).Shape,
        "Its cross-section."
    );
    private static readonly Key<double> Dispersion = ZoneSection.Optional("dispersion", PerLengthFlow.Shape, "The dispersion coefficient.", "0");
    private static readonly Key<double> Dispersivity = ZoneSection.Optional(
        "dispersivity",
        Quantity.Length.AtLeast(0).Shape,
        "Adds this times the velocity to the coefficient.",
        "0"
    );
    private static readonly Key<double> Decay = ZoneSection.Optional(
        "decay",
        Quantity.PerTime.AtLeast(0).Shape,
        "First-order rate in its water, for every solute.",
        "0"
    );
    private static readonly Key<TimeSeries> Inflow = ZoneSection.Optional("lateral_inflow", SeriesKeys.Of(PerLengthFlow), "Per unit length.", "0");
    private static readonly Key<TimeSeries> Outflow = ZoneSection.Optional("lateral_outflow", SeriesKeys.Of(PerLengthFlow), "Per unit length.", "0");
    private static readonly Key<Sediment?> Sediment = ZoneSection.Optional(
        "sediment",
        SedimentSection.As<Sediment?>(bed => new(bed.Get(Solids), bed.Get(Distribution), bed.Get(Rate))),
        "It sorbs every solute."
    );

    private static readonly Section Section = new("reach");
    private static readonly Key<double> Length = Section.Required("length", Quantity.Length.Above(0).Shape, "Along the conduit.");
    private static readonly Key<double> CellSize = Section.Optional(
        "cell_size",
        Quantity.Length.Above(0).Shape,
        "Its largest cell. By default, the conduit's."
    );
    private static readonly Key<(Value Source, (ZoneSection Section, Value Outflow) Item)[]> Zones = Section.Required(
        "zones",
        ZoneSection.As(ReadZone).Named(),
        "Every zone that `flows` names."
    );
    private static readonly Key<Value[][]> Exchange = Section.Optional(
        "exchange",
        Shapes.Unread.List(3, 3).List(0).Described("list of `[zone, zone, area/time]`"),
        "Each pair swaps that rate times their difference in concentration, along each unit of length."
    );

    /// <summary>Reaches that are read once their branch's zones are known.</summary>
    public static Shape<Value[]> Listed { get; } = Section.As(reach => reach).Deferred().List(1, Limits.NamedItems);

    public static Reach Read(Value source, string[] names, Dictionary<ZoneSection, Value> outflows) =>
        Section
            .As(reach =>
            {
                var zones = new ZoneSection?[names.Length];
                foreach ((Value zone, (ZoneSection section, Value outflow)) in reach.Get(Zones))
                {
                    (zones[Shapes.Find(zone, zone.Name, names, "zone")], outflows[section]) = (section, outflow);
                }

                var pairs = new HashSet<(int, int)>();
                ZoneExchange[] exchange = Array.ConvertAll(reach.Get(Exchange, []), entry =>
                {
                    (int first, int second) = (
                        Shapes.Find(entry[0], entry[0].Text, names, "zone"),
                        Shapes.Find(entry[1], entry[1].Text, names, "zone")
                    );
                    return first != second && pairs.Add((Math.Min(first, second), Math.Max(first, second)))
                        ? new ZoneExchange(first, second, PerLengthFlow.Read(entry[2]))
                        : throw entry[1]
                            .Error(first == second ? "a zone cannot exchange with itself" : "this pair is given twice; exchange acts both ways");
                });
                return new Reach(
                    reach.Get(Length),
                    [
                        .. zones.Select(
                            (zone, place) =>
                                zone ?? throw reach.At(Zones).Error($"the zone '{names[place]}' is missing; every reach has all the zones of 'flows'")
                        ),
                    ],
                    exchange,
                    reach.Maybe(CellSize)
                );
            })
            .Read(source);

    private static (ZoneSection, Value) ReadZone(Fields zone) =>
        (
            new ZoneSection(zone.Get(Area), zone.Get(Dispersion))
            {
                Dispersivity = zone.Get(Dispersivity),
                Decay = zone.Get(Decay),
                LateralInflow = zone.Get(Inflow),
                LateralOutflow = zone.Get(Outflow),
                Sediment = zone.Get(Sediment, null),
            },
            zone.At(Outflow)
        );
}
