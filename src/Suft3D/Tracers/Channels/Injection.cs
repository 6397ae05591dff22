using Suft3D.Forcing;

namespace Suft3D.Tracers.Channels;

/// <summary>How a mass is spread in time. Only the shape of the rate counts, up to its last time.</summary>
internal sealed class Injection(TimeSeries rate)
{
    public double Total { get; } = rate.Times.Zip(rate.Times.Skip(1), (start, end) => (end - start) * rate.Mean(new Period(start, end))).Sum();

    public static Injection Pulse(double duration) => new(TimeSeries.Steps((0, 1), (duration, 0)));

    public double Response(Channel channel, double time) => channel.Response(time, rate.Times, when => rate.AtEnd(new Period(when, when))) / Total;
}
