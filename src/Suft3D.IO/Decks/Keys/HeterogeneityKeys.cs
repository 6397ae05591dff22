using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Numerics;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The fields of conductivity that a deck can name. Each needs the conductivity that it varies.</summary>
internal static class HeterogeneityKeys
{
    public const string ScoresKey = "scores";

    private const string Title = "heterogeneity";

    /// <summary>In standard deviations. A larger one is more likely a conductivity, or its logarithm.</summary>
    private const double LargestScore = 10;

    private static readonly Section ScoresSection = new("field scores", "Each place takes the value of the nearest row, as far as the two are correlated.");
    private static readonly TableKeys ScoresTable = new(
        ScoresSection,
        "A table with the columns `x`, `y`, `z` and the normal score: ln(K/`conductivity`) over the root of the `variance`."
    );

    private static readonly Shape<double> Length = Quantity.Length.AtLeast(1e-6).Shape;

    public static Shape<Func<SymmetricTensor, Heterogeneity>> Shape { get; } =
        Shapes.Models(LogNormal("exponential", "exp(-r)", Covariance.Exponential), LogNormal("gaussian", "exp(-r²)", Covariance.Gaussian), Gridded());

    private static Shape<Func<SymmetricTensor, Heterogeneity>> LogNormal(string model, string correlation, Covariance covariance)
    {
        var section = new Section(
            Title,
            $"ln K is a random field with the correlation {correlation} at r correlation lengths. `conductivity` is its geometric mean.",
            model
        );
        Key<double> variance = section.Required("variance", Quantity.Number.AtLeast(0).AtMost(25).Shape, "Of ln K.");
        Key<Vector3D> lengths = section.Required(
            "length",
            Length
                .Then(all => new Vector3D(all, all, all))
                .OrList(Length.List(3, 3).Described("`[first, second, third]`").Then(each => new Vector3D(each[0], each[1], each[2]))),
            "The correlation length, or one for each axis. By default the axes are x, y and z."
        );
        Key<double> azimuth = section.Optional("azimuth", Quantity.Angle, "Of the first axis, clockwise from y.", "90"),
            dip = section.Optional("dip", Quantity.Angle, "Of the first axis.", "0");
        Key<int> upscale = Upscale(section);
        Key<int> seed = DeclareSeed(section);
        Key<FieldScores?> scores = section.Optional(ScoresKey, ScoresSection.As(ReadScores), "Values that it must have, as `calibrate` writes them.");
        return section.As<Func<SymmetricTensor, Heterogeneity>>(fields =>
        {
            var spatial = new SpatialCorrelation(covariance, fields.Get(lengths), GaussianField.Axes(fields.Get(azimuth), fields.Get(dip)));
            RandomStream random = fields.Context.RandomFor(fields.Source, fields.Maybe(seed));
            var field = new LogNormalField(fields.Source.Path, Math.Sqrt(fields.Get(variance)), spatial, random) { Scores = fields.Get(scores, null) };
            var heterogeneity = Heterogeneity.Of(field, fields.Get(upscale));
            return _ => heterogeneity;
        });
    }

    private static FieldScores? ReadScores(Fields fields)
    {
        Table rows = ScoresTable.Open(fields);
        (int[] axes, Vector3D[] places) = PlacesIn(rows, fields);
        int column = ScoresTable.Choose(fields, rows, axes);
        double[] values = ScoresTable.Values(fields, rows, column, Quantity.Number.AtLeast(-LargestScore).AtMost(LargestScore), mayBeMissing: false);
        return new(new(places), values);
    }

    private static (int[] Axes, Vector3D[] Places) PlacesIn(Table rows, Fields fields)
    {
        int[] axes = [.. "xyz".Select(axis => rows.Find($"{axis}"))];
        double[][] at = Array.ConvertAll(axes, axis => TableKeys.Lengths(fields, rows, axis));
        return (axes, [.. at[0].Select((x, row) => new Vector3D(x, at[1][row], at[2][row]))]);
    }

    public static Key<int> DeclareSeed(Section section) =>
        section.Optional("seed", Shapes.Seed, "Keeps it the same in every member of an ensemble. By default it follows the deck's `seed`.");

    private static Shape<Func<SymmetricTensor, Heterogeneity>> Gridded()
    {
        var section = new Section(Title, "A fine field of your own. It gives Kx, and `conductivity` then gives only the anisotropy.", "grid");
        var table = new TableKeys(
            section,
            "A table with the columns `x`, `y`, `z` and the conductivity, at the centres of a rectangular grid."
        );
        Key<int> upscale = Upscale(section);
        return section.As<Func<SymmetricTensor, Heterogeneity>>(fields =>
        {
            Table rows = table.Open(fields);
            (int[] axes, Vector3D[] places) = PlacesIn(rows, fields);
            double[] values = table.Values(
                fields,
                rows,
                table.Choose(fields, rows, axes),
                Quantity.Velocity.AtLeast(1e-20).AtMost(1e3),
                mayBeMissing: false
            );
            (GriddedField field, int subdivisions) = (
                new GriddedField([.. places.Zip(values)]),
                fields.Get(upscale)
            );
            return conductivity => new(place => field.At(place) / conductivity.Xx, subdivisions);
        });
    }

    private static Key<int> Upscale(Section section) =>
        section.Optional(
            "upscale",
            Shapes.Count(16),
            "Each cell is upscaled by flow through so many samples along each axis. With 1 it takes the value at its centre.",
            "1"
        );
}
