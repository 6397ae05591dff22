using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The ways in which a discharge can depend on the level.</summary>
internal static class RatingKeys
{
    private const string Title = "rating";

    /// <summary>From the boundary's whole area.</summary>
    public static Shape<Func<double, RatingCurve>> Shape { get; } = Shapes.Models(Table(), Exponential());

    private static Shape<Func<double, RatingCurve>> Table()
    {
        var section = new Section(Title, "Straight lines between heads. The first value holds below them, and the last line goes on above. Give `rates` or `fluxes`.", "table");
        Key<(double Head, double Value)[]> rates = section.Optional("rates", Rows(new("volume/time", Dimension.Discharge)), "Of the whole boundary, as a spring's. They are shared by area.");
        Key<(double Head, double Value)[]> fluxes = section.Optional("fluxes", Rows(Quantity.Velocity), "For each area.");
        return section.As<Func<double, RatingCurve>>(fields =>
        {
            (double Head, double Value)[] rows = fields.Get(fields.OneOf(rates, fluxes));
            bool isWhole = fields.Has(rates);
            return area => new TabulatedRating(Array.ConvertAll(rows, row => row.Head), Array.ConvertAll(rows, row => isWhole ? row.Value / area : row.Value));
        });
    }

    private static Shape<(double Head, double Value)[]> Rows(Quantity outflow) =>
        Shapes
            .Unread.List(2, 2)
            .Then(row => (Head: HeadKeys.Head.Read(row[0]), Value: outflow.Read(row[1])))
            .List(2, Limits.NamedItems)
            .Described("list of `[head, outflow]`")
            .Then((rows, source) =>
                rows.Zip(rows.Skip(1)).All(pair => pair.Second.Head > pair.First.Head && pair.Second.Value >= pair.First.Value)
                    ? rows
                    : throw source.Error("the heads must rise, and the outflow must not fall as they do")
            );

    private static Shape<Func<double, RatingCurve>> Exponential()
    {
        var section = new Section(Title, "Deep drainage: q = flux·exp((H - level)/length) under that level, and `flux` above it.", "exponential");
        Key<double> flux = section.Required("flux", Quantity.Velocity.AtLeast(0).Shape, "Outward, for each area.");
        Key<double> level = section.Required("level", HeadKeys.Head.Shape, "Usually that of the ground.");
        Key<double> length = section.Required("length", Quantity.Length.Above(0).Shape, "The fall in head over which the flux falls by e.");
        return section.As<Func<double, RatingCurve>>(fields =>
        {
            var curve = new ExponentialRating(fields.Get(flux), fields.Get(level), fields.Get(length));
            return _ => curve;
        });
    }
}
