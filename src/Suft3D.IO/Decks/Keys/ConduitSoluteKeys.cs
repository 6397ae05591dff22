using Suft3D.Conduits;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

internal static class ConduitSoluteKeys
{
    private static readonly Shape<TimeSeries> Series = SeriesKeys.Of(Quantity.Concentration);

    /// <summary>A profile is a series whose times are distances.</summary>
    private static readonly Shape<TimeSeries> Profile = Quantity
        .Concentration.Shape.Then(TimeSeries.Constant)
        .OrList(Shapes.Unread.List(2, 2).List().Described("list of `[distance, value]`").Then(ReadProfile));

    private static readonly Section ReleaseSection = new("conduit release", "A mass put in at one place, exactly.");
    private static readonly Key<Value> At = ReleaseSection.Optional("at", Shapes.Unread.Described("length"), "The distance from the inlet.", "0");
    private static readonly Key<string> Into = ReleaseSection.Optional(
        "zone",
        Shapes.Text,
        "By default, all the zones in proportion to their flows at the inlet."
    );
    private static readonly ReleaseKeys Amount = new(ReleaseSection);

    private static readonly Section Section = new("conduit solute");
    private static readonly Key<Func<Vector3D, int, double>> Initial = Section.Optional(
        "initial",
        Profile
            .Then<Func<Vector3D, int, double>>(profile => (place, _) => ValueAt(profile, place))
            .OrMap(Profile.Named().Described("the same by zone").Then(ByZone)),
        "At time 0.",
        "0"
    );
    private static readonly Key<double> Decay = Section.Optional(
        "decay",
        Quantity.PerTime.AtLeast(0).Shape,
        "First-order rate, in all zones and on sediment.",
        "0"
    );
    private static readonly Key<(Value Source, TimeSeries Item)[]> Inflow = Section.Optional(
        "inflow",
        Series.Named(),
        "By zone: the concentration of the water that enters its inlet (third type). By default, 0."
    );
    private static readonly Key<(Value Source, TimeSeries Item)[]> Fixed = Section.Optional(
        "fixed",
        Series.Named(),
        "By zone: a concentration held at its inlet (first type). Dispersion lets in more than the flow brings."
    );
    private static readonly Key<(Zone Zone, TimeSeries[] ByReach)[]> Lateral = Section.Optional(
        "lateral_concentration",
        Series
            .Then((series, source) => Array.ConvertAll(ConduitPlaceKeys.Grid(source).Zones, zone => (zone, (TimeSeries[])[series])))
            .Or(
                value => value.Node is DeckMap && !SeriesKeys.IsSeries(value),
                Series
                    .Then(series => (TimeSeries[])[series])
                    .OrList(Series.List())
                    .Named()
                    .Described("by zone, one such value or a list with one for each reach")
                    .Then(zones => Array.ConvertAll(zones, ReadLateral))
            ),
        "Of the lateral inflow.",
        "0"
    );
    private static readonly Key<Release[]> Releases = Section.Optional(
        "releases",
        ReleaseSection.As(ReadRelease).List(0, Limits.NamedItems),
        "Masses put in."
    );

    public static Shape<Solute[]> Shape { get; } =
        Section
            .As(Read)
            .Named()
            .Then(
                (solutes, source) =>
                    solutes.Length > 0 ? Array.ConvertAll(solutes, solute => solute.Item) : throw source.Error("a conduit needs at least one solute")
            );

    private static double ValueAt(TimeSeries profile, Vector3D place) => profile.AtEnd(new Period(place.X, place.X));

    private static TimeSeries ReadProfile(Value[][] pairs, Value source)
    {
        (double[] distances, double[] values) = (
            Array.ConvertAll(pairs, pair => Quantity.Length.Read(pair[0])),
            Array.ConvertAll(pairs, pair => Quantity.Concentration.Read(pair[1]))
        );
        return distances.Zip(distances.Skip(1)).All(pair => pair.First < pair.Second)
            ? new TimeSeries(distances, values, isLinear: true, values[0])
            : throw source.Error("distances must rise");
    }

