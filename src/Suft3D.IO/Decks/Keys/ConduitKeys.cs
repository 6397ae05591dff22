using Suft3D.Conduits;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Decks.Keys;

internal static class ConduitKeys
{
    /// <summary>Stands for a share until it is known.</summary>
    private const double Rest = -1;

    private static readonly Section FedSection = new(
        "fed zone",
        "A zone that takes its water from the ends of zones in earlier branches. What no zone takes leaves the model there."
    );
    private static readonly Key<(Value Source, double Item)[]> From = FedSection.Required(
        "from",
        Quantity.Share.Above(0).Shape.OrWord("rest", Rest).Named(),
        "The share that it takes of each, or all that the zones before it have left."
    );

    private static readonly Shape<(Value Source, (TimeSeries Inflow, (Value Source, double Share)[] Feeds) Item)[]> Inlets = SeriesKeys
        .Of(new Quantity("volume/time", Dimension.Discharge).AtLeast(0))
        .Then<(TimeSeries, (Value, double)[])>(inflow => (inflow, []))
        .Or(value => value.Has(From.Name), FedSection.As<(TimeSeries, (Value, double)[])>(zone => (TimeSeries.Zero, zone.Get(From))))
        .Named();

    private static readonly Section BranchSection = new("branch", "No two zones of a conduit have the same name.");
    private static readonly BranchKeys Further = new(BranchSection);

    private static readonly Section Section = new("conduit", "Give `flows` and `reaches`, or `branches`.");
    private static readonly Key<double> CellSize = Section.Required("cell_size", Quantity.Length.Above(0).Shape, "The largest cell.");
    private static readonly BranchKeys Single = new(Section);
    private static readonly Key<(Value Source, Fields Item)[]> Branches = Section.Optional(
        "branches",
        BranchSection.As(branch => branch).Deferred().Then(BranchSection.Open).Named(),
        "Lengths of conduit that join and split, upstream first."
    );

    public static Shape<ConduitGrid> Shape { get; } =
        Section.As(conduit =>
        {
            (Dictionary<string, double> untaken, Dictionary<ZoneSection, Value> outflows) = ([], new(ReferenceEqualityComparer.Instance));
            Branch[] branches =
                conduit.OneOf<Key>(Single.Flows, Branches) == Branches
                    ? Array.ConvertAll(conduit.Get(Branches), branch => Further.Read(branch.Item, untaken, outflows))
                    : [Single.Read(conduit, untaken, outflows)];
            double cellSize = conduit.Get(CellSize) / (1 << conduit.Context.Halvings),
                nodes = branches.Sum(branch => branch.Zones.Length * (1 + branch.Reaches.Sum(reach => BranchGrid.CellsIn(reach, cellSize))));
            if (nodes is 0 or > Limits.ConduitNodes)
            {
                throw nodes == 0
                    ? conduit.Source.Error("it needs at least one zone")
                    : conduit.At(CellSize).Error($"the conduit would have {nodes:G3} nodes, and the limit is {Limits.ConduitNodes:N0}");
            }

            var grid = new ConduitGrid(branches, cellSize);
            return grid.FindEmptied(conduit.Context.EndTime) is var (section, time)
                ? throw outflows[section]
                    .Error(
                        $"this outflow empties the zone: at time {conduit.Context.Units.Show(time, Dimension.Time)} it takes more water than flows into the reach"
                    )
                : grid;
        });

    private sealed class BranchKeys(Section section)
    {
        private readonly Key<Value[]> reaches = section.Optional("reaches", ReachKeys.Listed, "From the inlet down.");

        public Key<(Value Source, (TimeSeries Inflow, (Value Source, double Share)[] Feeds) Item)[]> Flows { get; } =
            section.Optional("flows", Inlets, "Names the zones, and gives each one's discharge at its inlet: 0 for a storage zone.");

        /// <summary>Keeps the share of each earlier zone that is still untaken, and where each section's outflow was written.</summary>
        public Branch Read(Fields branch, Dictionary<string, double> untaken, Dictionary<ZoneSection, Value> outflows)
        {
            Zone[] zones = Array.ConvertAll(branch.Get(Flows), zone =>
                untaken.ContainsKey(zone.Source.Name)
                    ? throw zone.Source.Error("an earlier branch has a zone of this name; give it another")
                    : new Zone(Shapes.NameOf(zone.Source), zone.Item.Inflow, Array.ConvertAll(zone.Item.Feeds, feed => Take(feed.Source, feed.Share)))
            );
            Array.ForEach(zones, zone => untaken[zone.Name] = 1);
            string[] names =
                zones.Length > 0 ? Array.ConvertAll(zones, zone => zone.Name) : throw branch.At(Flows).Error("it needs at least one zone");
            Reach[] stretches = Array.ConvertAll(branch.Get(reaches), reach => ReachKeys.Read(reach, names, outflows));
            return stretches.Min(reach => reach.Length) > 1e-9 * stretches.Sum(reach => reach.Length)
                ? new Branch(Shapes.NameOf(branch.Source), zones, stretches)
                : throw branch.At(reaches).Error("a reach is shorter than the limit of 1e-9 of their whole length");

            (string, double) Take(Value feed, double share)
            {
                Shapes.Find(feed, feed.Name, [.. untaken.Keys], "zone in an earlier branch");
                const double Rounding = 1e-12;
                double left = untaken[feed.Name];
                double taken = share == Rest ? left : share;
                untaken[feed.Name] = left - taken;
                return taken > left + Rounding ? throw feed.Error("the shares that are taken of this zone add up to more than 1; 'rest' must come last")
                    : share == Rest && left < Rounding ? throw feed.Error("the zones before this one leave nothing of it")
                    : (feed.Name, taken);
            }
        }
    }
}
