namespace Suft3D.Tracers;

/// <summary>Values against ascending times, measured or simulated. Only a measured one may repeat a time.</summary>
internal sealed record BreakthroughCurve(double[] Times, double[] Values)
{
    /// <summary>By row: the detection limit of a reading that was under it and counts as zero, or else 0.</summary>
    public double[]? Limits { get; init; }

    /// <summary>By row.</summary>
    public double[]? Weights { get; init; }

    public double Peak => Values.Max();

    /// <summary>
    /// The top of the parabola through the highest value and its neighbours. Null if the curve is still at its highest when it ends,
    /// since its peak has then not passed.
    /// </summary>
    public double? PeakTime
    {
        get
        {
            int top = Array.IndexOf(Values, Peak);
            if (top == 0 || Values[^1] == Peak)
            {
                return Values[^1] == Peak ? null : Times[0];
            }

            double rise = (Values[top] - Values[top - 1]) / (Times[top] - Times[top - 1]),
                fall = (Values[top] - Values[top + 1]) / (Times[top + 1] - Times[top]);
            return double.Lerp(Times[top - 1] + Times[top], Times[top] + Times[top + 1], rise / (rise + fall)) / 2;
        }
    }

    /// <summary>With one mean value for each repeated time.</summary>
    public BreakthroughCurve Merged() =>
        Times.Zip(Values).GroupBy(row => row.First, row => row.Second).ToArray() is var groups && groups.Length < Times.Length
            ? new([.. groups.Select(group => group.Key)], [.. groups.Select(group => group.Average())])
            : this;

    /// <summary>The rows from time 0 up to a time.</summary>
    public BreakthroughCurve Until(double end)
    {
        Range kept = Times.Count(time => time < 0)..Times.Count(time => time <= end * (1 + 1e-12));
        return new(Times[kept], Values[kept]) { Limits = Limits?[kept], Weights = Weights?[kept] };
    }

    /// <summary>When the curve first rises above its first value by a share of its whole rise. Null if it never rises.</summary>
    public double? FirstArrival(double threshold)
    {
        double level = Values[0] + (threshold * (Peak - Values[0]));
        int after = Array.FindIndex(Values, value => value >= level);
        return after <= 0 ? null : double.Lerp(Times[after - 1], Times[after], (level - Values[after - 1]) / (Values[after] - Values[after - 1]));
    }

    /// <summary>The value at a time within the curve, by straight lines.</summary>
    public double At(double time)
    {
        int found = Array.BinarySearch(Times, time),
            after = ~found;
        return found >= 0
            ? Values[found]
            : double.Lerp(Values[after - 1], Values[after], (time - Times[after - 1]) / (Times[after] - Times[after - 1]));
    }

    /// <summary>How well this curve matches the measurements that fall within its times. Null with fewer than two of them.</summary>
    public (double RootMeanSquare, double NashSutcliffe)? Against(BreakthroughCurve measured)
    {
        (double Time, double Value)[] points =
        [
            .. measured.Times.Zip(measured.Values).Where(point => point.First >= Times[0] && point.First <= Times[^1]),
        ];
        if (points.Length < 2)
        {
            return null;
        }

        double mean = points.Average(point => point.Value),
            squares = points.Sum(point => Math.Pow(At(point.Time) - point.Value, 2));
        return (Math.Sqrt(squares / points.Length), 1 - (squares / points.Sum(point => Math.Pow(point.Value - mean, 2))));
    }
}
