namespace Suft3D.Forcing;

/// <summary>A value in time, in steps or joined by lines. The last value holds on, and <see cref="Before"/> holds ahead of the first time.</summary>
internal sealed class TimeSeries(double[] times, double[] values, bool isLinear, double before)
{
    public static TimeSeries Zero { get; } = Constant(0);

    /// <summary>The times at which the value or its slope may jump (s), ascending.</summary>
    public IReadOnlyList<double> Times => times;

    public double Before => before;

    public double Lowest => values.Append(before).Min();

    public double Highest => values.Append(before).Max();

    /// <summary>The value just ahead of time 0, under which an initial steady state is found.</summary>
    public double Initial => AtEnd(Period.BeforeStart);

    public static TimeSeries Constant(double value) => new([], [], false, value);

    public static TimeSeries Steps(params (double Time, double Value)[] points) =>
        new([.. points.Select(point => point.Time)], [.. points.Select(point => point.Value)], false, points[0].Value);

    public TimeSeries Select(Func<double, double> change) => new(times, [.. values.Select(change)], isLinear, change(before));

    /// <summary>The value at a time within a period that holds no jump. The period settles which side of a jump is meant.</summary>
    public double At(double time, Period period)
    {
        int found = Array.BinarySearch(times, period.Middle),
            piece = found >= 0 ? found : ~found - 1;
        return piece < 0 ? before
            : !isLinear || piece == times.Length - 1 ? values[piece]
            : values[piece] + ((values[piece + 1] - values[piece]) * Math.Clamp((time - times[piece]) / (times[piece + 1] - times[piece]), 0, 1));
    }

    /// <summary>The mean over a period that holds no jump, so that a rate gives its exact volume.</summary>
    public double Mean(Period period) => At(period.Middle, period);

    public double Integral(Period period)
    {
        double[] ends = [period.Start, .. times.Where(time => time > period.Start && time < period.End), period.End];
        return ends.Zip(ends.Skip(1), (start, end) => (end - start) * Mean(new(start, end))).Sum();
    }

    public double AtEnd(Period period) => At(period.End, period);
}
