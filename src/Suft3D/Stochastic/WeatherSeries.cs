using Suft3D.Forcing;

namespace Suft3D.Stochastic;

/// <summary>Random weather as forcing. Each storm's water comes evenly over the interval in which it falls, so no drop is lost.</summary>
internal static class WeatherSeries
{
    /// <summary>The years over which a bucket's mean leakage is found, after one to forget its start.</summary>
    private const int Years = 200;

    public static TimeSeries Of(Rainfall rain, long seed, double interval, double end) =>
        Spread(rain.Storms(seed), interval, end, Enumerable.Range(0, 12).Average(month => rain.MeanRate(month * rain.Frequency.Year / 12)));

    /// <summary>Before time 0 the leakage is its long-run mean, which is the same for every seed.</summary>
    public static TimeSeries Of(SoilMoistureBucket bucket, double initial, long seed, double interval, double end)
    {
        double year = bucket.Rain.Frequency.Year;
        double mean =
            bucket
                .Simulate(bucket.SteadyMean, 0)
                .TakeWhile(storm => storm.Time < (Years + 1) * year)
                .Sum(storm => storm.Time > year ? storm.Leakage : 0) / (Years * year);
        return Spread(bucket.Simulate(initial, seed).Select(storm => (storm.Time, storm.Leakage)), interval, end, mean);
    }

    private static TimeSeries Spread(IEnumerable<(double Time, double Depth)> storms, double interval, double end, double before)
    {
        var rates = new SortedDictionary<double, double> { [0] = 0 };
        foreach (
            (double time, double depth) in storms
                .TakeWhile(storm => storm.Time < Math.Ceiling(end / interval) * interval)
                .Where(storm => storm.Depth > 0)
        )
        {
            double place = Math.Floor(time / interval);
            rates[place * interval] = rates.GetValueOrDefault(place * interval) + (depth / interval);
            rates[(place + 1) * interval] = 0;
        }

        return new TimeSeries([.. rates.Keys], [.. rates.Values], isLinear: false, before);
    }
}
