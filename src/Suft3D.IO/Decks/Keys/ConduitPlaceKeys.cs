using Suft3D.Conduits;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Decks.Keys;

/// <summary>Places and zones of a conduit.</summary>
internal static class ConduitPlaceKeys
{
    private static readonly Section Section = new("conduit point");
    private static readonly Key<BranchGrid> Branch = Section.Required(
        "branch",
        new Shape<BranchGrid>("name", value =>
            Grid(value).Branches[Shapes.Find(value, value.Text, [.. Grid(value).Branches.Select(line => line.Branch.Name)], "branch")]
        ),
        "Which branch."
    );
    private static readonly Key<Value> At = Section.Required("at", Shapes.Unread.Described("length"), "The distance from its inlet.");

    public static Shape<Station> Point { get; } =
        Quantity
            .Length.Shape.Described("a distance along a conduit")
            .Deferred()
            .Then(value => Along(OnlyBranch(value, "{branch: NAME, at: DISTANCE}"), value))
            .OrMap(Section.As(point => Along(point.Get(Branch), point.Get(At))));

    public static ConduitGrid Grid(Value value) => value.Context.Conduit!;

    public static BranchGrid OnlyBranch(Value value, string otherwise) =>
        Grid(value).Branches is [BranchGrid line] ? line : throw value.Error($"the conduit has several branches, so give {otherwise}");

    public static Station Along(BranchGrid line, Value distance) =>
        Quantity.Length.Read(distance) is >= 0 and double at && at <= line.Distances[^1] * (1 + 1e-12)
            ? line.At(at)
            : throw distance.Error(
                $"it lies outside the conduit, which runs from 0 to {distance.Context.Units.Show(line.Distances[^1], Dimension.Length, 9)}"
            );

    /// <summary>A zone's place in the whole conduit.</summary>
    public static int ZoneOf(Value value, string name) => Shapes.Find(value, name, Array.ConvertAll(Grid(value).Zones, zone => zone.Name), "zone");
}
