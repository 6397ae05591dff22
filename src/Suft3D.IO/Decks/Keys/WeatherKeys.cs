using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Stochastic;

namespace Suft3D.IO.Decks.Keys;

/// <summary>Random weather, wherever a deck gives a flux or rain.</summary>
internal static class WeatherKeys
{
    private const string Title = "weather";

    private static readonly Section Season = new("seasonal value", "mean·(1 + amplitude·cos(2π·(t - peak)/year)).");
    private static readonly Key<Value> Mean = Season.Required("mean", Shapes.Unread.Described("value"), "Over the year.");
    private static readonly Key<double> Amplitude = Season.Required("amplitude", Quantity.Share.Shape, "As a share of the mean.");
    private static readonly Key<double> Peak = Season.Optional("peak", Quantity.Instant, "When it is highest.", "0");

    private static readonly Shape<TimeSeries> Models = Shapes.Models(Storms(), Bucket());

    private delegate TimeSeries Build(Fields fields, Rainfall rain, long seed, double interval);

    /// <summary>A given rate, or random weather.</summary>
    public static Shape<TimeSeries> Or(Shape<TimeSeries> given) => given.Or(value => value.Has("model"), Models.Then(SeriesKeys.RefuseIfSteady));

    private static Shape<Seasonal> Seasonally(Quantity quantity) =>
        quantity
            .Shape.Then(mean => new Seasonal(mean))
            .OrMap(Season.As(season => new Seasonal(quantity.Read(season.Get(Mean)), season.Get(Amplitude), season.Get(Peak))));

    private static Shape<TimeSeries> Storms() =>
        Declare(new Section(Title, "Seasonal Poisson rainfall. Before time 0 it falls at its mean rate.", "storms"), (fields, rain, seed, interval) =>
            WeatherSeries.Of(rain, seed, interval, fields.Context.EndTime)
        );

    private static Shape<TimeSeries> Bucket()
    {
        var section = new Section(
            Title,
            "What leaks from a soil-moisture bucket under such rainfall. Before time 0 it leaks at its long-run mean.",
            "bucket"
        );
        Key<double> storage = section.Required(
            "storage",
            Quantity.Length.Above(0).AtMost(100).Shape,
            "w0, the depth of water that the root zone holds above wilting."
        );
        Key<Seasonal> drying = section.Required("evapotranspiration", Seasonally(Quantity.Velocity.Above(0)), "ETmax, when the bucket is full.");
        Key<double> initial = section.Optional("initial", Quantity.Share.Shape, "How full it is at time 0. By default, its steady mean.");
        return Declare(section, (fields, rain, seed, interval) =>
        {
            var bucket = new SoilMoistureBucket(rain, fields.Get(storage), fields.Get(drying));
            return WeatherSeries.Of(bucket, fields.Maybe(initial) ?? bucket.SteadyMean, seed, interval, fields.Context.EndTime);
        });
    }

    private static Shape<TimeSeries> Declare(Section section, Build build)
    {
        Key<Seasonal> frequency = section.Required(
            "frequency",
            Seasonally(Quantity.PerTime.Above(0).AtMost(1e-3)),
            "λ, the storms in a unit of time."
        );
        Key<Seasonal> depth = section.Required("depth", Seasonally(Quantity.Length.AtLeast(1e-5).AtMost(10)), "α, their mean depth.");
        Key<double> interval = section.Optional(
            "interval",
            Quantity.Duration.AtLeast(1).Shape,
            "Each storm's water comes evenly over the interval in which it falls.",
            "1 d"
        );
        Key<int> seed = HeterogeneityKeys.DeclareSeed(section);
        return section.As(fields =>
            fields.Get(frequency).Mean * Math.Max(fields.Context.EndTime, fields.Get(interval)) <= Limits.SeriesRows
                ? build(
                    fields,
                    new(fields.Get(frequency), fields.Get(depth)),
                    (long)fields.Context.RandomFor(fields.Source, fields.Maybe(seed)).State,
                    fields.Get(interval)
                )
                : throw fields.At(frequency).Error($"the run would have more than the limit of {Limits.SeriesRows:N0} storms")
        );
    }
}