    private static Func<Vector3D, int, double> ByZone((Value Source, TimeSeries Item)[] zones)
    {
        Dictionary<int, TimeSeries> profiles = zones.ToDictionary(zone => ConduitPlaceKeys.ZoneOf(zone.Source, zone.Source.Name), zone => zone.Item);
        return (place, zone) => ValueAt(profiles.GetValueOrDefault(zone, TimeSeries.Zero), place);
    }

    private static Zone ZoneOf(Value entry) => ConduitPlaceKeys.Grid(entry).Zones[ConduitPlaceKeys.ZoneOf(entry, entry.Name)];

    private static (Zone, TimeSeries[]) ReadLateral((Value Source, TimeSeries[] Item) entry) =>
        ConduitPlaceKeys.Grid(entry.Source).Find(ZoneOf(entry.Source).Name).Line.Branch.Reaches.Length is var reaches
        && entry.Source.Node is DeckList
        && entry.Item.Length != reaches
            ? throw entry.Source.Mismatch($"a value for each of the {reaches} reaches")
            : (ZoneOf(entry.Source), entry.Item);

    private static Solute Read(Fields solute)
    {
        ConduitGrid grid = ConduitPlaceKeys.Grid(solute.Source);
        FixedConcentration[] held = Array.ConvertAll(solute.Get(Fixed, []), entry => new FixedConcentration(
            entry.Source.Name,
            [grid.InletOf(ZoneOf(entry.Source))],
            entry.Item
        ));
        Dictionary<string, TimeSeries> inflow = solute
            .Get(Inflow, [])
            .ToDictionary(
                entry =>
                    ZoneOf(entry.Source).Inflow.Highest == 0
                        ? throw entry.Source.Error("it has no effect, because no water enters this zone from outside")
                    : held.Any(condition => condition.Boundary == entry.Source.Name)
                        ? throw entry.Source.Error("it has no effect, because the concentration is also fixed there; remove one")
                    : entry.Source.Name,
                entry => entry.Item
            );
        foreach ((Zone zone, TimeSeries[] byReach) in solute.Get(Lateral))
        {
            Enumerable
                .Range(0, grid.Find(zone.Name).Line.Branch.Reaches.Length)
                .ToList()
                .ForEach(reach => inflow[ConduitGraph.LateralName(zone.Name, reach)] = byReach[Math.Min(reach, byReach.Length - 1)]);
        }

        Release[] releases = solute.Get(Releases, []);
        return releases.Any(release =>
            release.Place!.Nodes.Where((_, k) => release.Place.Weights[k] > 0).Intersect(held.SelectMany(condition => condition.Nodes)).Any()
        )
            ? throw solute.At(Releases).Error("a release within a cell of a fixed inlet would be lost to it; move it, or use 'inflow'")
            : new Solute(SoluteKeys.NameOf(solute.Source))
            {
                Initial = solute.Get(Initial),
                Decay = solute.Get(Decay),
                Fixed = held,
                Inflow = inflow,
                Releases = releases,
            };
    }

    private static Release ReadRelease(Fields release)
    {
        ConduitGrid grid = ConduitPlaceKeys.Grid(release.Source);
        Zone[] zones = release.Has(Into)
            ? [grid.Zones[ConduitPlaceKeys.ZoneOf(release.At(Into), release.Get(Into))]]
            : ConduitPlaceKeys.OnlyBranch(release.Source, "its 'zone'").Branch.Zones;
        Station station = ConduitPlaceKeys.Along(grid.Find(zones[0].Name).Line, release.Get(At));
        Release timing = Amount.Read(release, null);
        double[] flows = zones.Length == 1 ? [1] : Array.ConvertAll(zones, zone => zone.Inflow.AtEnd(new Period(timing.Start, timing.Start)));
        double total = flows.Sum() > 0 ? flows.Sum() : throw release.Source.Error("nothing flows in at that time, so give its 'zone'");
        NodeShares[] shares = Array.ConvertAll(zones, zone => station.Shares(station.Line.PlaceOf(zone)));
        return timing with
        {
            Place = new NodeShares(
                [.. shares.SelectMany(share => share.Nodes)],
                [.. shares.SelectMany((share, k) => share.Weights.Select(weight => weight * flows[k] / total))]
            ),
        };
    }
}
