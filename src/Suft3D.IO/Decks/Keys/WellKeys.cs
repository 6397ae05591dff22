using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class WellKeys
{
    private static readonly Section Section = new("well", "It lies on the nearest nodes. The level in its bore shares the rate along the screen.");
    private static readonly PlaceKeys Place = new(Section);
    private static readonly Key<TimeSeries> Rate = Section.Required(
        "rate",
        SeriesKeys.Driving(new Quantity("volume/time", Dimension.Discharge)),
        "Positive injects. Pumping is cut back if the well runs dry."
    );
    private static readonly Key<double> Radius = Section.Optional(
        "radius",
        Quantity.Length.Above(0).AtMost(100).Shape,
        "Gives the bore its mixed volume and its own drawdown. By default it has neither."
    );

    public static Shape<Boundary[]> Shape { get; } =
        Section
            .As<Boundary>(well =>
            {
                string name = Shapes.NameOf(well.Source);
                well.Context.WellNames.Add(
                    well.Context.BoundaryNodes.ContainsKey(name) ? throw well.Source.Error("a boundary has the same name") : name
                );
                return new Well(name, Place.Read(well), well.Get(Rate), well.Get(Radius, 0));
            })
            .Named()
            .Then(wells => Array.ConvertAll(wells, well => well.Item));

    /// <summary>Where the wells stand in plan, read ahead of the mesh.</summary>
    public static Vector3D[] Places(Value wells) =>
        [
            .. wells
                .Entries.Take(Limits.NamedItems)
                .Select(well => Section.Open(well).Get(Place.At))
                .Select(at => new Vector3D(at[0], at.ElementAtOrDefault(1), 0)),
        ];
}
