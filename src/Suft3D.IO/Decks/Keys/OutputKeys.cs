using Suft3D.Conduits;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Vtk;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks.Keys;

internal static class OutputKeys
{
    private static readonly Section Times = new("output times", "Give one key.");
    private static readonly Key<double> Every = Times.Optional("every", Quantity.Duration.Above(0).Shape, "From time 0, and also at the end.");
    private static readonly Key<double[]> At = Times.Optional(
        "at",
        Quantity.Instant.Then(Within).List().Described("list of times or dates"),
        "Just these."
    );

    private static readonly Key<int> PerDecade = Times.Optional("per_decade", Shapes.Count(1000), "So many to each factor of ten in time, as for a pumping test, and the end.");
    private static readonly Key<double> From = Times.Optional("from", Quantity.Duration.Above(0).Shape, "The first of those. By default, a hundred-thousandth of the run.");

    private static readonly Section Section = new("output");
    private static readonly Key<double[]> Series = Section.Optional(
        "series",
        TimesUpTo(Limits.SeriesRows),
        "The rows of `series.csv` and `budget.csv`. Time 0 always has one. By default, every hundredth of the run."
    );
    private static readonly Key<double[]> Fields = Section.Optional(
        "fields",
        TimesUpTo(Limits.FieldTimes).OrWord("none", []),
        "The times of the VTK files. By default, the first and the last."
    );

    private static readonly Key<Func<Model, Model>> Points = Section.Optional(
        "points",
        PlaceKeys
            .Coordinates.Then(PlaceKeys.Point)
            .Named()
            .Then(InGround)
            .Or(value => value.Context.Conduit is not null, ConduitPlaceKeys.Point.Named().Then(InConduit)),
        "Places whose values are interpolated into the series."
    );

    private static readonly Key<Func<Model, Model>>[] OfGround =
    [
        Section.Optional("observation_wells", FieldObservationKeys.Wells, "Screens whose heads and solutes go into the series."),
        Section.Optional("drawdown", FieldObservationKeys.Drawdown, "Whether every head in the series also has its fall since time 0."),
        Section.Optional("profiles", FieldObservationKeys.Profiles(TimesUpTo(Limits.FieldTimes)), "Verticals whose values go into `profiles.csv`."),
        Section.Optional(MapKeys.Name, MapKeys.Shape, "By default a deck has them if it has GIS files or capture zones."),
    ];

    private static readonly Key<PrismForm> Prisms = Section.Optional(
        "prisms",
        Shapes.Choice(("hexahedra", PrismForm.Hexahedron), ("vtk-9.2", PrismForm.OldWedge), ("vtk-9.7", PrismForm.NewWedge)),
        "The form of prisms in the VTK files. A collapsed hexahedron suits every version of VTK. A wedge is inside out in one or the other.",
        "hexahedra"
    );

    public static Shape<Func<Model, Model>> Shape { get; } =
        Section.As<Func<Model, Model>>(output =>
        {
            Array.ForEach<Key>([Fields, Points], key =>
                output.Refuse(key, output.Context.IsExact && output.At(key).Node is not Syntax.DeckScalar, "channels have only their outlet")
            );
            output.Context.Prisms = output.Get(Prisms);
            (double[]? series, double[]? fields) = (output.Has(Series) ? output.Get(Series) : null, output.Has(Fields) ? output.Get(Fields) : null);
            Func<Model, Model> addPoints = output.Context.IsExact ? same => same : output.Get(Points, same => same);
            Func<Model, Model>[] additions = output.Context is { IsExact: false, Conduit: null } ? [.. OfGround.Where(output.Has).Select(output.Get)] : [];
            return model =>
            {
                model = additions.Aggregate(addPoints(Defaults(model)), (earlier, add) => add(earlier));
                model = model with { SeriesTimes = series ?? model.SeriesTimes, FieldTimes = model.NodeCount > 0 ? fields ?? model.FieldTimes : [] };
                return 2.0 * model.Columns.Count() * model.SeriesTimes.Count <= Limits.SeriesValues
                    ? model
                    : throw output
                        .At(Series)
                        .Error($"the series would have more than the limit of {Limits.SeriesValues:N0} values; ask for fewer times or points");
            };
        });

    public static Model Defaults(Model model) =>
        model with
        {
            SeriesTimes = Schedule.Spaced(model.EndTime / 100, model.EndTime),
            FieldTimes = model.NodeCount > 0 ? [0, model.EndTime] : [],
        };

    private static Func<Model, Model> InGround((Value Source, Vector3D Point)[] places)
    {
        PointLocation[] locations = PlaceKeys.Locate(places);
        OutputPoint[] points =
        [
            .. places.Select(
                (place, k) =>
                    place.Source.Context.BoundaryNodes.ContainsKey(place.Source.Name) || place.Source.Context.WellNames.Contains(place.Source.Name)
                        ? throw place.Source.Error("a boundary or well has the same name")
                        : PointAt(place.Source, place.Point, locations[k])
            ),
        ];
        return model => (GroundModel)model with { Points = points };
    }

    private static OutputPoint PointAt(Value source, Vector3D point, PointLocation location)
    {
        Mesh mesh = source.Context.Mesh;
        return new(Shapes.NameOf(source), location)
        {
            InFracture = location.IsHere ? PointLocation.OnFracture(mesh, point) : null,
            HasFissuresElsewhere = mesh.Ranks.Any(PointSeries.HasFissures(mesh, location)),
        };
    }

    private static Func<Model, Model> InConduit((Value Source, Station Station)[] places) =>
        model => (ConduitModel)model with { Points = Array.ConvertAll(places, place => (Shapes.NameOf(place.Source), place.Station)) };

    private static double Within(double time, Value source) =>
        time >= 0 && time <= source.Context.EndTime * (1 + 1e-12)
            ? Math.Min(time, source.Context.EndTime)
            : throw source.Error("it must be within the run, from time 0 to its end");

    private static Shape<double[]> TimesUpTo(int most) =>
        Times.As(times =>
        {
            const double FirstShare = 1e-5;
            double end = times.Context.EndTime;
            Key given = times.OneOf<Key>(Every, At, PerDecade);
            double[]? listed = given == At ? times.Get(At)
                : given == PerDecade ? Schedule.Logarithmic(Within(times.Get(From, FirstShare * end), times.At(From)), times.Get(PerDecade), end)
                : null;
            double count = listed?.Length ?? (times.Context.EndTime / times.Get(Every));
            return count <= most
                ? listed ?? Schedule.Spaced(times.Get(Every), times.Context.EndTime)
                : throw times.Source.Error($"that is {count:G3} times, and the limit is {most:N0}");
        });
}
